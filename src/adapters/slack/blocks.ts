/** Reads the text out of Block Kit. Slack keeps adding kinds of block, so the reader goes by keys and not by a list of kinds. */
import { plainTextOf, typedForm, unwrap } from './markup.js';

type Element = Readonly<Record<string, unknown>>;

/** Where blocks keep text or further blocks, in reading order. */
const TEXT_KEYS = [
  'title',
  'rich_text_title',
  'subtitle',
  'caption',
  'text',
  'body',
  'description',
  'fields',
  'details',
  'output',
  'elements',
  'child_blocks',
  'tasks',
  'rows',
  'items',
  'block',
];
/** Their labels are not what the message says. */
const CONTROLS = ['actions', 'context_actions', 'input', 'button'];

export function textOfBlocks(node: unknown): string {
  if (typeof node === 'string') return unwrap(node);
  if (Array.isArray(node)) return node.map(textOfBlocks).filter(Boolean).join('\n');
  const block = asElement(node);
  if (isTable(block)) return textOfTable(block);
  switch (block.type) {
    case 'mrkdwn':
    case 'markdown':
      return plainTextOf(stringOf(block.text));
    case 'raw_text':
    case 'raw_number':
      return stringOf(block.text ?? block.value);
    case 'rich_text_section':
    case 'rich_text_quote':
      return textOfLine(block).replace(/\n$/, '');
    case 'rich_text_preformatted':
      return `\`\`\`${textOfLine(block)}\`\`\``;
    default:
      if (!node || CONTROLS.includes(stringOf(block.type))) return '';
      return textOfBlocks(TEXT_KEYS.flatMap((key) => block[key] ?? []));
  }
}

export function isTable(block: unknown): boolean {
  const { type } = asElement(block);
  return type === 'table' || type === 'data_table';
}

/** With tabs between the cells, as a spreadsheet would have put it on the clipboard. An empty cell is `null`. */
function textOfTable({ rows }: Element): string {
  const textOfCell = (cell: unknown): string =>
    textOfBlocks(cell)
      .replace(/[\t\r\n]/g, ' ')
      .replaceAll('`', '');
  return arrayOf(rows)
    .map((row) => arrayOf(row).map(textOfCell).join('\t'))
    .join('\n');
}

/** Bold and italics leave no mark. Code keeps its backticks, because they group words in a command line. */
function textOfLine({ elements }: Element): string {
  let [line, isInCode] = ['', false];
  for (const element of arrayOf(elements).map(asElement)) {
    const isCode = asElement(element.style).code === true;
    line += (isCode === isInCode ? '' : '`') + textOfInline(element);
    isInCode = isCode;
  }
  return isInCode ? `${line}\`` : line;
}

function textOfInline(element: Element): string {
  const { type, text, url } = element;
  switch (type) {
    case 'link':
      return typedForm(stringOf(url), stringOf(text) || undefined);
    case 'emoji':
      // The composer makes an emoji of the :100: or :ab: in an address.
      return `:${stringOf(element.name)}:`;
    case 'user':
    case 'usergroup':
    case 'broadcast':
      return `@${stringOf(element.user_id ?? element.usergroup_id ?? element.range)}`;
    case 'channel':
      return `#${stringOf(element.channel_id)}`;
    case 'message_mention':
      return stringOf(url ?? text);
    default:
      return element.elements ? textOfBlocks(element) : stringOf(text ?? element.value ?? element.fallback ?? url);
  }
}

function asElement(node: unknown): Element {
  return typeof node === 'object' && node !== null ? (node as Element) : {};
}

function arrayOf(node: unknown): unknown[] {
  return Array.isArray(node) ? node : [];
}

function stringOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

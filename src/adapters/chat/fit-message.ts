import { mainTables } from '../../core/bot/output.js';
import { type Document, type Part, partsOf, type Reply } from '../../core/bot/reply.js';
import { formatCount, formatMegabytes, listOf, MEGABYTE, plural, shorten } from '../../core/words.js';
import { isDrawn, layOutFacts, layOutTable, rowCountOf } from '../layout/grid.js';
import { oneLine, printable } from '../layout/printable.js';

/** How a platform escapes text, and how much of it one message takes. */
export interface MessageStyle {
  readonly escapeText: (text: string) => string;
  /** Line by line: what it returns for two lines must be what it returns for each. */
  readonly escapeCode: (text: string) => string;
  readonly maxCharacters: number;
}

/** As much of a reply as fits one message. All its text is escaped. */
export interface FittedMessage {
  readonly title: string;
  readonly blocks: readonly { readonly kind: 'code' | 'note'; readonly text: string }[];
  /** What did not fit, as in "216 more rows". */
  readonly missing?: string;
  /** Whether a main table was cut. Its rows are then the answer to attach: the other parts only sum them up. */
  readonly lacksRows: boolean;
}

/** A part as lines that are shown whole or not at all. */
interface Section {
  readonly part?: Part;
  readonly head: readonly string[];
  readonly lines: readonly string[];
  readonly total: number;
  readonly shortened?: boolean;
  shown: number;
}

const PHONE = { width: 48, rows: 40, cell: 240 };
const MAX_TITLE = 300;
const MAX_NOTE = 500;
/** Room for the fences and the "… 12 more" line of a block. */
const BLOCK_OVERHEAD = 28;
/** Room for the note that says where the rest is. */
export const CLOSING_NOTE_LENGTH = 280;

export function fitToMessage(reply: Reply, style: MessageStyle): FittedMessage {
  const title = style.escapeText(shorten(oneLine(reply.title.replaceAll('\n', ' ')), MAX_TITLE));
  const parts = partsOf(reply).filter((part) => part.kind !== 'table' || isDrawn(part));
  const sections = parts.map((part) => sectionOf(part, style));
  if (reply.document) sections.unshift(documentSection(reply.document, style));
  fill(sections, style.maxCharacters - title.length - CLOSING_NOTE_LENGTH);

  const main: readonly unknown[] = mainTables(reply);
  const cut = sections.filter(({ shown, total, shortened }) => shown < total || shortened);
  const cutRows = cut.filter(({ part }) => main.includes(part));
  const isTitleCut = reply.title.length > MAX_TITLE;
  return {
    title,
    blocks: sections.filter(({ shown }) => shown > 0).map(blockOf),
    missing:
      cut.length > 0 || isTitleCut ? describeMissing(cutRows.length > 0 ? cutRows : cut, reply.document) : undefined,
    lacksRows: cutRows.length > 0,
  };
}

function sectionOf(part: Part, { escapeText, escapeCode }: MessageStyle): Section {
  if (part.kind === 'note') {
    const lines = [escapeText(shorten(printable(part.text), MAX_NOTE))];
    return { part, head: [], lines, total: 1, shortened: part.text.length > MAX_NOTE, shown: 0 };
  }
  if (part.kind !== 'table') {
    const lines = part.kind === 'facts' ? layOutFacts(part, PHONE.width) : printable(part.text).split('\n');
    return { part, head: [], lines: lines.map(escapeCode), total: lines.length, shown: 0 };
  }
  const { header, rows, shortened } = layOutTable(part, PHONE);
  const head = [oneLine(part.title ?? ''), header].filter(Boolean).map(escapeCode);
  return { part, head, lines: rows.map(escapeCode), total: rowCountOf(part), shortened, shown: 0 };
}

function documentSection({ chunks }: Document, { escapeCode, maxCharacters }: MessageStyle): Section {
  const size = byteLengthOf(chunks);
  // More bytes than any message holds characters, so the line that is cut here is never shown.
  const start = Buffer.concat(chunks, Math.min(size, 4 * maxCharacters + 4)).toString();
  const lines = size === 0 ? [] : printable(start.replace(/\r?\n$/, '').replaceAll('\r\n', '\n')).split('\n');
  return { head: [], lines: lines.slice(0, 2 * PHONE.rows).map(escapeCode), total: lines.length, shown: 0 };
}

export function byteLengthOf(chunks: readonly Uint8Array[]): number {
  return chunks.reduce((sum, { length }) => sum + length, 0);
}

/** Notes go in first, then facts and pictures. Tables share what is left, a row each in turn. */
function fill(sections: readonly Section[], characters: number): void {
  let room = characters;
  const addLine = (section: Section): boolean => {
    const line = section.lines[section.shown];
    if (line === undefined) return false;
    const opening =
      section.shown > 0 ? 0 : section.head.join('\n').length + (section.part?.kind === 'note' ? 4 : BLOCK_OVERHEAD);
    if (opening + line.length + 1 > room) return false;
    room -= opening + line.length + 1;
    section.shown++;
    return true;
  };
  const ofKind = (...kinds: (Part['kind'] | undefined)[]): Section[] =>
    sections.filter(({ part }) => kinds.includes(part?.kind));
  for (const section of [...ofKind('note'), ...ofKind('facts', 'picture', undefined)]) while (addLine(section));
  for (let tables = ofKind('table'), rows = 0; tables.length > 0 && rows < PHONE.rows; rows += tables.length) {
    tables = tables.filter(addLine);
  }
}

function blockOf({ part, head, lines, shown, total }: Section): FittedMessage['blocks'][number] {
  const rest = shown === total ? [] : [part ? `… ${formatCount(total - shown)} more` : '…'];
  return {
    kind: part?.kind === 'note' ? 'note' : 'code',
    text: [...head, ...lines.slice(0, shown), ...rest].join('\n'),
  };
}

function describeMissing(cut: readonly Section[], document: Document | undefined): string {
  if (document) {
    const size = byteLengthOf(document.chunks);
    return `the rest of ${size < MEGABYTE ? plural(size, 'byte') : formatMegabytes(size)}`;
  }
  const count = (isTable: boolean): number =>
    cut.reduce((sum, { part, total, shown }) => sum + ((part?.kind === 'table') === isTable ? total - shown : 0), 0);
  const amounts = [
    count(true) > 0 && plural(count(true), 'more row'),
    count(false) > 0 && plural(count(false), 'more line'),
  ];
  return listOf(amounts.filter((amount) => amount !== false)) || 'the ends of long values';
}

/** Parts every pair of backticks with a zero-width space, so that no run of them can close a code block. */
export function splitFences(text: string): string {
  return text.replace(/`(?=`)/g, '`\u200b');
}

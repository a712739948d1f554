/** Builds the blocks that Slack's composer sends beside a message's text. A string stands for plain text. */
const inline = (element) => (typeof element === 'string' ? { type: 'text', text: element } : element);
const lineOf =
  (type: string) =>
  (...elements) => ({ type, elements: elements.map(inline) });

export const section = lineOf('rich_text_section');
export const quotation = lineOf('rich_text_quote');
export const codeBlock = lineOf('rich_text_preformatted');
export const richText = (...elements) => ({ type: 'rich_text', block_id: 'r', elements });
export const styled = (style: string, text: string) => ({ type: 'text', text, style: { [style]: true } });
export const list = (style: string, ...items) => ({
  type: 'rich_text_list',
  style,
  indent: 0,
  elements: items.map((item) => section(item)),
});
export const mrkdwn = (text: string) => ({ type: 'mrkdwn', text });

/** Cells from a spreadsheet. The header's cells are rich text, and an empty cell is `null`. */
export function pastedTable(header: string[], ...rows) {
  const cell = (value) =>
    value === null
      ? null
      : typeof value === 'number'
        ? { type: 'raw_number', value }
        : { type: 'raw_text', text: value };
  const head = header.map((text) => richText(section(styled('bold', text))));
  const table = { type: 'table', rows: [head, ...rows.map((row) => row.map(cell))] };
  return { id: 1, fallback: '[no preview available]', blocks: [table] };
}

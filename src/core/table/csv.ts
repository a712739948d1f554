import type { Json } from '../json.js';
import { cellText, fieldOf, type Row } from './table.js';

// =1+1, or a cell that begins with a tab
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
/** A quick test that lets most cells through. */
const MAY_NEED_ESCAPING = /^[\s=+\-@＝＋－＠]|[",;\t\r\n]/;
// - or -1.5
const DASH_OR_NUMBER = /^(?:-|-\d+(?:\.\d+)?)$/;

/** RFC 4180 quoting. An apostrophe goes before what a spreadsheet would run as a formula. */
function csvCell(value: Json | undefined): string {
  if (typeof value === 'number') return String(value);
  const plain = cellText(value);
  if (!MAY_NEED_ESCAPING.test(plain)) return plain;
  const text = FORMULA.test(plain) && !DASH_OR_NUMBER.test(plain) ? `'${plain}` : plain;
  // Semicolons and tabs are quoted too: some spreadsheets split at them, which would start a new cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvHeader(fields: readonly string[]): string {
  return `${fields.map(csvCell).join(',')}\n`;
}

export function csvLine(row: Row, fields: readonly string[]): string {
  return `${fields.map((field) => csvCell(fieldOf(row, field))).join(',')}\n`;
}

/** Adds empty cells to the end of every record. */
export function widenCsv(records: string, cells: number): string {
  const end = `${','.repeat(cells)}\n`;
  return records.replace(/"[^"]*"|\n/g, (found) => (found === '\n' ? end : found));
}

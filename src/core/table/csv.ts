import type { Json } from '../json.js';
import { cellText, fieldOf, type Row } from './table.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const HARMLESS = /^(?:-|[+-]?\d+(?:\.\d+)?)$/;

/** RFC 4180 quoting. An apostrophe goes before what a spreadsheet would run as a formula. */
function csvCell(value: Json | undefined): string {
  if (typeof value === 'number') return String(value);
  const plain = cellText(value);
  const text = FORMULA.test(plain) && !HARMLESS.test(plain) ? `'${plain}` : plain;
  // Semicolons and tabs are quoted too: some spreadsheets split at them, which would start a new cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvHeader(fields: readonly string[]): string {
  return `${fields.map(csvCell).join(',')}\n`;
}

export function csvLine(row: Row, fields: readonly string[]): string {
  return `${fields.map((field) => csvCell(fieldOf(row, field))).join(',')}\n`;
}

export function toCsv(rows: readonly Row[], fields: readonly string[]): string {
  return fields.length === 0 ? '' : csvHeader(fields) + rows.map((row) => csvLine(row, fields)).join('');
}

/** The cells of a record, `open` if a quoted cell goes on in the next line. Space around a cell is dropped. */
export function splitRecord(text: string, separator: string): string[] | 'open' {
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  const cells: string[] = [];
  for (let start = 0; start <= text.length; ) {
    while (text[start] === ' ' && separator !== ' ') start++;
    const close = text[start] === '"' ? closingQuote(text, start) : start;
    if (close < 0) return 'open';
    const next = text.indexOf(separator, close);
    const end = next < 0 ? text.length : next;
    const written = text.slice(start, end).trim();
    // Quotes around only a part of a cell are its own text.
    const isQuoted = close > start && written.length === close - start + 1;
    cells.push(isQuoted ? written.slice(1, -1).replaceAll('""', '"') : written);
    start = end + 1;
  }
  return cells;
}

function closingQuote(text: string, opening: number): number {
  let quote = text.indexOf('"', opening + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote;
}

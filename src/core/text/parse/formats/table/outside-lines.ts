import { isPadded, isSectionTitle, isTotal, isWordy, mayBeHeader, type TableLine } from './lines.js';

/** A short text above a header introduces the table. A long one is a report that happens to hold a table. */
export const MAX_PREAMBLE_LINES = 16;
const MAX_TITLE_LENGTH = 120;

/** The lines since the last row. What follows them shows whether they introduce a table, or are not understood. */
export class OutsideLines {
  private lines: TableLine[] = [];
  private isTooLong = false;

  constructor(private readonly reject: (line: TableLine) => void) {}

  add(line: TableLine): void {
    if (line.kind === 'legend' || isTotal(line)) return;
    if (line.kind === 'prompt') this.discard();
    if (line.kind === 'prompt') this.reject(line);
    else this.lines.push(line);
    const oldest = this.lines.length > MAX_PREAMBLE_LINES ? this.lines.shift() : undefined;
    if (!oldest) return;
    this.isTooLong = true;
    this.reject(oldest);
  }

  /** A header follows. Gives the line that says what its rows belong to, if there is one. */
  introduce(): string | undefined {
    const { lines, isTooLong } = this;
    const short = lines.filter(({ text }) => text.length <= MAX_TITLE_LENGTH);
    // Other wording counts only where it is the one line between two tables.
    const alone = lines.length === 1 ? short.find((line) => line.kind === 'text' && mayIntroduce(line)) : undefined;
    const title = short.findLast(isSectionTitle) ?? alone;
    this.lines = lines.filter((line) => line !== title && (isTooLong || !mayIntroduce(line)));
    this.discard();
    return title?.text.trim().replace(/\s+/g, ' ');
  }

  /** A row follows, or the end of the text. */
  discard(): void {
    for (const line of this.lines.splice(0)) this.reject(line);
    this.isTooLong = false;
  }
}

/** A line of values may be a row whose header was cut off, and so must not pass in silence. */
function mayIntroduce(line: TableLine): boolean {
  // The header of a table without rows has nothing to lose.
  return line.kind === 'label' || mayBeHeader(line) || (!isPadded(line) && (isWordy(line) || line.words.length === 1));
}

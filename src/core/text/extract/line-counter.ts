/** Tells the line of a place in a window. It counts only as far as it is asked, and never back to an earlier line. */
export class LineCounter {
  total = 0;
  private text = '';
  private firstLine = 1;
  private line = 1;
  /** The end of `line`. */
  private lineEnd = -1;

  /** Begins a pass over the current window. */
  restart(text: string): void {
    this.text = text;
    this.line = this.firstLine;
    this.lineEnd = text.indexOf('\n');
  }

  lineAt(offset: number): number {
    while (this.lineEnd >= 0 && this.lineEnd < offset) {
      this.lineEnd = this.text.indexOf('\n', this.lineEnd + 1);
      this.line++;
    }
    return this.line;
  }

  endWindow(): void {
    this.firstLine = this.lineAt(this.text.length);
    this.total = this.firstLine - (this.text.endsWith('\n') ? 1 : 0);
  }
}

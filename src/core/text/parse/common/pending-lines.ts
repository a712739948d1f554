import type { Line, RowSink } from '../format.js';

/** Lines that only what follows can explain, such as a heading. Past `capacity`, the oldest is rejected. */
export class PendingLines {
  private readonly lines: Line[] = [];

  constructor(
    private readonly sink: RowSink,
    private readonly capacity = 1,
  ) {}

  add(text: string, number: number): true {
    this.lines.push({ text, number });
    for (const line of this.lines.splice(0, this.lines.length - this.capacity)) this.sink.reject(line);
    return true;
  }

  accept(): string[] {
    return this.lines.splice(0).map(({ text }) => text);
  }

  reject(): void {
    for (const line of this.lines.splice(0)) this.sink.reject(line);
  }
}

const LEVELS = '▁▂▃▄▅▆▇█';
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

/** One character a value, scaled from zero; `null` is a gap. Past `width` values, a character shows the worst of its run. */
export function sparkline(values: readonly (number | null)[], width = 30): string {
  const run = Math.max(1, Math.ceil(values.length / width));
  const points = Array.from({ length: Math.ceil(values.length / run) }, (_, index) =>
    values.slice(index * run, (index + 1) * run).reduce((a, b) => (a === null || b === null ? null : Math.max(a, b))),
  );
  const top = Math.max(...points.map((point) => point ?? 0)) || 1;
  return points.map((point) => (point === null ? '×' : LEVELS[Math.round((point / top) * 7)])).join('');
}

/** A bar of at most `width` characters. Anything above zero is visible. */
export function bar(value: number, max: number, width: number): string {
  if (value <= 0) return '';
  const eighths = Math.max(1, Math.round(Math.min(1, value / max) * width * 8));
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}

import { roundMs } from '../../core/probe/outcome.js';
import type { Timings } from '../../core/web/http/visit.js';
import { formatMsDigits } from '../probe/words.js';

const WIDTH = 16;
const LABELS: Readonly<Record<keyof Timings, string>> = {
  dns: 'DNS',
  tcp: 'TCP',
  tls: 'TLS',
  firstByte: 'Wait',
  download: 'Body',
};

export function totalOf(timings: Timings): number {
  return roundMs(Object.values(timings).reduce((sum: number, ms) => sum + (ms ?? 0), 0));
}

/** A bar for each phase that took place, which begins where the one before it ended. */
export function drawWaterfall(timings: Timings): string {
  const total = totalOf(timings);
  const column = (ms: number): number => Math.round((ms / (total || 1)) * WIDTH);
  const line = (label: string, ms: number): string => `${label.padEnd(5)} ${formatMsDigits(ms).padStart(5)} ms`;
  const lines: string[] = [];
  let before = 0;
  for (const [phase, label] of Object.entries(LABELS)) {
    const ms = timings[phase as keyof Timings];
    if (ms === null) continue;
    const [start, end] = [column(before), column(before + ms)];
    lines.push(`${line(label, ms)} ${' '.repeat(start)}${'█'.repeat(end - start) || '▏'}`);
    before += ms;
  }
  return [...lines, line('Total', total)].join('\n');
}

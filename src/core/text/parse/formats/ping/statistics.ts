import { decimal } from '../../common/numbers.js';
import type { PingLine, Times } from './types.js';

// rtt min/avg/max/mdev = 8.1/12.0/16.2/2.9 ms
const TIMES = /\/.*= ?(?<min>\d[\d.,]*)\/(?<avg>\d[\d.,]*)\/(?<max>\d+(?:[.,]\d+)?)(?:\/\S+)?(?: \p{L}|$)/u;
const TIME_UNIT = /\bms\b|毫秒|ミリ秒|мс/;
// Success rate is 80 percent (4/5)
const CISCO_COUNTS = /^Success rate is \d+ percent \((?<received>\d+)\/(?<sent>\d+)\)/;
// Each figure of "Sent = 4, Received = 3, Lost = 1", or of "Minimum = 8ms, Maximum = 16ms, Average = 12ms"
const WINDOWS_FIGURE = /= *(?<figure>\d+)(?<unit> ?\p{L})?/gu;
// Pacchetti: Trasmessi = 4, Ricevuti = 4,
const WRAPPED_COUNTS = /^\D+:\D+= \d+,\D+= \d+,$/;
// 4 packets transmitted, 3 received, 25% packet loss
const UNIX_COUNTS = /^\D{0,30}(?<sent>\d+)\D{2,40}(?<received>\d+)\D.*?(?<![\d.,])(?<loss>\d+(?:[.,]\d+)?) ?%/;

/** A line of the program's own summary: how many were sent and received, or the times. */
export function readStatistics(text: string): PingLine | undefined {
  const times = readTimes(text);
  const { sent, received } = CISCO_COUNTS.exec(text)?.groups ?? {};
  if (sent) return { kind: 'counts', sent: Number(sent), received: Number(received), times };
  if (times) return TIME_UNIT.test(text) ? { kind: 'times', times } : undefined;
  const figures = [...text.matchAll(WINDOWS_FIGURE)].map(({ groups }) => groups ?? {});
  const [a = 0, b = 0, c = 0] = figures.map(({ figure }) => Number(figure));
  const windowsCounts = { kind: 'counts', sent: a, received: b, isWindows: true } as const;
  // In Italian, the third figure is on the next line.
  if (figures.length === 2 && b <= a && WRAPPED_COUNTS.test(text)) return windowsCounts;
  if (figures.length !== 3) return readUnixCounts(text);
  if (figures.every(({ unit }) => unit)) return { kind: 'times', times: { minMs: a, maxMs: b, avgMs: c } };
  return a === b + c && text.includes(':') ? windowsCounts : undefined;
}

function readTimes(text: string): Times | undefined {
  const { min = '', avg = '', max } = TIMES.exec(text)?.groups ?? {};
  return max === undefined ? undefined : { minMs: decimal(min), avgMs: decimal(avg), maxMs: decimal(max) };
}

/** In any language, the three figures must agree. */
function readUnixCounts(text: string): PingLine | undefined {
  const { sent, received, loss = '' } = UNIX_COUNTS.exec(text)?.groups ?? {};
  const addsUp = Math.abs(100 - (100 * Number(received)) / Number(sent) - decimal(loss)) < 1;
  return addsUp ? { kind: 'counts', sent: Number(sent), received: Number(received) } : undefined;
}

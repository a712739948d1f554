import { formatIp } from '../address/ip.js';
import { formatCount } from '../words.js';
import type { SweptHost } from './sweep.js';

const WIDTH = 32;
/** Past this many rows, a mark stands for several addresses. */
const MAX_ROWS = 16;
/** Where a mark stands for several addresses, the first of these that any of them has is shown. */
const MARKS = [
  ['#', 'up', ['reply']],
  ['o', 'refused', ['refused']],
  ['.', 'no reply', ['timeout', 'notice']],
  ['?', 'not probed', ['unsent', 'stopped']],
] as const;

/** Rows of 32 marks, each after the end of its first address. There is no map for a few addresses, or for distant ranges. */
export function drawMap(hosts: readonly SweptHost[]): string | undefined {
  const [first, last] = [hosts[0]?.ip, hosts.at(-1)?.ip];
  if (!first || !last || hosts.length < 8 || last.value - first.value > hosts.length * 4) return undefined;
  let perMark = 1;
  const rowOf = (value: bigint): bigint => value / BigInt(WIDTH * perMark);
  while (rowOf(last.value) - rowOf(first.value) >= MAX_ROWS) perMark *= 2;

  const start = rowOf(first.value) * BigInt(WIDTH * perMark);
  const cells = Array<number>(Number(rowOf(last.value) - rowOf(first.value) + 1n) * WIDTH).fill(MARKS.length);
  for (const { ip, outcome } of hosts) {
    const cell = Math.floor(Number(ip.value - start) / perMark);
    const rank = MARKS.findIndex(([, , kinds]) => kinds.some((kind) => kind === outcome.kind));
    cells[cell] = Math.min(rank, cells[cell] ?? rank);
  }

  const rows =
    cells
      .map((rank) => MARKS[rank]?.[0] ?? ' ')
      .join('')
      .match(/.{32}/g) ?? [];
  const labels = withoutCommonStart(
    rows.map((_, row) => formatIp({ version: first.version, value: start + BigInt(row * WIDTH * perMark) })),
  );
  const width = Math.max(...labels.map(({ length }) => length));
  const legend = MARKS.filter((_, rank) => cells.includes(rank)).map(([mark, meaning]) => `${mark} ${meaning}`);
  return [
    ...rows.map((row, index) => `${labels[index]?.padStart(width)} ${row}`.trimEnd()),
    legend.join('   '),
    ...(perMark > 1 ? [`One mark is ${formatCount(perMark)} addresses.`] : []),
  ].join('\n');
}

/** The addresses without the leading groups that all of them share. */
function withoutCommonStart(addresses: readonly string[]): string[] {
  const groups = addresses.map((address) => address.replace(/::$/, '::0').split(/(?=[.:])/));
  const [sample = []] = groups;
  const differsAt = sample.findIndex((group, index) => groups.some((other) => other[index] !== group));
  return groups.map((one) => one.slice(differsAt).join(''));
}

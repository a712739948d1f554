import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MEGABYTE } from '../src/core/words.js';
import { CLI, scratchFolder } from '../test/support/cli.js';
import { generateLog, type LogKind, writeLog } from './logs.js';
import { type Figure, peakMegabytes, race, run } from './measure.js';

const LINES = 100_000;
const MAX_MEGABYTES = 300;
/** Just under the default limit on input. */
const LARGE_BYTES = 99.9 * MEGABYTE;

const netdesk = (...argv: string[]): string[] => [process.execPath, CLI, ...argv];
const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;

export default async function* (): AsyncGenerator<Figure> {
  const folder = scratchFolder();
  const logOf = (kind: LogKind, bytes: number): string => {
    const path = join(folder, `${kind}-${bytes}.log`);
    writeLog(path, bytes, { kinds: [kind] });
    return path;
  };
  yield* againstJc(join(folder, 'lines.log'));

  const input = logOf('access', LARGE_BYTES);
  yield memory('an access log', input, '--csv');
  yield memory('an access log', input, '--count-by', 'path');
  yield memory('an access log', input, '--sort', '-bytes');
  yield memory('an sshd log', logOf('sshd', LARGE_BYTES), '--count-by', 'ip');
  yield memory('a firewall log', logOf('firewall', LARGE_BYTES), '--csv');
  yield memory('JSON lines', logOf('json', LARGE_BYTES), '--csv');

  const tenth = logOf('access', LARGE_BYTES / 10);
  const toCsv = (path: string) => () => run(netdesk('parse', '--csv'), { input: path });
  const [small = 0, large = 0] = await race(3, toCsv(tenth), toCsv(input));
  yield {
    measure: 'An access log to CSV, 100 MB against 10 MB',
    result: `${(large / small).toFixed(1)} times as long (${seconds(large)}, ${seconds(small)})`,
    target: 'at most 12',
    met: large / small <= 12,
  };
}

async function* againstJc(input: string): AsyncGenerator<Figure> {
  const lines = generateLog(LINES * 250, { kinds: ['access'] })
    .toString()
    .split('\n', LINES);
  writeFileSync(input, `${lines.join('\n')}\n`);
  const contenders = [netdesk('parse', '--json'), ['jc', '--clf']];
  const [ours = 0, theirs = 0] = await race(5, ...contenders.map((argv) => () => run(argv, { input })));
  yield {
    measure: '100,000 lines of an access log to JSON, against `jc --clf`',
    result: `${(theirs / ours).toFixed(1)} times as fast (${seconds(ours)}, ${seconds(theirs)})`,
    target: 'at least 5',
    met: theirs / ours >= 5,
  };
  const [ourPeak = 0, theirPeak = 0] = contenders.map((argv) => peakMegabytes(argv, { input }));
  yield {
    measure: 'Peak memory for the same',
    result: `${ourPeak.toFixed(0)} MB against ${theirPeak.toFixed(0)} MB`,
    target: 'less',
    met: ourPeak < theirPeak,
  };
}

function memory(what: string, input: string, ...options: string[]): Figure {
  const peak = peakMegabytes(netdesk('parse', ...options), { input });
  return {
    measure: `Peak memory for 100 MB of ${what}, \`${options.join(' ')}\``,
    result: `${peak.toFixed(0)} MB`,
    target: `under ${MAX_MEGABYTES} MB`,
    met: peak < MAX_MEGABYTES,
  };
}

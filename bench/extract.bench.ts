import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CLI, scratchFolder } from '../test/support/cli.js';
import { generateLog, REAL_MIX, writeLog } from './logs.js';
import { type Figure, peakMegabytes, race, run } from './measure.js';

type Extraction = typeof import('../src/core/text/extract/extractor.js');

const MB = 2 ** 20;
const CHUNK_BYTES = 256 * 1024;
const IOC_EXTRACTOR = fileURLToPath(new URL('../node_modules/.bin/ioc-extractor', import.meta.url));
const SAME_TYPES = ['ipv4s', 'ipv6s', 'macAddresses', 'emails', 'urls', 'domains'];
const DOTTED_QUAD = String.raw`\b(?:[0-9]{1,3}\.){3}[0-9]{1,3}\b`;
const HOSTILE = [
  '1.1.1.',
  'a:a:',
  'a@a@',
  'a-a-',
  'http://',
  'http://a/',
  '1.1.1.1 ',
  'a.com/',
  '\\n',
  '%40',
  '::',
  '00 ',
];

// The built code, as it ships.
const { Extractor }: Extraction = await import(new URL('../dist/core/text/extract/extractor.js', import.meta.url).href);

function extractAll(log: Buffer): unknown {
  const extractor = new Extractor();
  for (let at = 0; at < log.length; at += CHUNK_BYTES) extractor.write(log.subarray(at, at + CHUNK_BYTES));
  return extractor.finish();
}

const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
const speed = (bytes: number, ms = 0): string => `${(bytes / MB / (ms / 1000)).toFixed(1)} MB/s`;

async function* wholeCommands(): AsyncGenerator<Figure> {
  const input = join(scratchFolder(), 'real.log');
  writeLog(input, 100 * MB - 1024, { kinds: REAL_MIX });
  const extract = [process.execPath, CLI, 'extract', '--file', input];
  const grep = ['sh', '-c', `rg -oN '${DOTTED_QUAD}' "$0" | sort | uniq -c`, input];
  const [ours = 0, grepped = 0] = await race(
    7,
    () => run(extract),
    () => run(grep),
  );
  yield {
    measure: '`extract` on 100 MB, against `rg -oN` with `sort` and `uniq -c`',
    result: `${(ours / grepped).toFixed(1)} times as long (${seconds(ours)}, ${seconds(grepped)})`,
    target: 'at most 4',
    met: ours / grepped <= 4,
  };
  const peers = [[], ['--only', ...SAME_TYPES]].map(
    (options) => () => run([process.execPath, IOC_EXTRACTOR, ...options], { input }),
  );
  const [again = 0, ...theirs] = await race(3, () => run(extract), ...peers);
  for (const [index, how] of ['as it comes', 'with `--only` the same six types'].entries()) {
    const ms = theirs[index] ?? 0;
    yield {
      measure: `The same, against \`ioc-extractor\` ${how}`,
      result: `${(ms / again).toFixed(1)} times as fast (${seconds(again)}, ${seconds(ms)})`,
      target: 'at least 20',
      met: ms / again >= 20,
    };
  }
  const megabytes = peakMegabytes(extract);
  yield {
    measure: 'Peak memory for the same',
    result: `${megabytes.toFixed(0)} MB`,
    target: 'Under 250 MB',
    met: megabytes < 250,
  };
}

async function growth(small: Buffer, large: Buffer): Promise<{ ratio: number; ms: number }> {
  const [short = 0, ms = 0] = await race(
    5,
    () => extractAll(small),
    () => extractAll(large),
  );
  return { ratio: ms / short, ms };
}

async function* scaling(): AsyncGenerator<Figure> {
  const { ratio } = await growth(generateLog(5 * MB), generateLog(50 * MB));
  yield {
    measure: 'Time for 50 MB against 5 MB',
    result: `${ratio.toFixed(1)} times`,
    target: 'About 12',
    met: ratio < 13,
  };
  for (const unit of HOSTILE) {
    const { ratio, ms } = await growth(Buffer.alloc(MB / 2, unit), Buffer.alloc(5 * MB, unit));
    yield {
      measure: `One line of \`${unit}\`, 5 MB against 0.5 MB`,
      result: `${ratio.toFixed(1)} times (${speed(5 * MB, ms)})`,
      target: 'Linear: under 20',
      met: ratio < 20,
    };
  }
}

function* memory(): Generator<Figure> {
  const input = join(scratchFolder(), 'big.log');
  const peak = (measure: string, ...argv: string[]): Figure => {
    const megabytes = peakMegabytes([process.execPath, CLI, ...argv], { input });
    return { measure, result: `${megabytes.toFixed(0)} MB`, target: 'Under 250 MB', met: megabytes < 250 };
  };
  writeLog(input, 100 * MB - 1024);
  yield peak('Peak memory of `extract`, 100 MB of logs with three times as many values', 'extract');
  yield peak('The same with `--json`', 'extract', '--json');
  yield peak('Peak memory of `redact` on that log', 'redact');
  const distinct = Buffer.alloc(100 * MB, '\n');
  for (let [at, count] = [0, 0]; at < distinct.length - 20; count++) {
    at += distinct.write(`${11 + (count >> 16)}.${(count >> 8) & 255}.${count & 255}.7\n`, at);
  }
  writeFileSync(input, distinct);
  yield peak('Peak memory of `extract`, 100 MB of addresses that all differ', 'extract');
}

export default async function* figures(): AsyncGenerator<Figure> {
  yield* wholeCommands();
  yield* scaling();
  yield* memory();
}

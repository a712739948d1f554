import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { partialExtractIOC } from 'ioc-extractor';
import { CLI, scratchFolder } from '../test/support/cli.js';
import { generateLog, type LogKind, writeLog } from './logs.js';
import { type Figure, peakMegabytes, race } from './measure.js';

type Extraction = typeof import('../src/core/text/extract/extractor.js');

const MB = 2 ** 20;
const CHUNK_BYTES = 256 * 1024;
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

function countLines(log: Buffer): number {
  let lines = 0;
  for (let at = 0; at < log.length; at++) if (log[at] === 0x0a) lines++;
  return lines;
}

const speed = (bytes: number, ms = 0): string => `${(bytes / MB / (ms / 1000)).toFixed(1)} MB/s`;

async function* throughput(megabytes: number, what = 'mixed logs', kinds?: readonly LogKind[]): AsyncGenerator<Figure> {
  const log = generateLog(megabytes * MB, { kinds });
  const text = log.toString();
  const peer = (): unknown => partialExtractIOC(text, ['ipv4s', 'ipv6s', 'macAddresses', 'emails', 'urls', 'domains']);
  const [ours = 0, theirs = 0, bare = 0] = await race(
    5,
    () => extractAll(log),
    peer,
    () => countLines(log),
  );
  yield {
    measure: `Throughput against ioc-extractor, ${megabytes} MB of ${what}`,
    result: `${(theirs / ours).toFixed(1)} times (${speed(log.length, ours)} against ${speed(log.length, theirs)})`,
    target: '20 times',
    met: theirs / ours >= 20,
  };
  if (kinds) return;
  yield {
    measure: `Time against a bare loop that counts the lines, ${megabytes} MB`,
    result: `${(ours / bare).toFixed(1)} times (the loop: ${speed(log.length, bare)})`,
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
  yield peak('Peak memory of `extract`, 100 MB of mixed logs', 'extract');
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
  // The larger log has fewer new values for its size, and those cost the most.
  yield* throughput(10);
  yield* throughput(50);
  yield* throughput(50, 'the network logs alone', ['sshd', 'access', 'mail', 'firewall', 'dhcp']);
  yield* throughput(50, 'the application logs alone', ['java', 'json', 'windows', 'systemd']);
  yield* scaling();
  yield* memory();
}

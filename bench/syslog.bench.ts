import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { MEGABYTE } from '../src/core/words.js';
import { CLI, scratchFolder } from '../test/support/cli.js';
import { generateLog } from './logs.js';
import { type Figure, peakMegabytes, race, run } from './measure.js';

const MAX_MEGABYTES = 300;
const MAX_GROWTH = 12;
/** Just under the default limit on input. `BENCH_MEGABYTES` makes a quick trial. */
const LARGE_MEGABYTES = Number(process.env.BENCH_MEGABYTES ?? 99);
const LINES_A_SECOND = 20;
const PARSE = [process.execPath, CLI, 'parse'];

const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;

export default async function* (): AsyncGenerator<Figure> {
  const folder = scratchFolder();
  const logs = [
    ['a syslog of five programs', (line: string) => line],
    ['a syslog in which every line differs', withOwnWords],
  ] as const;
  for (const [index, [what, rewrite]] of logs.entries()) {
    const [tenth = '', whole = ''] = [LARGE_MEGABYTES / 10, LARGE_MEGABYTES].map((megabytes) =>
      writeSyslog(join(folder, `syslog-${index}-${megabytes}.log`), megabytes, rewrite),
    );
    const size = `${LARGE_MEGABYTES} MB of ${what}`;
    const peak = peakMegabytes(PARSE, { input: whole });
    yield {
      measure: `Peak memory for ${size}`,
      result: `${peak.toFixed(0)} MB`,
      target: `under ${MAX_MEGABYTES} MB`,
      met: peak < MAX_MEGABYTES,
    };
    const [small = 0, large = 0, lnav = 0] = await race(
      3,
      () => run(PARSE, { input: tenth }),
      () => run(PARSE, { input: whole }),
      () => run(['lnav', '-n', whole], { env: { HOME: folder } }),
    );
    yield {
      measure: 'The same, against a tenth of it',
      result: `${(large / small).toFixed(1)} times as long (${seconds(large)}, ${seconds(small)})`,
      target: `at most ${MAX_GROWTH}`,
      met: large / small <= MAX_GROWTH,
    };
    yield {
      measure: 'The same, against `lnav -n`, which prints the lines and finds no patterns',
      result: `${(large / lnav).toFixed(1)} times as long (${seconds(large)}, ${seconds(lnav)})`,
    };
  }
}

/** Writes the lines of several programs, with times that rise as in a real log. */
function writeSyslog(path: string, megabytes: number, rewrite: (line: string, number: number) => string): string {
  let number = 0;
  for (let left = megabytes * MEGABYTE, seed = 1; left > 0; seed++) {
    const kinds = ['sshd', 'mail', 'firewall', 'dhcp', 'systemd'] as const;
    const lines = generateLog(Math.min(left, MEGABYTE), { kinds, seed }).toString().trimEnd().split('\n');
    const text = lines.map((line) => `Mar  4 ${clockOf(number)}${rewrite(line, number++).slice(15)}\n`).join('');
    appendFileSync(path, text);
    left -= text.length;
  }
  return path;
}

function clockOf(number: number): string {
  return new Date((number / LINES_A_SECOND) * 1000).toISOString().slice(11, 19);
}

/** Puts made-up words with no digits in place of the message, so that no two lines share a pattern. */
function withOwnWords(line: string, number: number): string {
  const bytes = createHash('sha512').update(String(number)).digest();
  const letters = Array.from(bytes, (byte) => (byte < 40 ? ' ' : String.fromCharCode(103 + (byte % 20))));
  return `${line.slice(0, line.indexOf(': '))}: ${letters.join('').trim()}`;
}

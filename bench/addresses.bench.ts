import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blockAround, formatBlock, parseBlock } from '../src/core/address/block.js';
import { mergeBlocks } from '../src/core/address/block-sets.js';
import { CLI, scratchFolder } from '../test/support/cli.js';
import { type Figure, median, race, run } from './measure.js';

/** Prints the time of the collapse alone, and then its result. */
const PYTHON = `
import ipaddress, sys, time
blocks = [ipaddress.ip_network(line.strip()) for line in sys.stdin]
started = time.perf_counter()
merged = list(ipaddress.collapse_addresses(blocks))
print((time.perf_counter() - started) * 1000, *merged, sep='\\n')`;

/** Seeded /24s to /30s, spread over a space that grows with their number, so that the same share of them merges. */
function randomBlocks(count: number): string[] {
  let state = 1;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return Array.from({ length: count }, () =>
    formatBlock(blockAround({ version: 4, value: BigInt(below(count * 256)) }, 24 + below(7))),
  );
}

export default async function* (): AsyncGenerator<Figure> {
  const [bare = 0, subnet = 0] = await race(
    31,
    () => run([process.execPath, '-e', '']),
    () => run([process.execPath, CLI, 'subnet', '10.0.0.0/24']),
  );
  yield {
    measure: "`netdesk subnet` against `node -e ''`",
    result: `${(subnet / bare).toFixed(1)} times (${subnet.toFixed(0)} ms, ${bare.toFixed(0)} ms)`,
    target: 'at most 5 times',
    met: subnet <= 5 * bare,
  };

  const texts = randomBlocks(100_000);
  const blocks = texts.map(parseBlock);
  const python = (): string[] =>
    execFileSync('python3', ['-c', PYTHON], { input: texts.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 28 })
      .trim()
      .split('\n');
  if (python().slice(1).join() !== mergeBlocks(blocks).map(formatBlock).join())
    throw new Error('netdesk and Python disagree.');
  const collapseTimes: number[] = [];
  const [merge = 0] = await race(
    5,
    () => mergeBlocks(blocks),
    () => collapseTimes.push(Number(python()[0])),
  );
  const collapse = median(collapseTimes);
  yield {
    measure: "Merging 100,000 blocks against Python's `collapse_addresses`",
    result: `${(collapse / merge).toFixed(0)} times as fast (${merge.toFixed(0)} ms, ${collapse.toFixed(0)} ms)`,
    target: 'faster',
    met: merge < collapse,
  };

  const manyTexts = randomBlocks(1_000_000);
  const [input = '', manyInput = ''] = [texts, manyTexts].map((list) => {
    const path = join(scratchFolder(), 'blocks.txt');
    writeFileSync(path, list.join('\n'));
    return path;
  });
  const command = (path: string) => () => run([process.execPath, CLI, 'subnet', 'merge'], { input: path });
  const [ours = 0, theirs = 0, larger = 0] = await race(3, command(input), python, command(manyInput));
  yield {
    measure: 'The same as whole programs, text to text',
    result: `${(theirs / ours).toFixed(1)} times as fast (${ours.toFixed(0)} ms, ${theirs.toFixed(0)} ms)`,
    target: 'faster',
    met: ours < theirs,
  };

  const many = manyTexts.map(parseBlock);
  const [small = 0, large = 0] = await race(
    9,
    () => mergeBlocks(blocks),
    () => mergeBlocks(many),
  );
  yield {
    measure: 'Merging 1,000,000 blocks against 100,000',
    result: `${(large / small).toFixed(1)} times the time; as a command, ${(larger / ours).toFixed(1)} times`,
    target: 'at most about 12 times',
    met: large <= 12.5 * small && larger <= 12.5 * ours,
  };
}

import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { TOOL_PATH } from '../test/support/tools.js';

/** One line of a benchmark's report. `met` is absent for a figure that is only reported. */
export interface Figure {
  measure: string;
  result: string;
  target?: string;
  met?: boolean;
}

export function median(values: readonly number[]): number {
  return percentile(values, 50);
}

export function percentile(values: readonly number[], rank: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil((rank / 100) * sorted.length) - 1)] ?? Number.NaN;
}

export async function timeMs(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median time of each. They take turns, so that a busy machine slows all alike, and each starts on a clean heap. */
export async function race(rounds: number, ...contenders: (() => unknown)[]): Promise<number[]> {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      globalThis.gc?.();
      times[index]?.push(await timeMs(contender));
    }
  }
  return times.map(median);
}

interface RunOptions {
  /** A file for standard input. */
  input?: string;
  env?: Record<string, string>;
}

/** Runs a program in a bare environment with its output discarded, and gives its standard error. */
export function run([program = '', ...words]: readonly string[], { input, env }: RunOptions = {}): string {
  const stdin = input ? openSync(input, 'r') : 'ignore';
  const result = spawnSync(program, words, {
    stdio: [stdin, 'ignore', 'pipe'],
    env: { PATH: TOOL_PATH, ...env },
    encoding: 'utf8',
  });
  if (typeof stdin === 'number') closeSync(stdin);
  if (result.status !== 0) throw new Error(`${program} ${words.join(' ')} failed: ${result.error ?? result.stderr}`);
  return result.stderr;
}

/** The peak resident size in MB, as GNU time reports it. */
export function peakMegabytes(argv: readonly string[], options?: RunOptions): number {
  return (
    Number(
      run(['/usr/bin/time', '--format=%M', ...argv], options)
        .trim()
        .split('\n')
        .at(-1),
    ) / 1024
  );
}

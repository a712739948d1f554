import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { scratchFolder } from '../test/support/cli.js';
import type { Figure } from './measure.js';

/** `npm run bench [name…]` runs `bench/<name>.bench.ts`, whose default export yields its figures. */
const all = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${all.join(', ')}.`);
  process.exit(2);
}

execFileSync('npm', ['run', '--silent', 'build'], { stdio: 'inherit' });
const scratch = scratchFolder();
process.env.TEST_SCRATCH = scratch;
console.log(`Node.js ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
try {
  for (const name of names) {
    console.log(`\n## ${name}\n\n| Measure | Result | Target |\n|---|---|---|`);
    const figures: AsyncIterable<Figure> = (await import(`./${name}.bench.js`)).default();
    for await (const { measure, result, target = '', met } of figures) {
      console.log(`| ${measure} | ${result} | ${target}${met === false ? ' (missed)' : ''} |`);
      if (met === false) process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

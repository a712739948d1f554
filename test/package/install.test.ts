import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SSHD_LOG } from '../e2e/samples.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { createNamespace, type Namespace } from '../support/namespace.js';

const ROOT = resolve('.');
const INSTALL_MS = 600_000;

const run = async (cwd: string, program: string, ...words: string[]) =>
  (await promisify(execFile)(program, words, { cwd })).stdout;

async function packed() {
  const folder = scratchFolder();
  await run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

async function install(source: string, ...flags: string[]) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  await run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', ...flags, source);
  return { cwd, cli: join(cwd, 'node_modules', '.bin', 'netdesk') };
}

let network: Namespace;
beforeAll(async () => {
  network = await createNamespace();
});
afterAll(() => network.close());

describe.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+file://${ROOT}`],
])('installed into an empty folder from %s', (_, source) => {
  let installed: { cwd: string; cli: string };
  beforeAll(async () => {
    installed = await install(await source());
  }, INSTALL_MS);

  test('the binary reads a large file, and starts a worker for match', async () => {
    writeFileSync(join(installed.cwd, 'large.log'), `${SSHD_LOG}\n`.repeat(40_000));
    const found = JSON.parse(await run(installed.cwd, installed.cli, 'extract', '--file', 'large.log', '--json'));
    expect(found.ipv4).toMatchObject([{ value: '203.0.113.27', count: 80_000 }, { count: 40_000 }]);
    expect(await run(installed.cwd, installed.cli, 'match', 'Accepted', '--file', 'large.log')).toContain(
      '40,000 matches',
    );
  });

  test('it pings with ICMP', async () => {
    const { json } = await runCli(['ping', '127.0.0.1', '-c', '1', '--json'], { ...installed, prefix: network.prefix });
    expect(json().hosts).toMatchObject([{ method: 'icmp', up: true }]);
  });

  test('the exports work, with their types', async () => {
    const program = `import { extract, formatBlock, mergeBlocks, parseBlock, type Block } from 'netdesk';
      const blocks: Block[] = mergeBlocks(['10.0.0.0/25', '10.0.0.128/25'].map(parseBlock));
      // @ts-expect-error: a block is not its text.
      const wrong = () => formatBlock('10.0.0.0/24');
      console.log(blocks.map(formatBlock)[0], extract('from 192.0.2.1').values.ipv4?.[0]?.value);`;
    writeFileSync(join(installed.cwd, 'use.ts'), program);
    await run(
      installed.cwd,
      join(ROOT, 'node_modules', '.bin', 'tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--types',
      'node',
      'use.ts',
    );
    expect(await run(installed.cwd, process.execPath, 'use.js')).toBe('10.0.0.0/24 192.0.2.1\n');
  });
});

test(
  'without the optional ICMP dependency, ping falls back to TCP and says why',
  async () => {
    const installed = await install(await packed(), '--omit=optional');
    const { stdout, exitCode } = await runCli(['ping', '127.0.0.1', '-c', '1'], {
      ...installed,
      prefix: network.prefix,
    });
    expect(stdout).toMatch(/koffi/);
    expect(stdout).toMatch(/TCP/);
    expect(exitCode).toBe(0);
  },
  INSTALL_MS,
);

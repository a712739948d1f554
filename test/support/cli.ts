import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { TOOL_PATH } from './tools.js';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Nothing listens here, so a lookup that a test did not plan for never reaches the machine's resolver. */
export const NO_RESOLVER = '127.0.0.1:9';

/** The settings under every test's own. They keep lookups and `whois` on this machine. */
export const OFFLINE = { NETDESK_DNS_SERVERS: NO_RESOLVER, NETDESK_RDAP_URL: 'http://127.0.0.1:9/' };

/** A new folder inside the one that the test run removes at its end. */
export function scratchFolder() {
  return mkdtempSync(join(process.env.TEST_SCRATCH ?? tmpdir(), 'netdesk-'));
}

export interface CliOptions {
  input?: string | Uint8Array;
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** Words before `node`, such as those that enter a network namespace. */
  prefix?: readonly string[];
  cli?: string;
}

/** Starts the built binary away from the developer's own settings and `.env`. */
export function spawnCli(
  argv: readonly string[],
  { env, cwd = scratchFolder(), prefix = [], cli = CLI }: CliOptions = {},
) {
  const [program = '', ...words] = [...prefix, process.execPath, cli, ...argv];
  return spawn(program, words, { cwd, env: { PATH: TOOL_PATH, HOME: cwd, ...OFFLINE, ...env } });
}

export async function runCli(argv: readonly string[], options: CliOptions = {}) {
  const child = spawnCli(argv, options);
  child.stdin.on('error', () => {}).end(options.input);
  const [stdout, stderr, [exitCode]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { stdout, stderr, exitCode: exitCode as number, json: () => JSON.parse(stdout) };
}

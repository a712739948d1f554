import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Each program that the tests need, with the Debian package that has it. */
const PACKAGES = new Map(
  readFileSync(new URL('../../scripts/test-tools.txt', import.meta.url), 'utf8')
    .split('\n')
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split(/\s+/) as [string, string]),
);

/** Servers live in sbin, which an ordinary user's PATH leaves out. */
export const TOOL_PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);

let namespacesWork: boolean | undefined;

function isPresent(tool: string) {
  if (tool !== 'namespaces') return TOOL_PATH.split(delimiter).some((folder) => existsSync(join(folder, tool)));
  namespacesWork ??= spawnSync('unshare', ['--map-root-user', '--net', 'true']).status === 0;
  return namespacesWork;
}

/** For `describe.skipIf(lacks('nsd', 'namespaces'))`. */
export function lacks(...tools: string[]) {
  return !tools.every(isPresent);
}

/** Names what is missing. In CI, where a skip is a failure, it stops the run. */
export function reportMissing() {
  const missing = [...PACKAGES].filter(([tool]) => lacks(tool)).map(([tool, name]) => `${tool} (Debian: ${name})`);
  if (lacks('namespaces')) missing.push('the right to make network namespaces (root, or user namespaces)');
  if (missing.length === 0) return;
  const message = `Missing: ${missing.join(', ')}. "npm run test:full" installs the programs.`;
  if (process.env.CI) throw new Error(message);
  console.warn(`${message} The tests that need them are skipped.`);
}

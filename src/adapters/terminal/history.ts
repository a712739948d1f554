import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export const HISTORY_SIZE = 500;

/** Plain text, one command a line, oldest first. */
function historyFile(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'netdesk', 'history');
}

/** Newest first, as readline keeps it. History is a convenience, so a home that cannot be used is no error. */
export function loadHistory(): string[] {
  try {
    return readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean).reverse();
  } catch {
    return [];
  }
}

export function addToHistory(line: string): void {
  const lines = [line, ...loadHistory().filter((old) => old !== line)].slice(0, HISTORY_SIZE).reverse();
  try {
    mkdirSync(dirname(historyFile()), { recursive: true });
    writeFileSync(historyFile(), `${lines.join('\n')}\n`, { mode: 0o600 });
  } catch {
    // See loadHistory.
  }
}

import type { Button } from '../../core/bot/reply.js';
import { shorten } from '../../core/words.js';

const MAX_BUTTONS = 5;
const MAX_LABEL = 75;

export interface ButtonLine extends Omit<Button, 'argv'> {
  readonly line: string;
}

/**
 * A button carries its whole command line, so any replica can answer a click, after any restart.
 * One whose line is too long for the platform is left out.
 */
export function buttonLines(buttons: readonly Button[], maxLength: number): ButtonLine[] {
  const byLine = new Map(buttons.map((button) => [button.argv.map(quoted).join(' '), button]));
  return [...byLine]
    .filter(([line]) => line.length <= maxLength)
    .slice(0, MAX_BUTTONS)
    .map(([line, { label, readsInput }]) => ({ label: shorten(label, MAX_LABEL), line, readsInput }));
}

function quoted(word: string): string {
  return /\s/.test(word) ? `"${word}"` : word;
}

/** Refresh replaces its own message. Any other button adds a new one. */
export function isRefresh(line: string): boolean {
  return line.split(' ').includes('--fresh');
}

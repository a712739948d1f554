import type { Button } from '../../core/bot/reply.js';
import { shorten } from '../../core/words.js';

const MAX_BUTTONS = 5;
const MAX_LABEL = 75;

/**
 * A button carries its whole command line, so any replica can answer a click, after any restart.
 * One whose line is too long for the platform is left out.
 */
export function buttonLines(buttons: readonly Button[], maxLength: number): { label: string; line: string }[] {
  const byLine = new Map(buttons.map(({ label, argv }) => [argv.map(quoted).join(' '), shorten(label, MAX_LABEL)]));
  const fitting = [...byLine].filter(([line]) => line.length <= maxLength);
  return fitting.slice(0, MAX_BUTTONS).map(([line, label]) => ({ label, line }));
}

function quoted(word: string): string {
  return /\s/.test(word) ? `"${word}"` : word;
}

/** Refresh replaces its own message. Any other button adds a new one. */
export function isRefresh(line: string): boolean {
  return line.split(' ').includes('--fresh');
}

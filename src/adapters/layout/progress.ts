import type { Progress } from '../../core/progress.js';
import { formatCount } from '../../core/words.js';
import { oneLine } from './printable.js';

const WIDTH = 10;

export function progressLine({ label, done, total }: Progress): string {
  if (!total) return `${oneLine(label)}: ${formatCount(done)} so far`;
  const share = Math.min(1, done / total);
  const filled = Math.floor(share * WIDTH);
  return `${oneLine(label)} ${'█'.repeat(filled)}${'░'.repeat(WIDTH - filled)} ${Math.floor(share * 100)}%`;
}

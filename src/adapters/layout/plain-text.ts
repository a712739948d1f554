import { type Part, partsOf, type Reply } from '../../core/bot/reply.js';
import { formatCount, plural } from '../../core/words.js';
import { isDrawn, layOutFacts, layOutTable, rowCountOf } from './grid.js';
import { printable } from './printable.js';

const UNLIMITED = Number.POSITIVE_INFINITY;
const CODES = { bold: 1, dim: 2, red: 31, yellow: 33 } as const;

export type Paint = (style: keyof typeof CODES, text: string) => string;

export function paintFor(stream: { readonly isTTY?: boolean }): Paint {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (style, text) => (isWanted ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

export function renderReply(reply: Reply, paint: Paint): string {
  const style = reply.outcome === 'failed' ? 'red' : reply.outcome === 'negative' ? 'yellow' : 'bold';
  const parts = partsOf(reply).filter((part) => part.kind !== 'table' || isDrawn(part));
  const body = parts.map((part, index) => {
    const followsOn = part.kind === 'note' && (parts[index - 1]?.kind ?? 'note') === 'note';
    return `${followsOn ? '' : '\n'}${renderPart(part, paint)}\n`;
  });
  return `${paint(style, printable(reply.title))}\n${body.join('')}`;
}

export function renderPart(part: Part, paint: Paint): string {
  if (part.kind === 'facts') return layOutFacts(part, UNLIMITED).join('\n');
  if (part.kind === 'picture') return printable(part.text);
  if (part.kind === 'note') return printable(part.text);
  const { header, rows } = layOutTable(part, { width: UNLIMITED, rows: UNLIMITED, cell: UNLIMITED });
  const total = rowCountOf(part);
  const cut = `The first ${formatCount(rows.length)} of ${plural(total, 'row')}. Add --csv or --json for all of them.`;
  return [
    ...(part.title ? [paint('bold', printable(part.title))] : []),
    paint('dim', header),
    rows.join('\n'),
    ...(total > rows.length ? [paint('dim', cut)] : []),
  ].join('\n');
}

import { MAX_HEADER_LINES } from './layout.js';
import { isPadded, mayBeHeader, type TableLine } from './lines.js';
import { cellKindOf, countAligned, overlaps, phrasesOf } from './words.js';

// -----memory-----, or what mtr prints above its columns
const GROUP_NAME = /--\w[\w /]{0,40}--|^\s+Packets +Pings$/;

/** Lines that could be a header. Whether they are depends on the rows. */
export interface Header {
  /** The lines with the columns' names. */
  readonly lines: readonly TableLine[];
  readonly rule?: TableLine;
}

/** The header that begins at `at`. A title above a header is no part of it. */
export function headerAt(lines: readonly TableLine[], at: number): Header | undefined {
  const block = lines.slice(at, at + MAX_HEADER_LINES + 1);
  const ruleAt = block.findIndex((line) => !mayBeHeader(line, true));
  const [first] = block;
  if (!first || ruleAt === 0) return undefined;
  const rule = block[ruleAt]?.kind === 'rule' ? block[ruleAt] : undefined;
  const aboveRule = block.slice(0, ruleAt);
  // The last rows of a short table may stand above a rule too.
  if (rule && aboveRule.slice(1).every((line) => mayBeHeader(line) || !beginsWithFigure(line))) {
    return isTitle(first, aboveRule.slice(1)) ? undefined : { lines: aboveRule, rule };
  }
  if (!mayBeHeader(first)) return undefined;
  const further = block.slice(1, MAX_HEADER_LINES);
  const end = further.findIndex((line, index) => !continuesHeader(line, lines[at + index + 2], further[index + 2]));
  const names = block.slice(0, end === -1 ? 1 : end + 1);
  return isTitle(first, names.slice(1)) ? undefined : { lines: names };
}

function beginsWithFigure({ words }: TableLine): boolean {
  return /\d/.test(words[0]?.text ?? '');
}

/** A title names groups of columns, or is one run of words that keeps to none of the columns below it. */
function isTitle(line: TableLine, below: readonly TableLine[]): boolean {
  if (below.length > 0 && (line.kind === 'label' || GROUP_NAME.test(line.text))) return true;
  if (below.length === 0 || isPadded(line)) return false;
  const names = below.flatMap(({ words }) => words);
  const [phrase] = phrasesOf(line.words);
  const covered = below.map(({ words }) => phrasesOf(words).filter((name) => phrase && overlaps(name, phrase)).length);
  const isAtMargin = (phrase?.start ?? 0) <= Math.min(...names.map(({ start }) => start));
  const isAligned = countAligned(line.words, names) === line.words.length;
  if (isAtMargin) return !isAligned || line.words.length < 2;
  return !isAligned && Math.max(...covered) > 1;
}

/** With no rule to end the header, a further line of it is known by words that stand above figures. */
function continuesHeader(line: TableLine, ...below: (TableLine | undefined)[]): boolean {
  if (!mayBeHeader(line) || line.words.some(({ text }) => cellKindOf(text) !== 'word')) return false;
  const row = below.find((next) => next?.kind === 'text' && !mayBeHeader(next));
  const figures = row?.words.filter(({ text }) => /\d/.test(text)) ?? [];
  const phrases = phrasesOf(line.words);
  const aboveFigures = phrases.filter((phrase) => figures.some((figure) => overlaps(figure, phrase))).length;
  const isIndented = (line.words[0]?.start ?? 0) > (row?.words[0]?.end ?? 0);
  return isIndented ? aboveFigures >= phrases.length / 2 : aboveFigures >= Math.max(2, phrases.length * 0.6);
}

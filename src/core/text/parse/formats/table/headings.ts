import {
  countAligned,
  groupWords,
  nearestIndex,
  overlaps,
  phrasesOf,
  sharesEdge,
  spanOverBoth,
  type WordSpan,
} from './words.js';

type LineWords = readonly WordSpan[];

/** A column's name and its place. */
export interface Heading extends WordSpan {
  /** The dashes under it, where the rule is broken between the columns. */
  readonly underline?: WordSpan;
}

/** Names of two words that the rows often cannot settle, since their values have spaces or stand off to one side. */
const TWO_WORD_NAME =
  /^(?:(?:local|foreign|peer|remote|mac|ip|ipv[46]|hardware) address|(?:port|device|neighbor|router) id$|(?:up|dead|up\/down) time$|nbrs f\/c|last up\/dwn|next hop|program name|mounted on)/i;
/** Names that are whole in one word, however close the next one stands: MsgRcvd, Recv-Q, Up/Down. */
const ONE_WORD_NAME = /^(?:[A-Z][a-z]+(?:[A-Z][a-z]+)+|\w+-Q|Up\/Do?wn|Metric|Weight|\w+:Port)$/;
/** `ss` prints its last two names with one space between them, or with none. */
const SS_PROCESS = /^(?<peer>Address:Port)(?<process>Process)$/;
const FREE_TEXT_NAME = /desc|name|comment|command|cmd|message|reason|info|title|path|value|version/i;
/** Such as `*>` before a route. */
const ROW_MARKER = /^\D{1,5}$/;

/** The columns of a header of one or more lines. `rule` holds the runs of dashes below it. */
export function findHeadings(header: readonly LineWords[], rule: LineWords, rows: readonly LineWords[]): Heading[] {
  const lines = header.map((words) => words.flatMap(splitGluedNames));
  const steady = bestAligned(lines.flat(), rows);
  const grouped = lines.map((words) => groupWords(words, (name, word) => isOneName(name, word, steady)));
  const mostPhrases = Math.max(...lines.map((words) => phrasesOf(words).length));
  const isUnderlined = rule.length > 1 && rule.length >= mostPhrases;
  const places = isUnderlined ? rule : placesOf(grouped);
  const headings = nameEach(places, isUnderlined || lines.length > 1 ? lines : grouped, isUnderlined).filter(
    (heading) => heading.text !== '' || rows.some((row) => row.some((word) => overlaps(word, heading))),
  );
  return [...unnamedFirst(headings, rows), ...headings, ...unnamedLast(headings, steady)];
}

function splitGluedNames(word: WordSpan): WordSpan[] {
  const { peer, process } = SS_PROCESS.exec(word.text)?.groups ?? {};
  if (!peer || !process) return [word];
  const cut = word.start + peer.length;
  return [
    { text: peer, start: word.start, end: cut },
    { text: process, start: cut, end: word.end },
  ];
}

/** A long value pushes the rest of its row aside, and such a row says nothing about where the columns are. */
function bestAligned(header: LineWords, rows: readonly LineWords[]): LineWords[] {
  const counts = rows.map((row) => countAligned(header, row));
  const best = Math.max(...counts);
  return rows.filter((_, index) => (counts[index] ?? 0) >= best * 0.7);
}

/** Two words a space apart name one column, unless the rows have a value of its own under each. */
function isOneName(name: WordSpan, word: WordSpan, rows: readonly LineWords[]): boolean {
  if (isKnownName(name, word)) return true;
  if (word.start - name.end !== 1 || ONE_WORD_NAME.test(lastWordOf(name))) return false;
  // A number may end one place to the right of its name.
  const [leftArea, rightArea] = [
    { ...name, end: word.start },
    { ...word, end: word.end + 1 },
  ];
  let [across, apart, aligned] = [0, 0, 0];
  for (const row of rows) {
    const [left, further] = row.filter((cell) => overlaps(cell, leftArea)).reverse();
    const right = row.find((cell) => overlaps(cell, rightArea));
    if (left && left === right) across++;
    else if (left && right && (right.start - left.end > 1 || (sharesEdge(right, word) && !further))) apart++;
    else if (left && right?.start === word.start) aligned++;
    else if (left?.end === word.start && right && /^\d/.test(left.text)) apart++;
    else if (right && !left && right.start === word.start && rows.some((other) => endsBefore(other, name))) apart++;
    else if (left && left.end > name.end) across++;
  }
  // One word of a list may stand under a name by chance, but not in every row.
  return apart <= across && !(aligned > 1 && aligned === rows.length);
}

function lastWordOf({ text }: WordSpan): string {
  return text.slice(text.lastIndexOf(' ') + 1);
}

function isKnownName(name: WordSpan, word: WordSpan): boolean {
  return word.start - name.end === 1 && TWO_WORD_NAME.test(`${lastWordOf(name)} ${word.text}`);
}

/** The names where the rows do not keep to the columns, and so can tell nothing: each word, or a well-known pair. */
export function namesByWord(words: LineWords): WordSpan[] {
  return groupWords(words, isKnownName);
}

function endsBefore(row: LineWords, name: WordSpan): boolean {
  return row.some((cell) => overlaps(cell, name) && cell.end <= name.end);
}

/** The line with the most names gives the places. Another line adds those that are not above or below any of them. */
function placesOf(lines: readonly LineWords[]): WordSpan[] {
  const places: WordSpan[] = [];
  for (const names of lines.toReversed().toSorted((a, b) => b.length - a.length)) {
    places.push(...names.filter((name) => !places.some((place) => overlaps(place, name))));
  }
  return places.sort((a, b) => a.start - b.start);
}

function nameEach(places: LineWords, lines: readonly LineWords[], isUnderlined: boolean): Heading[] {
  const parts = places.map((): WordSpan[] => []);
  for (const word of lines.flat()) parts[nearestIndex(places, word)]?.push(word);
  return places.map((place, index) => {
    const words = parts[index] ?? [];
    return { ...place, text: words.map(({ text }) => text).join(' '), underline: isUnderlined ? place : undefined };
  });
}

/** As in the output of `free`, the rows' labels may have no name above them. */
function unnamedFirst([first]: readonly Heading[], rows: readonly LineWords[]): Heading[] {
  const labels = rows.flatMap((row) => {
    const before = row.filter(({ end }) => first && end <= first.start);
    const value = row[before.length];
    if (!first || before.length === 0 || !value || !overlaps(value, first)) return [];
    const label = before.reduce(spanOverBoth);
    return value.start > label.end + 1 || ROW_MARKER.test(label.text) ? [label] : [];
  });
  return labels.slice(0, 1).map((label) => ({ ...label, text: '' }));
}

/** As in the output of an older `ss -p`, free text may follow the last column, with no name above it. */
function unnamedLast(headings: readonly Heading[], rows: readonly LineWords[]): Heading[] {
  const last = headings.at(-1);
  if (!last || FREE_TEXT_NAME.test(last.text)) return [];
  const tails = rows.flatMap((row) => {
    const phrases = phrasesOf(row);
    const index = phrases.findIndex(({ start }) => start > last.end);
    const [before, tail] = [phrases[index - 1], phrases[index]];
    return before && tail && overlaps(before, last) && tail.start - before.end > 2 ? [tail] : [];
  });
  const start = Math.min(...tails.map((tail) => tail.start));
  return tails.length > 0 ? [{ text: '', start, end: start + 1 }] : [];
}

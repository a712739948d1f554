const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The encoding that a byte-order mark names. */
export function markedEncodingOf(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** UTF-16 or UTF-32, by the mark or else by where the zero bytes of ASCII characters fall. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const marked = markedEncodingOf(head);
  if (marked === 'utf-8') return undefined;
  if (marked || !head.includes(0)) return marked;
  let [little, big] = [0, 0];
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at] !== 0 && head[at + 1] === 0) little++;
    if (head[at] === 0 && head[at + 1] !== 0) big++;
  }
  // A log has ASCII in it whatever its language: digits, spaces and line ends.
  const enough = Math.max(2, head.length / 20);
  if (little >= enough && little > big * 4) return 'utf-16le';
  return big >= enough && big > little * 4 ? 'utf-16be' : undefined;
}

import { distance } from 'fastest-levenshtein';

/** The candidate that `word` is a slip of the fingers for, if there is one. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  const allowed = typed.length > 5 ? 2 : 1;
  const scored = candidates.map((candidate) => ({ candidate, slips: slips(typed, candidate.toLowerCase()) }));
  return scored.filter(({ slips }) => slips <= allowed).sort((a, b) => a.slips - b.slips)[0]?.candidate;
}

/** Two swapped letters are one slip, though they are two edits. */
function slips(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join('') === [...b].sort().join('') ? 1 : edits;
}

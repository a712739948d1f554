import { characterSet, includes, LETTERS } from '../extract/characters.js';
import { detachText } from '../extract/values.js';
import { COMMON_WORDS } from './common-words.js';
import type { Sensitive, SensitiveKind } from './sensitive.js';

/** Names past this many are still replaced where the text declares them. */
export const MAX_KNOWN_WORDS = 100_000;
const MAX_LENGTH = 64;
const FILTER_SIZE = 2 ** 20;

/** A run of letters and digits. A word is one or more of them, with the marks between. */
const RUN_MEMBERS = characterSet(`a-zA-Z0-9${LETTERS}`);
/** `r1` is a name, but two letters alone are too often something else. */
const DISTINCTIVE_NAME = /^(?=.*\p{L})(?:.{3,}|\p{L}\d)$/u;
/** A secret that is a short plain word, such as "cisco", is replaced only where it is the secret. */
const DISTINCTIVE_SECRET = /^(?=.*\p{L})(?:.{9,}|(?=.*\P{L}|.+\p{Ll}\p{Lu}).{6,})$/u;
// web1.example.com, lee@example.com, CORP\lee
const SHORT_NAME = { name: /^[^.]+/, user: /[^\\@]+(?=@|$)/ };

interface Known {
  readonly kind: SensitiveKind;
  readonly value: string;
}

/** The names and secrets that a text has declared, so that they can be found wherever else they stand. */
export class KnownWords {
  /** Whether a word was not learned because of the cap. */
  isFull = false;
  /** By a word in lower case. `null` marks the first runs of a longer word. */
  private readonly words = new Map<string, Known | null>();
  /** By the hash of a word's first run. With it, most runs of the text need no string and no look-up. */
  private readonly filter = new Uint8Array(FILTER_SIZE);
  private count = 0;

  learn({ kind, value }: Sensitive): void {
    if (kind === 'secret' && DISTINCTIVE_SECRET.test(value)) this.add(value.toLowerCase(), kind, value);
    if ((kind !== 'name' && kind !== 'user') || this.words.get(value)) return;
    for (const word of [value, SHORT_NAME[kind].exec(value)?.[0] ?? '']) {
      if (DISTINCTIVE_NAME.test(word)) this.add(word, kind, word);
    }
  }

  /** A word counts between any marks: `core1` is in `to_core1-eth0`, but not in `core10`. */
  findIn(text: string): Sensitive[] {
    const found: Sensitive[] = [];
    for (let start = 0; start < text.length && this.count > 0; start++) {
      if (!isInRun(text.charCodeAt(start))) continue;
      const end = runEndIn(text, start);
      const longest = this.filter[hashOfRun(text, start, end)] ? this.longestAt(text, start, end) : undefined;
      if (longest) found.push(longest);
      start = longest?.end ?? end;
    }
    return found;
  }

  private longestAt(text: string, start: number, firstRunEnd: number): Sensitive | undefined {
    let longest: Sensitive | undefined;
    for (let end = firstRunEnd; end - start <= MAX_LENGTH; end = nextRunEnd(text, end)) {
      const known = this.words.get(text.slice(start, end).toLowerCase());
      if (known === undefined) break;
      if (known) longest = { kind: known.kind, value: known.value, start, end };
    }
    return longest;
  }

  private add(word: string, kind: SensitiveKind, value: string): void {
    if (word.length > MAX_LENGTH || this.words.get(word) || COMMON_WORDS.has(word)) return;
    if (!isInRun(word.charCodeAt(0)) || !isInRun(word.charCodeAt(word.length - 1))) return;
    this.isFull ||= this.count === MAX_KNOWN_WORDS;
    if (this.isFull) return;
    this.count++;
    const own = detachText(word);
    this.filter[hashOfRun(own, 0, runEndIn(own, 0))] = 1;
    for (let end = runEndIn(own, 0); end < own.length; end = nextRunEnd(own, end)) {
      if (!this.words.has(own.slice(0, end))) this.words.set(own.slice(0, end), null);
    }
    this.words.set(own, { kind, value: detachText(value) });
  }
}

function isInRun(unit: number): boolean {
  return includes(RUN_MEMBERS, unit);
}

function runEndIn(text: string, start: number): number {
  let end = start;
  while (end < text.length && isInRun(text.charCodeAt(end))) end++;
  return end;
}

/** The end of the next run, or a place that is too far for any word if no run follows soon. */
function nextRunEnd(text: string, from: number): number {
  const limit = Math.min(text.length, from + MAX_LENGTH);
  let start = from;
  while (start < limit && !isInRun(text.charCodeAt(start))) start++;
  return start < limit ? runEndIn(text, start) : Number.POSITIVE_INFINITY;
}

/** The same in any letter case: beyond ASCII, only the length of a run counts. */
function hashOfRun(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (Math.min(text.charCodeAt(at), 0x80) | 0x20)) | 0;
  return hash & (FILTER_SIZE - 1);
}

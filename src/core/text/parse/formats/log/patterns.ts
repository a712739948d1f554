import type { Level } from './levels.js';
import { Template } from './template.js';
import { shapeOf } from './variables.js';

export const MAX_PATTERNS = 5000;
/** So many of them are kept for errors and warnings, which routine messages must not crowd out. */
const KEPT_FOR_PROBLEMS = 1000;
const MAX_REMEMBERED_SHAPES = 20_000;
/** A new shape is compared with this many patterns at most, so that the time for a line has a limit. */
const MAX_COMPARED = 64;
/** So many different words in one place make it a value. Fewer are more often states, such as "read" and "write". */
const MIN_VARIANTS = 4;
/** "Starting", "Paused" and "LOOKING" tell what happened, however many of them there are. */
const EVENT_WORD = /\w{3}(?:ed|ing)$|^[A-Z_]+$/;

export class Pattern {
  /** Given when the first row names the pattern. From then on it is never merged into another. */
  id: number | undefined;
  private mergedInto: Pattern | undefined;

  constructor(
    readonly template: Template,
    readonly level: Level | null,
  ) {}

  /** The pattern that this one has become part of, or itself. */
  get current(): Pattern {
    let pattern: Pattern = this;
    while (pattern.mergedInto) pattern = pattern.mergedInto;
    return pattern;
  }

  absorb(other: Pattern): void {
    this.template.widen(other.template);
    other.mergedInto = this;
  }
}

/**
 * Groups messages into patterns in one pass, after Drain (He et al., ICWS 2017): values are masked by their look, and
 * a message is compared only with the patterns of the same length and start. Unlike Drain it has no threshold to set.
 */
export class PatternFinder {
  private readonly byShape = new Map<string, Pattern>();
  private readonly groups = new Map<string, Pattern[]>();
  private size = 0;

  /** `undefined` if the message needs a new pattern and there is no room for one. */
  patternOf({
    message,
    level,
    isError,
  }: {
    message: string;
    level: Level | null;
    isError: boolean;
  }): Pattern | undefined {
    const key = `${level} ${shapeOf(message)}`;
    const known = this.byShape.get(key);
    if (known) return known.current;
    const limit = isError || level === 'warning' ? MAX_PATTERNS : MAX_PATTERNS - KEPT_FOR_PROBLEMS;
    const pattern = this.place(new Pattern(new Template(key.slice(key.indexOf(' ') + 1)), level), limit);
    if (this.byShape.size === MAX_REMEMBERED_SHAPES) this.byShape.clear();
    if (pattern) this.byShape.set(key, pattern);
    return pattern;
  }

  private place(pattern: Pattern, limit: number): Pattern | undefined {
    const keys = groupKeysOf(pattern);
    const candidates = this.candidatesIn(keys);
    const [first, ...others] = findMatches(pattern, candidates);
    if (!first) return this.size < limit ? this.add(pattern, keys) : undefined;
    const kept = others.find(({ id }) => id !== undefined && first.id === undefined) ?? first;
    kept.absorb(pattern);
    for (const other of [first, ...others]) this.merge(kept, other);
    // The wider template may now cover patterns that it did not match before.
    for (const other of candidates) if (kept.template.compare(other.template) === 'same') this.merge(kept, other);
    return kept;
  }

  private merge(kept: Pattern, other: Pattern): void {
    if (other === kept || other.id !== undefined || other.current !== other) return;
    kept.absorb(other);
    this.size--;
  }

  private add(pattern: Pattern, keys: readonly string[]): Pattern {
    this.size++;
    for (const key of keys) {
      const group = this.groups.get(key) ?? [];
      this.groups.set(key, [...group.slice(1 - MAX_COMPARED), pattern]);
    }
    return pattern;
  }

  private candidatesIn(keys: readonly string[]): Pattern[] {
    const candidates = new Set<Pattern>();
    for (const key of keys) for (const pattern of this.groups.get(key) ?? []) candidates.add(pattern.current);
    return [...candidates];
  }
}

/** One key for each of the first two words, because either of them may be the value. */
function groupKeysOf({ level, template: { punctuation, words } }: Pattern): string[] {
  return [`${level} ${punctuation} 1 ${words[0]}`, `${level} ${punctuation} 2 ${words[1]}`];
}

/** The candidates that the pattern belongs with. */
function findMatches({ template }: Pattern, candidates: readonly Pattern[]): Pattern[] {
  const same: Pattern[] = [];
  const variants: Pattern[][] = [];
  for (const candidate of candidates) {
    const result = candidate.template.compare(template);
    if (result === 'same') same.push(candidate);
    else if (result !== 'different' && ![template, candidate.template].some((one) => isEventAt(one, result))) {
      variants[result] ??= [];
      variants[result].push(candidate);
    }
  }
  return same.length > 0 ? same : (variants.find((others) => others?.length >= MIN_VARIANTS - 1) ?? []);
}

function isEventAt({ words }: Template, index: number): boolean {
  return EVENT_WORD.test(words[index] ?? '');
}

import { detachText } from '../extract/values.js';
import type { AddressShuffler } from './address-shuffler.js';
import { SENSITIVE_KINDS, type Sensitive, type SensitiveKind } from './sensitive.js';

/** Past this many distinct values, new ones are still hidden, but under a placeholder with no number. */
export const MAX_NUMBERED = 500_000;
/** A value may be long, so their characters have a cap too. */
const MAX_REMEMBERED_CHARACTERS = 32_000_000;

export type PlaceholderCounts = {
  /** How many stretches of text were replaced. */
  replaced: number;
  /** How many different placeholders stand in for them. */
  distinct: number;
  /** How many of the replacements have no number, because they came after the cap. */
  unnumbered: number;
  /** `distinct` for each kind. */
  kinds: Record<SensitiveKind, number>;
};

// s192-168-7-31
const OTHER_SEPARATOR = /^\d+(?<separator>[-_])\d/;

/** Gives each value its replacement, the same one every time. */
export class Placeholders {
  readonly counts: PlaceholderCounts = {
    replaced: 0,
    distinct: 0,
    unnumbered: 0,
    kinds: Object.fromEntries(SENSITIVE_KINDS.map((kind) => [kind, 0])) as PlaceholderCounts['kinds'],
  };
  private readonly given = new Map(SENSITIVE_KINDS.map((kind) => [kind, new Map<string, string>()]));
  private characters = 0;

  /** With a shuffler, an address is replaced by another address. */
  constructor(private readonly shuffler?: AddressShuffler) {}

  /** `written` is the stretch as it stands in the text. */
  replacementFor({ kind, value }: Sensitive, written: string): string {
    this.counts.replaced++;
    const shuffler = kind === 'ipv4' || kind === 'ipv6' ? this.shuffler : undefined;
    const replacement = this.given.get(kind)?.get(value) ?? this.newReplacement(kind, value, shuffler);
    const separator = shuffler && OTHER_SEPARATOR.exec(written)?.groups?.separator;
    return separator ? replacement.replaceAll('.', separator) : replacement;
  }

  private newReplacement(kind: SensitiveKind, value: string, shuffler?: AddressShuffler): string {
    const { counts } = this;
    const address = shuffler?.shuffle(value);
    if (counts.distinct >= MAX_NUMBERED || this.characters >= MAX_REMEMBERED_CHARACTERS) {
      if (!address) counts.unnumbered++;
      return address ?? `[${kind}]`;
    }
    counts.distinct++;
    counts.kinds[kind]++;
    const replacement = address ?? `[${kind}-${counts.kinds[kind]}]`;
    this.given.get(kind)?.set(detachText(value), replacement);
    this.characters += value.length;
    return replacement;
  }
}

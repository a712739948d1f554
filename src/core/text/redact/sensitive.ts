import type { PlainText } from '../extract/escapes.js';

/** What `redact` replaces. A kind is also the first word of its placeholders, as in `[secret-1]`. */
export const SENSITIVE_KINDS = [
  'secret',
  'name',
  'user',
  'login',
  'location',
  'contact',
  'ipv4',
  'ipv6',
  'mac',
  'id',
  'host',
  'email',
] as const;

export type SensitiveKind = (typeof SENSITIVE_KINDS)[number];

/** A stretch of a window that must be replaced. */
export interface Sensitive {
  readonly kind: SensitiveKind;
  /** In canonical form. Equal values of one kind get one placeholder. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
  /** Only spelt like its kind, so that another finding of the same stretch goes first. */
  readonly isLookalike?: boolean;
}

/** The stretch of a text as a finding. Names are the same in any letter case. */
export function sensitiveIn(text: string, kind: SensitiveKind, start: number, end: number): Sensitive {
  const written = text.slice(start, end);
  return { kind, value: kind === 'name' || kind === 'user' ? written.toLowerCase() : written, start, end };
}

export function shifted(found: Sensitive, offset: number): Sensitive {
  return { ...found, start: found.start + offset, end: found.end + offset };
}

/** A finding in a text whose escapes were undone, at its place in the text as it was written. */
export function atWrittenPlace(found: Sensitive, plain: PlainText): Sensitive {
  return { ...found, start: plain.writtenStart(found.start), end: plain.writtenEnd(found.end) };
}

/** Of two findings for one stretch, the lower wins: a password may look like an address, and a user like a mailbox. */
function rankOf({ kind, isLookalike }: Sensitive): number {
  if (kind === 'secret') return 0;
  if (isLookalike) return 3;
  return kind === 'name' || kind === 'user' || kind === 'contact' || kind === 'location' ? 2 : 1;
}

/** In order. One that lies inside another is dropped, and one that reaches beyond another begins where that ends. */
export function withoutOverlaps(found: Sensitive[]): Sensitive[] {
  const separate: Sensitive[] = [];
  let done = 0;
  for (const one of found.sort((a, b) => a.start - b.start || b.end - a.end || rankOf(a) - rankOf(b))) {
    if (one.end <= done) continue;
    separate.push(one.start < done ? { ...one, start: done } : one);
    done = one.end;
  }
  return separate;
}

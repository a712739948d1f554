import { matchAt } from '../../../../sticky-patterns.js';
import type { TimeStamp } from '../../common/time-stamps.js';
import { type Level, levelOfSeverity, levelOfWord } from './levels.js';
import type { Prefix } from './prefixes.js';

/** Whether an entry with no time still has a prefix that only a log has. */
export function isMarked({ program, level, pid }: Pick<Entry, 'program' | 'level' | 'pid'>): boolean {
  return program !== null && (level !== null || pid !== null);
}

/** A line of a log while its prefix is taken off. What is still unread is the message. */
export class Entry {
  host: string | null = null;
  program: string | null = null;
  /** A name in the prefix that may as well be a thread's. It stands in where no program is named. */
  otherName: string | null = null;
  pid: number | null = null;
  level: Level | null = null;
  /** Whether the prefix is known to be complete. */
  isPrefixRead = false;
  /** Where the message begins. */
  at: number;

  constructor(
    readonly text: string,
    readonly stamp?: TimeStamp,
    /** How many prefixes with a time of their own stand before this text. */
    readonly depth = 0,
  ) {
    this.at = stamp?.end ?? 0;
  }

  get message(): string {
    return this.text.slice(this.at).trimStart();
  }

  /** What the sticky pattern matches at the start of the message. */
  peek(pattern: RegExp): RegExpExecArray | null {
    return matchAt(pattern, this.text, this.at);
  }

  /** Takes off what the sticky pattern matches, and keeps its named groups. A field that is set stays. */
  take(pattern: RegExp): boolean {
    const found = this.peek(pattern);
    if (!found) return false;
    const { host, program, pid, level, severity } = found.groups ?? {};
    this.at += found[0].length;
    this.host ??= host || null;
    this.program ??= program || null;
    this.pid ??= pid ? Number(pid) : null;
    this.level = (severity ? levelOfSeverity(Number(severity)) : levelOfWord(level)) ?? this.level;
    return true;
  }

  takeOneOf(prefixes: readonly Prefix[]): boolean {
    return prefixes.some(({ pattern }) => this.take(pattern));
  }
}

import { readSyslogTag, type SyslogLine, severityOfPriority } from '../../common/syslog.js';
import { findTimeStamp, type TimeStamp } from '../../common/time-stamps.js';
import { Entry } from './entry.js';
import { levelOfSeverity, levelOfWord } from './levels.js';
import { KNOWN_PREFIXES, LEARNED_PREFIXES, type Prefix, UNTIMED_PREFIXES } from './prefixes.js';
import { readStructuredLine } from './structured.js';
import { findLevel, takeUnknownPrefix } from './unknown-prefix.js';

/** A colour code that syslog, JSON or a pager has spelt out: `#033[31m`. */
const SPELT_COLOUR = /(?:#033|\\x1[bB]|\\u001[bB]|\\033|\^\[|ESC)\[[\d;]{0,20}m/g;
/** Compose writes `web-1  | `, and kubectl `[pod/web-1/app] `. */
const CONTAINER = /^(?:(?<service>[a-zA-Z][\w.-]{0,80}) +\| |\[pod\/(?<pod>[\w.-]+)\/[\w.-]+\] )/;
/** A container runtime writes this after its own stamp. */
const CONTAINER_STREAM = / std(?:out|err) [FP](?: |$)/y;
/** Most messages have no digit in their first few characters, which spares the search for a second stamp. */
const MAY_BEGIN_WITH_STAMP = /^.{0,8}\d/;
const MAX_INNER_PREFIXES = 2;
const BEFORE_SECOND_STAMP = /^[\s[|]*$/;
// the "we saw" of "we saw it at 2025-03-04 10:15:01"
const TWO_WORDS = /(?:^|\s)\p{L}\p{Ll}*[,.]? \p{Ll}+(?=[,:]?\s)/u;
// the end of "Active: failed since"
const PREPOSITION_AT_END = /\s(?:since|until|at|on) (?:[A-Z][a-z]{2} )?$/;
const MAX_FIELDS_BEFORE_STAMP = 6;
/** Before a bare time of day there is at most a level, a sequence number or a name in brackets. */
const BEFORE_CLOCK = /^\s*(?:[A-Z]{3,8} +|\d+: |\[[^\]]{1,40}\] ?)?[[(*]?$/;
// the W of CUPS' "W [04/Mar/2025:10:15:01 +0100]"
const LEVEL_LETTER = /^(?<letter>[DIWE]) \[?$/;
// 192.0.2.7 - -
const FIRST_ADDRESS = /^\s*(?<host>\d+\.\d+\.\d+\.\d+)[\s:]/;
/** After a stamp of syslog's own shape, the first word is the host even where no program follows. */
const HOST = / (?<host>[\w.-]*[a-z\d]) (?=\S)/y;
const HOST_LIKE = /[\d.-]/;
// 2025-03-04T10:15:01+01:00, as rsyslog writes it
const NUMERIC_ZONE = /T.*[+-]\d\d:?\d\d$/;

const LEARNED_SHARE = 0.9;
const MAX_LEARNED_PREFIXES = 3;

/** Takes the prefix off a line. The entry has no `stamp` if the line has no time near its start. */
export function readEntry(written: string, learned: readonly Prefix[] = []): Entry {
  const line = written.replace(SPELT_COLOUR, '');
  const container = CONTAINER.exec(line);
  const isContainer = container && levelOfWord(container.groups?.service) === null;
  const entry = readPrefix(isContainer ? line.slice(container[0].length) : line);
  if (isContainer) entry.host ??= container.groups?.service ?? container.groups?.pod ?? null;
  if (entry.stamp && !entry.isPrefixRead) for (const { pattern } of learned) entry.take(pattern);
  entry.program ??= entry.otherName;
  return entry;
}

/** The doubtful prefixes that nearly all of these lines have, in the order in which they stand. */
export function learnPrefixes(lines: readonly string[]): Prefix[] {
  const entries = lines.map((line) => readEntry(line)).filter(({ stamp, isPrefixRead }) => stamp && !isPrefixRead);
  const learned: Prefix[] = [];
  while (learned.length < MAX_LEARNED_PREFIXES) {
    const next = LEARNED_PREFIXES.find((prefix) => !learned.includes(prefix) && isSharedBy(entries, prefix));
    if (!next) break;
    learned.push(next);
    for (const entry of entries) entry.take(next.pattern);
    // A row has room for one name, so a second one stays in the message.
    if (next.pattern.source.includes('<program>')) break;
  }
  return learned;
}

/** If the same word always follows, as in "3 retries left", the prefix is the start of one repeated message. */
function isSharedBy(entries: readonly Entry[], { pattern }: Prefix): boolean {
  const nextWords = entries.flatMap((entry) => {
    const length = entry.peek(pattern)?.[0].length;
    return length === undefined ? [] : entry.text.slice(entry.at + length).split(' ', 1);
  });
  return nextWords.length >= LEARNED_SHARE * entries.length && new Set(nextWords).size > 1;
}

function readPrefix(text: string): Entry {
  const structured = readStructuredLine(text);
  if (structured) return structured;
  const stamp = findTimeStamp(text);
  const entry = new Entry(text, stamp && isAtStart(stamp, text) ? stamp : undefined);
  if (entry.stamp) takeStampedPrefix(entry, entry.stamp);
  else takeBarePrefix(entry);
  entry.level ??= levelOfSeverity(severityOfPriority(text));
  return entry;
}

/** A time in a sentence, or in a late column of a table, does not begin an entry. */
function isAtStart({ start, shape }: TimeStamp, text: string): boolean {
  if (start === 0) return true;
  const before = text.slice(0, start);
  if (shape.name.endsWith('clock') && shape.isWeak) return BEFORE_CLOCK.test(before);
  if (PREPOSITION_AT_END.test(before)) return false;
  if (before.trim().split(/\s+/).length > MAX_FIELDS_BEFORE_STAMP) return false;
  return /^\d/.test(before) || !TWO_WORDS.test(before);
}

function takeStampedPrefix(entry: Entry, stamp: TimeStamp): void {
  const { text } = entry;
  if (stamp.shape.name === 'klog') entry.level = levelOfWord(stamp.text[0]);
  else if (stamp.start > 1) readBeforeStamp(entry, text.slice(0, stamp.start));
  entry.isPrefixRead = entry.takeOneOf(KNOWN_PREFIXES);
  if (entry.isPrefixRead) return;
  const syslog = readSyslogTag(text, stamp);
  if (syslog && isSyslog(syslog, stamp)) {
    takeSyslogTag(entry, syslog);
    return;
  }
  if (stamp.shape.name === 'syslog' && findLevel(entry)?.fields.length !== 0) entry.take(HOST);
  entry.take(CONTAINER_STREAM);
  if (takeSecondPrefix(entry)) return;
  // The kernel's "[12.000000] eth0: link is down" is all message.
  entry.isPrefixRead = stamp.shape.name === 'uptime';
  if (entry.isPrefixRead) entry.at++;
  else takeUnknownPrefix(entry);
}

function readBeforeStamp(entry: Entry, before: string): void {
  entry.level =
    findLevel({ text: `${before} `, at: 0 })?.level ?? levelOfWord(LEVEL_LETTER.exec(before)?.groups?.letter);
  entry.host = FIRST_ADDRESS.exec(before)?.groups?.host ?? null;
}

/** "10:15:01 connection failed: no route" has the shape of a host and a program too. */
function isSyslog({ host, program, pid, severity }: SyslogLine, { shape, text }: TimeStamp): boolean {
  if (levelOfWord(host ?? program ?? undefined)) return false;
  if (pid !== null || severity !== null || shape.name.endsWith('syslog') || program === 'kernel') return true;
  return host !== null && !levelOfWord(program ?? undefined) && (HOST_LIKE.test(host) || NUMERIC_ZONE.test(text));
}

function takeSyslogTag(entry: Entry, { host, program, pid, severity, message }: SyslogLine): void {
  entry.host = host ?? entry.host;
  entry.program = program;
  entry.pid = pid;
  entry.at = entry.text.length - message.length;
  entry.isPrefixRead = true;
  entry.level ??= levelOfSeverity(severity);
  if (!takeSecondPrefix(entry)) entry.level = findLevel(entry)?.level ?? levelOfWord(program ?? '') ?? entry.level;
}

/** A program that runs under the journal or in a container often writes a whole prefix of its own. */
function takeSecondPrefix(entry: Entry): boolean {
  const { message } = entry;
  const stamp =
    entry.depth < MAX_INNER_PREFIXES && MAY_BEGIN_WITH_STAMP.test(message) ? findTimeStamp(message) : undefined;
  if (!stamp || !BEFORE_SECOND_STAMP.test(message.slice(0, stamp.start)) || stamp.shape.name === 'epoch') return false;
  if (stamp.end === message.length) return false;
  const inner = new Entry(message, stamp, entry.depth + 1);
  takeStampedPrefix(inner, stamp);
  entry.at = entry.text.length - inner.message.length;
  entry.level = inner.level ?? entry.level;
  entry.program ??= inner.program;
  entry.isPrefixRead = true;
  return true;
}

/** A line with no time is left whole, unless it has a known prefix, names a process or begins with a level. */
function takeBarePrefix(entry: Entry): void {
  if (entry.takeOneOf(UNTIMED_PREFIXES)) return;
  const syslog = readSyslogTag(entry.text, undefined);
  if (syslog && syslog.pid !== null) takeSyslogTag(entry, syslog);
  else if (findLevel(entry)?.fields.length === 0) takeUnknownPrefix(entry);
}

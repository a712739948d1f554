import { isAt, matchAt } from '../../../../sticky-patterns.js';
import type { Entry } from './entry.js';
import { type Level, levelOfWord } from './levels.js';

interface FoundLevel {
  readonly level: Level;
  readonly end: number;
  /** The words and brackets before it. */
  readonly fields: readonly string[];
}

const MAX_FIELDS_BEFORE_LEVEL = 8;
const MAX_FIELDS_AFTER_LEVEL = 8;

// [QuorumPeer[myid=3]/main]
const BRACKETS = String.raw`\[(?:[^[\]]|\[[^[\]]{0,80}\]){0,240}\]`;
// org.example.Billing, shop::db or server/main.go:41
const LOGGER = String.raw`(?<program>[A-Za-z_][\w$-]{0,60}(?:(?:[./]|::)[A-Za-z_][\w$-]{0,60}){1,12})(?::\d+|:[\w.<>]+:\d+)?`;
const FIELD = new RegExp(
  String.raw`(?:[\s|:,;\]]|-+(?=[\s[]))*(?<field>${BRACKETS}|\([^()]{0,120}\)|[^\s[\]()|:,]+)`,
  'y',
);
// WARN, [warn], [main/WARN], <warn>, local.WARN or level=warn
const LEVEL_FIELD =
  /^(?<opening>(?:[[(<] *)?(?:[\w #-]{1,40}[:/.]|(?:level|lvl|severity)="?)?)(?<word>[A-Za-z]{1,13})"? *[\])>]?$/;
/** What follows a level but does not follow the first word of a sentence. */
const AFTER_LEVEL = /[:|\t\]]| [-|[ ]/y;
const NEVER_BEGINS_SENTENCE = /^(?:info|debug|notice|warn|err|crit)$/;
const WORD = /^[A-Za-z][a-z]*$/;
const NAME = /^\[?(?<name>[A-Za-z_][\w$]*(?:(?:[.-]|::)[A-Za-z_][\w$]*)*)\]?$/;
const PID = /^\[?(?:pid[ :=])?(?<pid>\d{1,7})\]?$/;
const IPV4 = /\d+\.\d+\.\d+\.\d/;
// [client 192.0.2.1:4001], [user=ann] or [instance: web1]
const DATA_FIELD = /\d+\.\d+\.\d+\.\d|^\[[a-z_ ]+(?:=|:[ a-z]|(?<=client) )/;

const SEPARATOR = /(?:[\s|:,;\]]|-{1,3}(?=\s))*/y;
const BRACKETED = new RegExp(String.raw`${BRACKETS}|\([\w.#-]{1,60}\)(?= )|<\d+\.\d+\.\d+>`, 'y');
// [77], [pid 77], or Spring's 77 ---
const MARKED_PID = /(?:\[(?:pid[ :=])?|(?=\d+ --- ))(?<pid>\d{1,7})(?:\]| ---)/y;
const BRACKETED_LOGGER = new RegExp(String.raw`\[${LOGGER}\]`, 'y');
/** A logger's name and a colon or a dash end the prefix. */
const LAST_LOGGER = new RegExp(String.raw`${LOGGER}(?: *[:\]](?![/\d]) *| +- +|\t)`, 'y');
/** With nothing after it, only a long name is a logger's. A short one is more often a host or a file. */
const BARE_LOGGER = /(?<program>[a-z]\w*(?:\.\w+)+(?:\.[A-Z][\w$.]*|\.\w+(?= \[))) /y;
const DASH = / - /y;

/** The level among the first fields of the message, if the words before it are no sentence. */
export function findLevel({ text, at }: Pick<Entry, 'text' | 'at'>): FoundLevel | undefined {
  const fields: string[] = [];
  let words = 0;
  for (let end = at; fields.length <= MAX_FIELDS_BEFORE_LEVEL && words < 2; ) {
    const field = matchAt(FIELD, text, end)?.[1];
    if (field === undefined) return undefined;
    end = FIELD.lastIndex;
    const level = levelOfField(field, text, end, words > 0);
    // "SERVICE ALERT" names an event, which may be a recovery.
    if (field === 'ALERT' && fields.length > 0) return undefined;
    if (level) return { level, end, fields };
    if (WORD.test(field)) words++;
    fields.push(field);
  }
  return undefined;
}

function levelOfField(field: string, text: string, end: number, followsWord: boolean): Level | null {
  const [, opening = '', word = ''] = LEVEL_FIELD.exec(field) ?? [];
  const level = levelOfWord(word);
  if (!level) return null;
  const isCapitals = word === word.toUpperCase();
  const isBracketed = /^[[(<]/.test(opening);
  if (word.length === 1) return opening === '[' && isCapitals ? level : null;
  if (word.toLowerCase() === 'log') return word === 'LOG' && opening === '' ? level : null;
  if (isBracketed || opening.includes('=')) return opening.endsWith('.') && !isCapitals ? null : level;
  if (isCapitals) return level;
  const isSetApart = isAt(AFTER_LEVEL, text, end) || NEVER_BEGINS_SENTENCE.test(word);
  return isSetApart && opening === '' && !followsWord ? level : null;
}

/**
 * Takes off a prefix that is in no table: the fields up to the level, and then thread names, process ids and the
 * logger's name. A field with data, such as a client's address, stays in the message, where it can be searched.
 */
export function takeUnknownPrefix(entry: Entry): void {
  const found = findLevel(entry);
  entry.level = found?.level ?? entry.level;
  const names: string[] = [];
  if (found && !found.fields.some((field) => IPV4.test(field))) {
    names.push(...found.fields);
    entry.at = found.end;
    entry.pid ??= Number(lastGroupOf(PID, found.fields)) || null;
  }
  entry.take(SEPARATOR);
  for (let count = 0; count < MAX_FIELDS_AFTER_LEVEL && takeField(entry, names); count++) entry.take(SEPARATOR);
  entry.otherName = lastGroupOf(NAME, names) ?? null;
}

/** False once the prefix has ended. What may be the program's name is added to `names`. */
function takeField(entry: Entry, names: string[]): boolean {
  if (entry.take(MARKED_PID) || entry.take(BRACKETED_LOGGER)) return true;
  const bracketed = entry.peek(BRACKETED)?.[0];
  if (bracketed) {
    const end = entry.at + bracketed.length;
    if (end === entry.text.length || (DATA_FIELD.test(bracketed) && !isBeforeLoggerOrDash(entry.text, end)))
      return false;
    entry.at = end;
    names.push(bracketed);
    return true;
  }
  // Without a level, "db.example.com: no answer" is a message.
  if (entry.level === null) return false;
  entry.isPrefixRead = entry.take(LAST_LOGGER);
  return !entry.isPrefixRead && entry.take(BARE_LOGGER);
}

/** Java names some threads after the address that they serve. */
function isBeforeLoggerOrDash(text: string, at: number): boolean {
  return isAt(DASH, text, at) || isAt(LAST_LOGGER, text, at + 1);
}

function lastGroupOf(pattern: RegExp, fields: readonly string[]): string | undefined {
  return fields.map((field) => pattern.exec(field)?.[1]).findLast(Boolean);
}

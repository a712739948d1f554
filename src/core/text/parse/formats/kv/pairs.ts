import { isSecretKey, isSpacedSecretKey } from '../../../../secrets/mask.js';
import { readDelimited, readEvent } from './events.js';
import type { Pair, Pairs } from './pair.js';
import { readTerseItem } from './routeros.js';

const KEY = String.raw`[\p{L}_@][\p{L}\p{N}_.@-]{0,79}`;
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"|'([^']*)'`;
// level=info msg="two words". The groups are numbered, because this runs for every pair: key, two kinds of quoted value, bare value.
const SPACED = new RegExp(String.raw`(?<=^|[\s|,;:>(\[{\]])(${KEY})=(?:(?:${QUOTED})(?=[\s,;)\]}/>]|$)|(\S*))`, 'gu');
// action=drop<tab>usrName=Ann Lee<tab>proto=, where no value has quotes
const TABBED = /^[^=]*=[^\t="]*\t[\w.-]{1,80}=[^\t="]*(?:\t[\w.-]{1,80}=|$)/;
// time=2025-03-04 10:15:01|action=drop|orig=192.0.2.1|i/f_dir=, in a line with no quotes
const BARRED = /^(?=[^"]*$)[^=]*=(?:[^|=]*\|[\w./-]{1,80}=){3}/;
/** The further words of a secret that has no quotes. */
const UP_TO_NEXT_KEY = new RegExp(String.raw`.*?(?=[,;]? ?(?<=[\s,;])${KEY}=|$)`, 'uy');
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };
/** The first value ends at a separator, and another key follows: `Server=db1;Port=` or `a=1&b=`. */
const LISTED =
  /^[^=]*=(?:"[^"]*"|[^=;]*?) ?(?<semicolon>;) *[\p{L}_][\p{L}\p{N}_. -]{0,40}=|^[^=]*=[^=\s]*?(?<separator>[,&|])[\p{L}_][\w.-]{0,40}=/u;
/** For each separator, a key with its value in double quotes, single quotes, braces or bare; or an item with no key. */
const ITEMS: Readonly<Record<string, RegExp>> = Object.fromEntries(
  [...';,&|'].map((separator) => [
    separator,
    new RegExp(
      String.raw`([^=${separator}]{1,80})=(?: ?(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|\{((?:[^}]|\}\})*)\}) ?(?=[${separator}]|$)|([^${separator}]*))|[^${separator}]+`,
      'g',
    ),
  ]),
);
/** A connection string inside an XML element, an attribute or a JSON string: `<a>Server=db1;…</`, `"a": "Server=db1;…"`. */
const WRAPPED = /(?:>(?<element>[^<>=]{1,80}=[^<>]*)<\/|[=:] ?"(?<quoted>[\w ]{1,40}=[^"=]*;[^"]*)")/;
// <add name="db" …, or "Default": "…
const WRAPPER_START = /^\s*(?:<\D|")/;
/** The end of what stands before the first `=`. A connection string's key may have spaces: `Data Source`. */
const FIRST_KEY =
  /(?:^\s*[\p{L}_][\p{L}_ ]{0,30}|(?<=[:>] ?)\p{L}+ \p{L}+|data source|initial catalog|user id|integrated security|[\p{L}\p{N}_.-]+) ?$/iu;

export function readPairs(text: string): Pairs {
  const known = (text.includes('|') ? readEvent(text) : undefined) ?? readTerseItem(text);
  if (known) return known;
  const wrapped = WRAPPER_START.test(text) ? WRAPPED.exec(text) : null;
  const inner = wrapped?.groups?.element ?? wrapped?.groups?.quoted;
  if (inner === undefined) return readBare(text);
  // The wrapper's own attributes, such as its name, stay with the rest.
  const { pairs, rest } = readBare(inner);
  return { pairs, rest: `${text.replace(inner, '')} ${rest}`.trim() };
}

function readBare(text: string): Pairs {
  if (text.includes('\t') && TABBED.test(text)) return readSeparated(text, '\t');
  if (text.includes('|') && BARRED.test(text)) return readSeparated(text, '|');
  const { semicolon, separator = semicolon } = LISTED.exec(text)?.groups ?? {};
  const items = separator && ITEMS[separator];
  const isList = items && (semicolon || !/\s\S+=/.test(text.slice(text.indexOf('='))));
  return isList ? readListed(text, items) : readSpaced(text);
}

function readSeparated(text: string, separator: string): Pairs {
  const start = text.slice(0, text.indexOf('=')).search(/[^\s:]{0,80}$/);
  const { pairs, rest } = readDelimited(text.slice(start), separator);
  return { pairs, rest: `${text.slice(0, start)}${rest}`.trim() };
}

function readSpaced(text: string): Pairs {
  const pairs: Pair[] = [];
  let [rest, end] = ['', 0];
  SPACED.lastIndex = 0;
  for (let found = SPACED.exec(text); found; found = SPACED.exec(text)) {
    const [, key = '', double, single, bare] = found;
    const quoted = double?.includes('\\') ? double.replace(/\\(["\\])/g, '$1') : (double ?? single);
    if (bare !== undefined && isSpacedSecretKey(key)) {
      UP_TO_NEXT_KEY.lastIndex = SPACED.lastIndex;
      const more = UP_TO_NEXT_KEY.exec(text)?.[0] ?? '';
      SPACED.lastIndex += more.length;
      pairs.push([key, (bare + more).trim().replace(/[,;]$/, '')]);
    } else pairs.push([key, bare === undefined ? (quoted ?? '') : withoutPunctuation(bare)]);
    const between = text.slice(end, found.index).trim();
    if (between.length > 1 || /\w/.test(between)) rest += `${between} `;
    end = SPACED.lastIndex;
  }
  return { pairs, rest: (rest + text.slice(end).trim()).trim() };
}

/** As in `(uid=0),`: a separator, or a bracket that the value did not open. */
function withoutPunctuation(bare: string): string {
  const value = bare.replace(/[,;]$/, '');
  const opener = OPENERS[value.slice(-1)];
  return opener && !value.includes(opener) ? value.slice(0, -1) : value;
}

function readListed(text: string, items: RegExp): Pairs {
  const head = text.slice(0, text.indexOf('='));
  const start = head.length - (FIRST_KEY.exec(head.slice(-80))?.[0].length ?? 0);
  const pairs: Pair[] = [];
  const rest = [text.slice(0, start)];
  for (const item of text.slice(start).matchAll(items)) {
    const [all, key, double, single, braced, bare] = item;
    const [lastKey = '', lastValue] = pairs.at(-1) ?? [];
    const quoted = double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? braced?.replaceAll('}}', '}');
    if (key?.trim()) pairs.push([key.trim(), quoted ?? bare?.trim() ?? '']);
    // A separator inside a secret must not spill its second half into the rest.
    else if (isSecretKey(lastKey) && /\w/.test(all))
      pairs.splice(-1, 1, [lastKey, `${lastValue}${text[start + item.index - 1]}${all}`]);
    else rest.push(all);
  }
  return { pairs, rest: rest.join(' ').trim() };
}

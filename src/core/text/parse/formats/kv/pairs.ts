import { isSecretKey, isSpacedSecretKey } from '../../../../secrets/mask.js';

export type Pair = readonly [key: string, value: string];

export interface Pairs {
  readonly pairs: readonly Pair[];
  /** The words around the pairs, such as a syslog prefix. */
  readonly rest: string;
}

const KEY = String.raw`[\p{L}_@][\p{L}\p{N}_.@-]{0,79}`;
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"|'([^']*)'`;
const SPACED = new RegExp(String.raw`(?<=^|[\s|,;:>(\[{\]])(${KEY})=(?:(?:${QUOTED})(?=[\s,;)\]}/>]|$)|(\S*))`, 'gu');
/** In CEF a value runs on to the next key. */
const CEF = new RegExp(String.raw`(?<=[\s|])(${KEY})=()()(.*?)(?= ${KEY}=|$)`, 'gu');
/** The further words of a secret that has no quotes. */
const UP_TO_NEXT_KEY = new RegExp(String.raw`.*?(?=[,;]? ?(?<=[\s,;])${KEY}=|$)`, 'uy');
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };
/** The first value ends at a separator, and another key follows. */
const LISTED =
  /^[^=]*=(?:"[^"]*"|[^=;]*?) ?(;) *[\p{L}_][\p{L}\p{N}_. -]{0,40}=|^[^=]*=[^=\s]*?([,&|])[\p{L}_][\w.-]{0,40}=/u;
const ITEMS: Readonly<Record<string, RegExp>> = Object.fromEntries(
  [...';,&|'].map((separator) => [
    separator,
    new RegExp(
      String.raw`([^=${separator}]{1,80})=(?: ?(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|\{((?:[^}]|\}\})*)\}) ?(?=[${separator}]|$)|([^${separator}]*))|[^${separator}]+`,
      'g',
    ),
  ]),
);
/** A connection string inside an XML element, an attribute or a JSON string. */
const WRAPPED = /(?:>([^<>=]{1,80}=[^<>]*)<\/|[=:] ?"([\w ]{1,40}=[^"=]*;[^"]*)")/;
const FIRST_KEY =
  /(?:^\s*[\p{L}_][\p{L}_ ]{0,30}|(?<=[:>] ?)\p{L}+ \p{L}+|data source|initial catalog|user id|integrated security|[\p{L}\p{N}_.-]+) ?$/iu;

export function readPairs(text: string): Pairs {
  const wrapped = WRAPPED.exec(text);
  const inner = wrapped?.[1] ?? wrapped?.[2];
  if (!wrapped || inner === undefined || !/^\s*(?:<\D|")/.test(text)) return readBare(text);
  // The wrapper's own attributes, such as its name, stay with the rest.
  const { pairs, rest } = readBare(inner);
  return { pairs, rest: `${text.replace(inner, '')} ${rest}`.trim() };
}

function readBare(text: string): Pairs {
  const [, semicolon, separator = semicolon] = LISTED.exec(text) ?? [];
  const items = separator && ITEMS[separator];
  return items && (semicolon || !/\s\S+=/.test(text.slice(text.indexOf('='))))
    ? readListed(text, items)
    : readSpaced(text);
}

function readSpaced(text: string): Pairs {
  const pairs: Pair[] = [];
  const isCef = text.includes('CEF:');
  const pattern = isCef ? CEF : SPACED;
  let [rest, end] = ['', 0];
  pattern.lastIndex = 0;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const [, key = '', double, single, bare] = found;
    const quoted = double?.includes('\\') ? double.replace(/\\(["\\])/g, '$1') : (double ?? single);
    if (bare !== undefined && !isCef && isSpacedSecretKey(key)) {
      UP_TO_NEXT_KEY.lastIndex = pattern.lastIndex;
      const more = UP_TO_NEXT_KEY.exec(text)?.[0] ?? '';
      pattern.lastIndex += more.length;
      pairs.push([key, (bare + more).trim().replace(/[,;]$/, '')]);
    } else pairs.push([key, bare === undefined ? (quoted ?? '') : withoutPunctuation(bare)]);
    const between = text.slice(end, found.index).trim();
    if (between.length > 1 || /\w/.test(between)) rest += `${between} `;
    end = pattern.lastIndex;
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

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
  if (!wrapped || inner === undefined || !/^\s*[<"]/.test(text)) return readBare(text);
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
    const [all, key = '', double, single, bare] = found;
    const quoted = double?.includes('\\') ? double.replace(/\\(["\\])/g, '$1') : (double ?? single);
    pairs.push([key, bare === undefined ? (quoted ?? '') : bare.replace(/[,;]$/, '')]);
    const between = text.slice(end, found.index).trim();
    if (between.length > 1 || /\w/.test(between)) rest += `${between} `;
    end = found.index + all.length;
  }
  return { pairs, rest: (rest + text.slice(end).trim()).trim() };
}

function readListed(text: string, items: RegExp): Pairs {
  const head = text.slice(0, text.indexOf('='));
  const start = head.length - (FIRST_KEY.exec(head.slice(-80))?.[0].length ?? 0);
  const pairs: Pair[] = [];
  const rest = [text.slice(0, start)];
  for (const [all, key, double, single, braced, bare] of text.slice(start).matchAll(items)) {
    const quoted = double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? braced?.replaceAll('}}', '}');
    if (key?.trim()) pairs.push([key.trim(), quoted ?? bare?.trim() ?? '']);
    else rest.push(all);
  }
  return { pairs, rest: rest.join(' ').trim() };
}

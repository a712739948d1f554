import type { Pair, Pairs } from './pair.js';

// CEF:0|, LEEF:2.0|, or 0| where a syslog server took "CEF:" for the program's name
const START = /(?<![\w|])(?<kind>CEF|LEEF): ?\d(?:\.\d)?\||^\d\|(?=(?:[^|]*\|){5}\w{1,9}\|\w+=)/;
/** A bar inside a header's field has a backslash before it. */
const HEADER_FIELD = /(?<field>[^|\\]*(?:\\.[^|\\]*)*)\|/y;
const PRODUCT_KEYS = ['deviceVendor', 'deviceProduct', 'deviceVersion'];
const HEADER_KEYS = {
  CEF: [...PRODUCT_KEYS, 'deviceEventClassId', 'name', 'severity'],
  LEEF: [...PRODUCT_KEYS, 'eventId'],
};
// ^| or x09| or 0x5E|: LEEF 2.0 may name the character between its pairs
const DELIMITER = /(?:0?x(?<code>[\da-f]{2,4})|(?<character>[^\w|]?))\|/iy;
const KEY = String.raw`[\p{L}_][\p{L}\p{N}_./[\]-]{0,79}`;
const PAIR = new RegExp(`^ ?(?<key>${KEY})=(?<value>.*)`, 'u');
/** A value runs on to the next key. */
const BEFORE_KEY = new RegExp(String.raw`\s(?=${KEY}=)`, 'u');
/** Palo Alto puts bars between its pairs. */
const BAR_BEFORE_KEY = /\|\w+=/;
const ESCAPE = /\\([\\|=nr])/g;
const ESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r' };

/** An event in ArcSight's CEF or QRadar's LEEF. Its header stays in `rest`, and is also given as pairs. */
export function readEvent(text: string): Pairs | undefined {
  const start = START.exec(text);
  if (!start) return undefined;
  const kind = start.groups?.kind === 'LEEF' ? 'LEEF' : 'CEF';
  const header: Pair[] = [];
  let position = start.index + start[0].length;
  for (const key of HEADER_KEYS[kind]) {
    HEADER_FIELD.lastIndex = position;
    const field = HEADER_FIELD.exec(text)?.groups?.field;
    if (field === undefined) return undefined;
    header.push([key, field.replace(/\\([\\|])/g, '$1')]);
    position = HEADER_FIELD.lastIndex;
  }
  DELIMITER.lastIndex = position;
  const named = kind === 'LEEF' ? DELIMITER.exec(text) : null;
  position += named?.[0].length ?? 0;
  const body = text.slice(position);
  const { code, character } = named?.groups ?? {};
  const delimiter = code ? String.fromCharCode(Number.parseInt(code, 16)) : character;
  const { pairs, rest } =
    kind === 'CEF' ? readDelimited(body, undefined) : readDelimited(body, delimiterIn(body, delimiter));
  return {
    pairs: kind === 'CEF' ? pairs.map(([key, value]) => [key, unescapeValue(value)]) : pairs,
    rest: `${text.slice(0, position)}${rest}`.trim(),
    header,
  };
}

/** A chat client turns tabs into spaces, and then there is no delimiter. */
function delimiterIn(body: string, named: string | undefined): string | undefined {
  const delimiter = named || '\t';
  if (body.includes(delimiter)) return delimiter;
  return BAR_BEFORE_KEY.test(body) ? '|' : undefined;
}

/** Pairs whose values may have spaces. A piece with no key belongs to the value before it. */
export function readDelimited(text: string, delimiter: string | undefined): Pairs {
  const pairs: [key: string, value: string][] = [];
  let rest = '';
  for (const piece of text.split(delimiter ?? BEFORE_KEY)) {
    const { key, value = '' } = PAIR.exec(piece)?.groups ?? {};
    const last = pairs.at(-1);
    if (key) pairs.push([key, value.trim()]);
    else if (!last) rest += `${piece} `;
    else if (piece !== '') last[1] += `${delimiter}${piece}`;
  }
  return { pairs, rest: rest.trim() };
}

function unescapeValue(value: string): string {
  return value.includes('\\')
    ? value.replace(ESCAPE, (_, character: string) => ESCAPED[character] ?? character)
    : value;
}

import { looksLikeDn } from '../../core/address/names.js';
import { guessKind, type Kind } from '../../core/address/validate.js';
import type { Inspection } from '../../core/text/inspect.js';

const COMMANDS: Readonly<Record<Kind, string>> = {
  ip: 'ip',
  cidr: 'subnet',
  mask: 'mask',
  mac: 'mac',
  email: 'name',
  host: 'name',
  url: 'name',
};
const MAX_VALUE_LENGTH = 300;

// 00 00 5e 00 53 01
const SPACED_MAC = /^(?:[\da-f]{2} ){5}[\da-f]{2}$/i;
// 192.0.2.1 /24, 192.0.2.1 255.255.255.0 or 192.0.2.0 0.0.0.255
const ADDRESS_AND_MASK = /^(?<address>\d+(?:\.\d+){3})\s+(?:(?<prefix>\/\s?\d+)|(?<mask>(?:255|0)(?:\.\d+){3}))$/;
// the end of CN=Ann Lee,DC=example,DC=com
const LAST_DOMAIN_COMPONENT = /dc\s*=[\w -]+$/i;
/** One word, made of the characters that addresses, names and URLs have. */
const ONE_WORD = /^[\p{L}\d[:/][\p{L}\p{M}\w.:/@%[\]?=&#~+-]*$/u;
const VALUE_PUNCTUATION = /[.:/-]/;
// 00005e005301
const BARE_MAC = /^[\da-f]{12}$/i;
// printer.office
const DOTTED_NAME = /^[\p{L}\d-]+(?:\.[\p{L}\d-]+)+\.?$/u;
// 192.0.2.1:22, and faulty ones such as 192.0.2.x
const IPV4_SHAPE = /^\d+(?:\.\w+){3}(?::\d+)?$/;
/** Three colons or a double one. A time of day has fewer. */
const IPV6_SHAPE = /:.*:.*:|::/;
// example[.]com, ann[at]example.com
const DEFANGED = /\[(?:[.:]|at|dot)\]/i;

/** The command line for a text that is one value. A faulty address counts, because its command says what is wrong. */
export function commandForValue({ start, found }: Inspection): string[] | undefined {
  const text = start.trim();
  if (text.length > MAX_VALUE_LENGTH || text.includes('\n')) return undefined;
  if (SPACED_MAC.test(text)) return ['mac', text];
  if (ADDRESS_AND_MASK.test(text)) return ['subnet', text];
  if (looksLikeDn(text) && LAST_DOMAIN_COMPONENT.test(text)) return ['name', text];
  if (!ONE_WORD.test(text) || !(VALUE_PUNCTUATION.test(text) || BARE_MAC.test(text))) return undefined;
  // A defanged value is for `extract` to restore.
  if (DEFANGED.test(text)) return undefined;
  const kind = guessKind(text);
  return isReallyOfKind(text, kind, found) ? [COMMANDS[kind], text] : undefined;
}

/** "thanks." has the shape of a name, and "12:30" that of an address. */
function isReallyOfKind(text: string, kind: Kind, { values }: Inspection['found']): boolean {
  const { host = [], ipv4 = [], ipv6 = [], url = [] } = values;
  if (kind === 'ip') return IPV4_SHAPE.test(text) || IPV6_SHAPE.test(text);
  if (COMMANDS[kind] !== 'name') return true;
  // A range such as 10.0.0.1-10.0.0.9 is spelt like a name, but is none.
  if (kind === 'host' && host.length === 0 && ipv4.length > 0) return false;
  return host.length + ipv4.length + ipv6.length + url.length > 0 || DOTTED_NAME.test(text);
}

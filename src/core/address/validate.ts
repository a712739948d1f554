import { formatBlock, readBlock } from './block.js';
import { readEmail } from './email.js';
import { looksLikeIp } from './endpoint.js';
import { readHostName } from './host-name.js';
import { formatIp, readIp } from './ip.js';
import { formatMac, readMac } from './mac.js';
import { readMask } from './mask.js';
import type { Reading } from './reading.js';
import { readUrl } from './url.js';

export const KINDS = ['ip', 'cidr', 'mask', 'mac', 'email', 'host', 'url'] as const;
// 255.255.240.0
const STARTS_LIKE_MASK = /^255(?:\.\d+){3}$/;

export type Kind = (typeof KINDS)[number];

export type Verdict = {
  input: string;
  kind: Kind;
  valid: boolean;
  reason: string | null;
  canonical: string | null;
};

type Judge = (text: string) => Reading<{ canonical: string }>;

// http:/example.com
const SCHEME_WITH_ONE_SLASH = /^[a-z][a-z\d+.-]*:\/\D/i;
// /24 or 0xffffff00
const LENGTH_OR_HEX_MASK = /^\/|^0x[\da-f]{8}$/i;
// 10.0.0/8 or 2001:db8::/32
const ADDRESS_BEFORE_SLASH = /^[\d.]+\/|^[\da-f]*:[\da-f]*:/i;
// db1.example.com:5432
const NAME_WITH_PORT = /^[a-z][\w.-]*\.[\w-]+:\d+$/i;
// 10.O.0.1
const IPV4_WITH_SLIP = /^\d+(?:\.\w{1,3}){2}\.\d\w*$/;
// 00:50:56:3c:4d:5e, also with a byte more or less
const MAC_IN_BYTES = /^\w{1,2}(?:[-: ]\w{1,2}){4,6}$/;
// 0050.563c.4d5e, 005056-3c4d5e or 0050563c4d5e
const MAC_IN_GROUPS = /^(?:[\da-f]{4}[.-]){2}[\da-f]{3,5}$|^[\da-f]{6}[-:][\da-f]{6}$|^[\da-f]{12}$/i;

function judge<T extends object>(
  read: (text: string) => Reading<T>,
  format: (value: T, text: string) => string,
): Judge {
  return (text) => {
    const value = read(text);
    return typeof value === 'string' ? value : { canonical: format(value, text) };
  };
}

const JUDGES: Readonly<Record<Kind, Judge>> = {
  ip: judge(readIp, formatIp),
  cidr: judge((text) => (text.includes('/') ? readBlock(text) : 'it has no "/" and prefix length'), formatBlock),
  mask: judge(readMask, ({ prefix }) => `/${prefix}`),
  mac: judge(readMac, formatMac),
  email: judge(readEmail, ({ user, domain }) => `${user}@${domain}`),
  host: judge(readHostName, ({ name }) => name),
  url: judge(readUrl, (_, text) => text),
};

export function validate(input: string, kind: Kind = guessKind(input)): Verdict {
  const result = JUDGES[kind](input);
  return typeof result === 'string'
    ? { input, kind, valid: false, reason: result, canonical: null }
    : { input, kind, valid: true, reason: null, canonical: result.canonical };
}

/** What the text is meant to be, by its shape, whether it is valid or not. */
export function guessKind(text: string): Kind {
  if (SCHEME_WITH_ONE_SLASH.test(text) || text.includes('://')) return 'url';
  if (text.includes('@')) return 'email';
  if (LENGTH_OR_HEX_MASK.test(text)) return 'mask';
  if (text.includes('/')) return ADDRESS_BEFORE_SLASH.test(text) ? 'cidr' : 'url';
  if (looksLikeMac(text)) return 'mac';
  if (NAME_WITH_PORT.test(text)) return 'host';
  // Only a mask begins with 255, the broadcast address apart.
  if (STARTS_LIKE_MASK.test(text) && text !== '255.255.255.255') return 'mask';
  return looksLikeIp(text) || IPV4_WITH_SLIP.test(text) ? 'ip' : 'host';
}

function looksLikeMac(text: string): boolean {
  const isBytes = MAC_IN_BYTES.test(text);
  const isGrouped = MAC_IN_GROUPS.test(text);
  return isBytes || isGrouped;
}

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

export type Kind = (typeof KINDS)[number];

export type Verdict = {
  input: string;
  kind: Kind;
  valid: boolean;
  reason: string | null;
  canonical: string | null;
};

type Judge = (text: string) => Reading<{ canonical: string }>;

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
  if (/^[a-z][a-z\d+.-]*:\/\D/i.test(text) || text.includes('://')) return 'url';
  if (text.includes('@')) return 'email';
  if (/^\/|^0x[\da-f]{8}$/i.test(text)) return 'mask';
  if (text.includes('/')) return /^[\d.]+\/|^[\da-f]*:[\da-f]*:/i.test(text) ? 'cidr' : 'url';
  if (looksLikeMac(text)) return 'mac';
  if (/^[a-z][\w.-]*\.[\w-]+:\d+$/i.test(text)) return 'host';
  // Only a mask begins with 255, the broadcast address apart.
  if (/^255(?:\.\d+){3}$/.test(text) && text !== '255.255.255.255') return 'mask';
  return looksLikeIp(text) || /^\d+(?:\.\w{1,3}){2}\.\d\w*$/.test(text) ? 'ip' : 'host';
}

function looksLikeMac(text: string): boolean {
  const isBytes = /^\w{1,2}(?:[-: ]\w{1,2}){4,6}$/.test(text);
  const isGrouped = /^(?:[\da-f]{4}[.-]){2}[\da-f]{3,5}$|^[\da-f]{6}[-:][\da-f]{6}$|^[\da-f]{12}$/i.test(text);
  return isBytes || isGrouped;
}

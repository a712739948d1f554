import { quote } from '../words.js';
import { readHostName } from './host-name.js';
import { readIp } from './ip.js';
import { type Reading, valueOrThrow } from './reading.js';

export interface Email {
  readonly user: string;
  /** A canonical name, or an address literal in brackets. */
  readonly domain: string;
}

// [192.0.2.1] or [IPv6:2001:db8::1]
export const ADDRESS_LITERAL = /^\[(?:IPv6:)?(?<address>.*)\]$/i;
// "first last"
const QUOTED_USER = /^"(?:[^"\\\p{Cc}]|\\[ -~])*"$/u;
// The space of first last@example.com
const NEEDS_QUOTES = /[\s\p{Cc}()<>[\]:;@\\,"]/u;

export function parseEmail(text: string): Email {
  return valueOrThrow(readEmail(text), text, 'an e-mail address');
}

/** A mailbox per RFC 5321 and 6531, whose domain has at least two labels. */
export function readEmail(text: string): Reading<Email> {
  const at = text.lastIndexOf('@');
  if (at < 0) return 'it has no "@"';
  const [user, domain] = [text.slice(0, at), text.slice(at + 1)];
  if (domain === '') return 'nothing follows the "@"';
  const problem = problemInUser(user);
  if (problem) return problem;
  if (text.length > 254) return `it has ${text.length} characters, more than 254`;
  const literal = ADDRESS_LITERAL.exec(domain)?.groups?.address;
  const host = literal === undefined ? readHostName(domain) : readIp(literal);
  if (typeof host === 'string') return `in the domain, ${host}`;
  if (!('name' in host)) return { user, domain };
  if (domain.endsWith('.')) return 'the domain ends with a dot';
  return host.name.includes('.') ? { user, domain: host.name } : `the domain ${quote(domain)} has no dot`;
}

function problemInUser(user: string): string | undefined {
  if (user === '') return 'nothing comes before the "@"';
  if (Buffer.byteLength(user) > 64) return 'the part before the "@" is longer than 64 bytes';
  if (QUOTED_USER.test(user)) return undefined;
  const stray = NEEDS_QUOTES.exec(user)?.[0];
  if (stray === '@') return 'it has more than one "@"';
  if (stray) return `the part before the "@" has ${/\s/.test(stray) ? 'a space' : `the character ${quote(stray)}`}`;
  if (user.includes('..')) return 'it has two dots in a row';
  return /^\.|\.$/.test(user) ? 'the part before the "@" begins or ends with a dot' : undefined;
}

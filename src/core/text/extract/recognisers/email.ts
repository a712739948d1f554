import { after, isAt, matchAt } from '../../../sticky-patterns.js';
import { characterSet, LETTERS, runEnd, runStart, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN, type Lookalike } from '../values.js';
import { isPackage, readKnownHost } from './host-spelling.js';

const USER = characterSet(`a-zA-Z0-9${LETTERS}_.+'-`);
const DOMAIN = characterSet(`a-zA-Z0-9${LETTERS}.-`);
const DOT = 0x2e;
const SLASH = 0x2f;
const EQUALS = 0x3d;
/** Twice what the standard allows, for the addresses that machines make. */
const MAX_USER = 128;

/** Mostly "=" ends a key, as in `to=lee@…`, but the addresses that bounces go to have it inside. */
const BOUNCE_PREFIX = /(?<=(?<![\w.+-])(?<prefix>(?:SRS[01]|prvs|btv1|[\w.-]{0,30}bounces?)[=+-][\w.+=-]{0,80}))/iy;
/** What comes before the user: punctuation, the end of a sentence, or the quote of a string such as b'…'. */
const LEAD = /(?:[^@]*\.\.|[bu]'(?=[^@]{3}))?[.+'-]*/y;
/** What comes after the domain: punctuation, an ellipsis or a dash of two hyphens. */
const TRAIL = /(?:\.\.|(?<=\.[a-z]{3})--).*|(?<![.-])[.-]+$/;

// host/files.example.com@CORP.EXAMPLE.COM
const AFTER_KERBEROS_SERVICE = after(/\b(?:host|http|cifs|ldap|nfs|krbtgt|mssqlsvc|termsrv)\//);
// Message-ID: <a1@example.com>
const AFTER_ID_FIELD = after(
  /(?:message-?id|msgid|in-reply-to|references|content-id|\bid)[ \t":=]{1,4}(?:<[^\s<>]{1,200}>[ \t]{0,9}){0,9}</,
  /message-?id[ \t":=]{1,4}/,
);
const AFTER_SSH = after(/\b(?:ssh|sftp) /);
/** A prompt, or a path as scp and git write it. */
const LOGIN_AFTER = /:(?:[~/]|[\w.-]{1,99}\/)|'s password/y;
/** SSH names its algorithms like mailboxes. */
const SSH_DOMAINS = ['openssh.com', 'libssh.org', 'lysator.liu.se'];
// aes128-gcm@openssh.com
const ALGORITHM = /[^@]*[-\d]|zlib@|keepalive@/y;
/** A unit of systemd, or a picture for a dense screen. */
const FILE = /\.target$|^\dx\.[a-z]+$/;

interface Domain {
  readonly name: string;
  readonly length: number;
  /** Whether it is written as it is shown. */
  readonly isCanonical: boolean;
  readonly lookalike?: Lookalike;
}

export function email(window: ScanWindow, at: number): number {
  return emailAround(window, at - 1);
}

/** Reports the address around an "@", and its domain. Returns its end, or 0. */
export function emailAround(window: ScanWindow, atSign: number): number {
  const { text } = window;
  const start = userStart(window, atSign);
  const domain =
    start < atSign &&
    unitAt(atSign - 1) !== DOT &&
    window.readCached(readDomain, atSign + 1, runEnd(DOMAIN, atSign + 1));
  if (!domain || (unitAt(start - 1) === SLASH && isAt(AFTER_KERBEROS_SERVICE, text, start))) return 0;
  const end = atSign + 1 + domain.length;
  const address = domain.isCanonical ? AS_WRITTEN : text.slice(start, atSign + 1) + domain.name;
  const lookalike = domain.lookalike === 'code' && !isAt(ALGORITHM, text, start) ? undefined : domain.lookalike;
  window.report('email', address, start, end, lookalike ?? judgeUse(text, start, end));
  window.report('host', domain.isCanonical ? AS_WRITTEN : domain.name, atSign + 1, end, lookalike);
  window.doneUpTo = end;
  return end;
}

function userStart({ text, doneUpTo }: ScanWindow, atSign: number): number {
  const start = runStart(USER, atSign, Math.max(doneUpTo, atSign - MAX_USER));
  const prefix = unitAt(start - 1) === EQUALS ? (matchAt(BOUNCE_PREFIX, text, start)?.groups?.prefix?.length ?? 0) : 0;
  if (prefix > 0 && start - prefix >= doneUpTo) return start - prefix;
  return isAt(LEAD, text, start) ? LEAD.lastIndex : start;
}

function readDomain(run: string): Domain | null {
  const written = run.replace(TRAIL, '');
  const name = readKnownHost(written);
  return name ? { name, length: written.length, isCanonical: name === written, lookalike: judgeDomain(name) } : null;
}

function judgeDomain(name: string): Lookalike | undefined {
  if (SSH_DOMAINS.includes(name)) return 'code';
  return isPackage(name) ? 'package' : FILE.test(name) ? 'file name' : undefined;
}

function judgeUse(text: string, start: number, end: number): Lookalike | undefined {
  if (isAt(AFTER_ID_FIELD, text, start)) return 'message id';
  return isAt(LOGIN_AFTER, text, end) || (text[start - 1] === ' ' && isAt(AFTER_SSH, text, start))
    ? 'login'
    : undefined;
}

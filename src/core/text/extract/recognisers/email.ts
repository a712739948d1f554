import { after, characterSet, isAt, LETTERS, matchAt, runEnd, runStart, unitAt } from '../characters.js';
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
const BOUNCE_PREFIX = /(?<=(?<![\w.+-])((?:SRS[01]|prvs|btv1|[\w.-]{0,30}bounces?)[=+-][\w.+=-]{0,80}))/iy;
/** What comes before the user: punctuation, the end of a sentence, or the quote of a string such as b'…'. */
const LEAD = /(?:[^@]*\.\.|[bu]'(?=[^@]{3}))?[.+'-]*/y;
/** What comes after the domain: punctuation, an ellipsis or a dash of two hyphens. */
const TRAIL = /(?:\.\.|(?<=\.[a-z]{3})--).*|(?<![.-])[.-]+$/;

const AFTER_KERBEROS_SERVICE = after(/\b(?:host|http|cifs|ldap|nfs|krbtgt|mssqlsvc|termsrv)\//);
const AFTER_ID_FIELD = after(
  /(?:message-?id|msgid|in-reply-to|references|content-id|\bid)[ \t":=]{1,4}(?:<[^\s<>]{1,200}>[ \t]{0,9}){0,9}</,
  /message-?id[ \t":=]{1,4}/,
);
const AFTER_SSH = after(/\b(?:ssh|sftp) /);
/** A prompt, or a path as scp and git write it. */
const LOGIN_AFTER = /:(?:[~/]|[\w.-]{1,99}\/)|'s password/y;
/** SSH names its algorithms like mailboxes. */
const SSH_DOMAINS = ['openssh.com', 'libssh.org', 'lysator.liu.se'];
const ALGORITHM = /[^@]*[-\d]|zlib@|keepalive@/y;
/** A unit of systemd, or a picture for a dense screen. */
const FILE = /\.target$|^\dx\.[a-z]+$/;

interface Domain {
  readonly name: string;
  readonly length: number;
  /** Whether it is written as it is shown. */
  readonly isCanonical: boolean;
  readonly doubt?: Lookalike;
}

export function email(window: ScanWindow, at: number): number {
  return emailAround(window, at - 1);
}

/** Reports the address around an "@", and its domain. Gives its end, or 0. */
export function emailAround(window: ScanWindow, sign: number): number {
  const { text } = window;
  const start = userStart(window, sign);
  const domain =
    start < sign && unitAt(sign - 1) !== DOT && window.recall(readDomain, sign + 1, runEnd(DOMAIN, sign + 1));
  if (!domain || (unitAt(start - 1) === SLASH && isAt(AFTER_KERBEROS_SERVICE, text, start))) return 0;
  const end = sign + 1 + domain.length;
  const address = domain.isCanonical ? AS_WRITTEN : text.slice(start, sign + 1) + domain.name;
  const doubt = domain.doubt === 'code' && !isAt(ALGORITHM, text, start) ? undefined : domain.doubt;
  window.report('email', address, start, end, doubt ?? doubtAboutUse(text, start, end));
  window.report('host', domain.isCanonical ? AS_WRITTEN : domain.name, sign + 1, end, doubt);
  window.floor = end;
  return end;
}

function userStart({ text, floor }: ScanWindow, sign: number): number {
  const start = runStart(USER, sign, Math.max(floor, sign - MAX_USER));
  const prefix = unitAt(start - 1) === EQUALS ? (matchAt(BOUNCE_PREFIX, text, start)?.[1]?.length ?? 0) : 0;
  if (prefix > 0 && start - prefix >= floor) return start - prefix;
  return isAt(LEAD, text, start) ? LEAD.lastIndex : start;
}

function readDomain(run: string): Domain | null {
  const written = run.replace(TRAIL, '');
  const name = readKnownHost(written);
  return name ? { name, length: written.length, isCanonical: name === written, doubt: doubtAboutDomain(name) } : null;
}

function doubtAboutDomain(name: string): Lookalike | undefined {
  if (SSH_DOMAINS.includes(name)) return 'code';
  return isPackage(name) ? 'package' : FILE.test(name) ? 'file name' : undefined;
}

function doubtAboutUse(text: string, start: number, end: number): Lookalike | undefined {
  if (isAt(AFTER_ID_FIELD, text, start)) return 'message id';
  return isAt(LOGIN_AFTER, text, end) || (text[start - 1] === ' ' && isAt(AFTER_SSH, text, start))
    ? 'login'
    : undefined;
}

import { characterSet, isAt, LETTERS, matchAt, runEnd, runStart } from '../characters.js';
import type { Lookalike } from '../finding.js';
import type { Page } from '../page.js';
import { isPackage, readKnownHost } from './host.js';

const USER = characterSet(`a-zA-Z0-9${LETTERS}_.+'-`);
const DOMAIN = characterSet(`a-zA-Z0-9${LETTERS}.-`);
const MAX_USER = 64;

/** Mostly "=" ends a key, as in `to=lee@…`, but the addresses that bounces go to have it inside. */
const BOUNCE_PREFIX = /(?<=(?<![\w.+-])((?:SRS[01]|prvs|btv1|[\w.-]{0,30}bounces?)[=+-][\w.+=-]{0,80}))(?<==)/iy;
/** What comes before the user: punctuation, the end of a sentence, or the quote of a string such as b'…'. */
const LEAD = /^(?:.*\.\.|[bu]'(?=.{3}))?[.+'-]*/;
const AFTER_MESSAGE_ID =
  /(?<=(?:message-?id|msgid|in-reply-to|references|content-id|\bid)[ \t":=]{1,4}(?:<[^\s<>]{1,200}>[ \t]*){0,9}<|message-?id[ \t":=]{1,4})/iy;
const AFTER_SERVICE = /(?<=\b(?:host|http|cifs|ldap|nfs|krbtgt|mssqlsvc|termsrv)\/)/iy;
const LOGIN_AFTER = /:(?:[~/]|[\w.-]+\/)|'s password/y;
const LOGIN_BEFORE = /(?<=\b(?:ssh|sftp) )/y;
/** SSH names its algorithms like mailboxes. */
const SSH_ALGORITHM = /^[^@]*[-\d][^@]*@(?:openssh\.com|libssh\.org|lysator\.liu\.se)$|^(?:zlib|keepalive)@openssh/;
/** Units of systemd, and pictures for dense screens. */
const FILE = /\.target$|^\dx\./;

export function email(page: Page, at: number): number {
  return emailAround(page, at - 1);
}

/** Reports the address around an "@", and its domain. Gives its end, or 0. */
export function emailAround(page: Page, sign: number): number {
  const { text } = page;
  const start = userStart(page, sign);
  if (start === sign || text[sign - 1] === '.' || isAt(AFTER_SERVICE, text, start)) return 0;
  const run = text.slice(sign + 1, runEnd(DOMAIN, text, sign + 1));
  const domain = page.recall(readDomain, run);
  if (!domain) return 0;
  const end = sign + 1 + domain.length;
  const value = `${text.slice(start, sign)}@${domain.name}`;
  const doubt = SSH_ALGORITHM.test(value) ? 'code' : domain.doubt;
  page.report('email', value, start, end, doubt ?? doubtAboutUse(text, start, end));
  page.report('host', domain.name, sign + 1, end, doubt);
  page.floor = end;
  return end;
}

function userStart({ text, floor }: Page, sign: number): number {
  const start = runStart(USER, text, sign, Math.max(floor, sign - 2 * MAX_USER));
  const prefix = text[start - 1] === '=' ? (matchAt(BOUNCE_PREFIX, text, start)?.[1]?.length ?? 0) : 0;
  if (prefix > 0 && start - prefix >= floor) return start - prefix;
  return start + (LEAD.exec(text.slice(start, sign))?.[0].length ?? 0);
}

function readDomain(run: string): { name: string; length: number; doubt?: Lookalike } | null {
  const written = run.length > 300 ? '' : run.replace(/(?:\.\.|--(?<=\.[a-z]{2,3}--)).*|[.-]+$/, '');
  const name = /^(?:\d{1,3}\.){4}[^.]+$/.test(written) ? null : readKnownHost(written);
  if (!name) return null;
  const isFile = FILE.test(name);
  return { name, length: written.length, doubt: isPackage(name) ? 'package' : isFile ? 'file name' : undefined };
}

function doubtAboutUse(text: string, start: number, end: number): Lookalike | undefined {
  if (isAt(AFTER_MESSAGE_ID, text, start)) return 'message id';
  return isAt(LOGIN_AFTER, text, end) || isAt(LOGIN_BEFORE, text, start) ? 'login' : undefined;
}

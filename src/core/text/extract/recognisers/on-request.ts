import { createRequire } from 'node:module';
import type { CountryCode } from 'libphonenumber-js';
import { NetdeskError } from '../../../errors.js';
import { isAt } from '../../../sticky-patterns.js';
import { quote } from '../../../words.js';
import { LETTERS } from '../characters.js';
import type { ValueSink } from '../values.js';

// These types are asked for by name, so each makes a pass of its own. They read the text as it was written, because
// a backslash means something to them.

const NAME = String.raw`[\w${LETTERS}]`;
const AUTHORITY = `NT AUTHORITY|NT SERVICE|IIS APPPOOL|Window Manager|Font Driver Host|${NAME}(?:${NAME}|[.-]){1,62}`;
const BUILT_IN_USER = '(?:NETWORK|LOCAL) SERVICE|ANONYMOUS LOGON|Authenticated Users|Domain (?:Admins|Users)';
const USER = `${BUILT_IN_USER}|${NAME}(?:(?:${NAME}|[.-]){0,62}${NAME})?[$]?`;
// An account has exactly two parts. A third one, before or after, makes it a path.
const NOT_AFTER_PATH = String.raw`(?<!${NAME}|[\\/.%$~-]|:\\[^\\\n"]{0,60})`;
const NOT_BEFORE_PATH = String.raw`(?!${NAME}|[$]|[.-]\w|\\{1,4}\w)`;
// CORP\lee
const ACCOUNT = new RegExp(
  String.raw`${NOT_AFTER_PATH}(?<domain>${AUTHORITY})(?<slashes>\\{1,2})(?<user>${USER})${NOT_BEFORE_PATH}`,
  'g',
);
const KEY_OR_FILE = /^HK(?:EY_|LM|CU|CR|U\b)|\.(?:exe|dll|sys|log|txt|ini|xml|json|ps1|bat|cmd|cs|cpp|h|js|py)$/i;
const ESCAPE = /\\(?:u[\da-f]{4}|x[\da-f]{2}|[nrt]$)/i;
const IN_JSON = /(?<="\s?:\s?"[^"\n]{0,400})/y;

export function accounts(text: string, sink: ValueSink): void {
  if (!text.includes('\\')) return;
  for (const { 0: written, groups, index } of text.matchAll(ACCOUNT)) {
    const { domain = '', slashes, user = '' } = groups ?? {};
    const isEscape = slashes === '\\' && /^[nrt]/.test(user) && isAt(IN_JSON, text, index);
    if (isEscape || ESCAPE.test(written) || KEY_OR_FILE.test(written) || !/[a-z]/i.test(domain)) continue;
    sink.take('account', `${domain.toUpperCase()}\\${user}`, index, index + written.length);
  }
}

// S-1-5-32-544
const SID = /(?<![a-z\d])S-1-\d{1,15}(?:-\d{1,10}){1,15}(?![a-z\d]|-\d)/gi;

export function sids(text: string, sink: ValueSink): void {
  for (const { 0: written, index } of text.matchAll(SID)) {
    const fits = written.split('-').every((part, place) => place < 3 || Number(part) < 2 ** 32);
    if (fits) sink.take('sid', written.toUpperCase(), index, index + written.length);
  }
}

const SEGMENT = String.raw`[\w${LETTERS}.@%+~$-]+`;
const FOLDER = String.raw`${SEGMENT}(?: [\w${LETTERS}.()-]+){0,3}`;
const PATH = new RegExp(
  [
    // In quotes, spaces are part of a path.
    String.raw`(?<=")[A-Za-z]:\\(?:[^"\n<>|*?:/](?<! -)){1,260}(?=")`,
    String.raw`(?<![\w\\])(?:[A-Za-z]:|%\w{1,30}%|\\{2,4}${SEGMENT})\\{1,2}(?:${FOLDER}\\{1,2}){0,40}(?:${SEGMENT})?`,
    String.raw`(?<![^\s"'=([,;]|\b(?:GET|POST|PUT|HEAD|DELETE|PATCH|OPTIONS) )(?:~|\.{1,2})?(?:\/${SEGMENT}){1,60}\/?`,
    String.raw`(?<=\w:|file:\/\/)(?:\/${SEGMENT}){2,60}\/?`,
  ].join('|'),
  'g',
);
/** A prefix length, a Java socket address, or a switch such as /q. */
const NOT_PATH = /^\/(?:[\d.]+|\w{1,2})$/;

export function paths(text: string, sink: ValueSink): void {
  for (const { 0: written, index } of text.matchAll(PATH)) {
    const bare = written.replace(/(?<![./\\])\.{1,3}$/, '');
    // JSON doubles every backslash.
    const path = /[^\\]\\\\/.test(bare) ? bare.replaceAll('\\\\', '\\') : bare;
    if (!NOT_PATH.test(path)) sink.take('path', path, index, index + bare.length);
  }
}

type PhoneLibrary = typeof import('libphonenumber-js');
let library: PhoneLibrary | undefined;

function phoneLibrary(): PhoneLibrary {
  library ??= createRequire(import.meta.url)('libphonenumber-js/max') as PhoneLibrary;
  return library;
}

export function parseCountry(text: string): CountryCode {
  const code = text.toUpperCase();
  if (phoneLibrary().isSupportedCountry(code)) return code;
  throw new NetdeskError('invalid', `${quote(text)} is not a two-letter country code, such as GB or DE.`);
}

// +44 20 7946 0958
const PHONE = /(?<![\w.+/-]|\d:)[+(]?\d[\d ()./-]{5,22}\d(?![\w@]|:\d)/g;
// (202) 555-0143
const NORTH_AMERICAN = /^(?:1[ -])?(?:\(\d{3}\) ?|\d{3}[.-])\d{3}[.-]\d{4}(?![\d.-])/;
// 2031-03-04, 04/03/2031, 201.255.50.143
const DATE_OR_ADDRESS =
  /^[(+]?(?:\d{4}[./-]\d\d?[./-]\d\d?|\d\d?[./-]\d\d?[./-]\d{4}|(?:\d{1,3}\.){3}\d{1,3})(?!\d|\.\d\d$)/;

/** Without a country, a number needs its "+", or else North America's way of writing. Values are in E.164. */
export function phonesIn(country?: CountryCode): (text: string, sink: ValueSink) => void {
  return (text, sink) => {
    for (const { 0: written, index } of text.matchAll(PHONE)) {
      const isWrittenAsOne = country !== undefined || written.startsWith('+') || NORTH_AMERICAN.test(written);
      if (!isWrittenAsOne || DATE_OR_ADDRESS.test(written)) continue;
      for (const { number, startsAt, endsAt } of phoneLibrary().findPhoneNumbersInText(written, country ?? 'US')) {
        sink.take('phone', number.number, index + startsAt, index + endsAt);
      }
    }
  };
}

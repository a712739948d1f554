import { isAt, matchAt } from '../sticky-patterns.js';
import { KEY_QUALIFIERS } from './keys.js';
import { type SecretSpan, unquoted, WORD_OR_QUOTED } from './spans.js';
import {
  CONFIG_VERBS,
  ENCODING,
  NOT_SECRETS,
  OPTIONS_AFTER_SECRET,
  OTHER_MODIFIER,
  PROSE_WORDS,
} from './statement-words.js';

// Secrets that follow their keyword after a space, as in a router's configuration: `enable secret 5 …`.
// The same words occur in prose ("Failed password for root"), so what stands around them is weighed.

export const STATEMENT_KEYWORDS = 'pass pw secret psk cak pmk phash key token ah-md5 auth-string masterauth'.split(' ');
const KEYWORD_ENDS = [
  String.raw`(?<!ht|wpa_)pass(?:word|wd|phrase|-phrase)(?:-value|-encrypted|-hash|-l[12]|\d)?|pwd`, // ldap-login-password
  '(?:-|bind|root)pw|(?:auth[_-]|require|enable)pass|masterauth|auth-string', // bindpw
  'secret(?:-remote)?|(?<![a-z])(?:psk|cak|pmk|phash)', // psksecret, wpa-psk
  '(?<=authentication )ah-md5', // ip pim hello-authentication ah-md5
  'key(?:-?string|-octet-string|-encrypted)?', // pre-shared-key, key-string
  '(?<=id|[-_])(?<!usb-)token', // idtoken, --token
];
const KEYWORD = new RegExp(String.raw`(?:${KEYWORD_ENDS.join('|')})(?=[ \t]+\S)(?! for )`, 'gi');

/** Tested at the "key": `pre-shared-key` and `server-key` are secret, `public-key` and `trusted-key` are not. */
const QUALIFIED_KEY = new RegExp(
  `(?<=(?:${KEY_QUALIFIERS}|server|secondary|tertiary|digest|group|eap|hex|enc|-rad)[_-]?)`,
  'iy',
);
/** A line may begin with a quote as in a list of JSON, a number as in a history, or a file's name as from grep. */
const LINE_START = String.raw`(?:^|\n)(?: {0,40}"| {0,8}\d{1,6} {2}|[\w/-]{1,80}\.\w{1,8}:(?:\d{1,9}:)?)?`;
const AAA_WORD = 'tac(?:acs|plus)|radius|isakmp|failover|server-private';
/** Tested at a "key" that stands alone: " key …", "set key …", "tacacs-server host 192.0.2.1 key …". */
const KEY_STATEMENT = new RegExp(
  String.raw`(?<=${LINE_START}[ \t+-]{0,40}(?:set |pac )?|\b(?:${AAA_WORD}|md5|ospf|authentication|license|wep|cluster|api keys)\b.{0,120} )`,
  'iy',
);
/** After these, even a short number is a secret and not the number of a key. */
const TAKES_NO_KEY_NUMBER = new RegExp(String.raw`(?<=\b(?:${AAA_WORD})\b.{0,120})`, 'y');

// " level 15 5 $1$…"
const MODIFIERS_AND_VALUE = new RegExp(
  String.raw`(?<modifiers>(?:[ \t]{1,20}(?:${ENCODING}|${OTHER_MODIFIER})(?=[ \t]+\S)){0,6}[ \t]{1,20})(?<value>${WORD_OR_QUOTED})`,
  'iy',
);
const ENDS_IN_ENCODING = new RegExp(String.raw`[ \t](?:${ENCODING})[ \t]+$`, 'i');

/** Where a statement may begin: on a new line, behind a prompt, or behind a log's "command:". */
const STATEMENT_START = String.raw`(?:${LINE_START}|[#>\]]|\b(?:[Cc]ommand|cmd|executed the)[:=]? ?['"]?)`;
// username lee password
const AFTER_CONFIG_VERB = new RegExp(
  String.raw`(?<=${STATEMENT_START}[ \t+!-]{0,40}(?:no )?(?:${CONFIG_VERBS}) (?:[^\n,]{0,200} )?[\w-]{1,40})`,
  'y',
);
// " password" or "domain-password" as the first word
const FIRST_WORD = new RegExp(String.raw`(?<=${STATEMENT_START}(?<indent>[ \t+-]{0,40})[a-z][a-z\d_-]{0,40})`, 'y');
// credentials username lee password
const AFTER_USER_NAME = /(?<=\busername (?!or |and )\S{1,64} password)/y;
/** Cisco's marks for a clear and for a scrambled secret. */
const CISCO_TYPE = /^ [07] $/;
const STATEMENT_ENDS = new RegExp(String.raw`;?[ \t]*(?:$|[\r\n])| (?:${OPTIONS_AFTER_SECRET})\b`, 'y');

/** In these statements of IOS, a password that is not encrypted may have spaces in it. Tested at its start. */
const TAKES_REST_OF_LINE =
  /(?<=(?:^|\n)(?: {1,8}|enable |username \S{1,64} (?:privilege \d\d? )?|(?:tacacs|radius)-server | {0,8}neighbor \S{1,64} )(?:password|secret|key|key-string) (?:0 )?)/y;
const MORE_WORDS = new RegExp(String.raw`(?: (?!(?:${OPTIONS_AFTER_SECRET})\b|[#!])\S+){1,20}`, 'y');

/** A word of a sentence, or a keyword: `expired.`, `Failed`, `strength-check`, `(expired)`, `OK`. */
const PLAIN_WORD = /^\(?[A-Za-z][a-z]*(?:[-/'][a-z]+)*[.,:;!?)]{0,2}$|^[A-Z]{2,12}[.,:;]?$/;
/** In a sentence: another key, a path, a fingerprint, or something in brackets. */
const NOT_IN_PROSE = /^(?:[\w.-]{1,40}=(?!=|$)|[~.]?\/\w+\/|SHA256:|[([{]\w*[)\]}]?[.,:]?$)/;
/** Punctuation, an option, the stars of a device that hides its secrets, or the first line of a private key. */
const NEVER_A_SECRET = /^(?:[^\p{L}\p{N}]{0,3}$|\*+$|--[a-z]|-----BEGIN)/u;
/** The secret comes later: `key 0 secret "…"`, `pre-shared-key cak …`. */
const INNER_KEYWORD = /(?:secret|cak|ckn|key-string|password) (?!address |hostname |timeout )\S/y;
// energywise domain lab security shared-secret
const COMPOUND_KEYWORD = /(?<=[a-z]-)/y;
const SMALL_NUMBER = /^\d{1,3}[.,;]?$/;
// Wrong password 7 times
const COUNTED_THINGS = /(?:times|days|attempts)\b/y;
/** The name of a key and not the key: F5's `key /Common/site.key`, BIND's `key "rndc" {`, `secret "db" not found`. */
const NAME_OF_SECRET = /\/Common\/|[\w.-]{1,100}" (?:\{|not found|already exists)/y;

/** A keyword, and what follows it. */
interface SecretStatement {
  readonly keywordStart: number;
  readonly keywordEnd: number;
  /** The words between the keyword and the value, with the spaces around them. */
  readonly modifiers: string;
  readonly span: SecretSpan;
  readonly isQuoted: boolean;
}

/** Where the values of secret keywords lie in a text. */
export function statementSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  KEYWORD.lastIndex = 0;
  for (let keyword = KEYWORD.exec(text); keyword; keyword = KEYWORD.exec(text)) {
    const isKey = keyword[0].toLowerCase() === 'key';
    const isBareKey = isKey && !isAt(QUALIFIED_KEY, text, keyword.index);
    if (isBareKey && !isAt(KEY_STATEMENT, text, keyword.index)) continue;
    const statement = readStatement(text, keyword.index, KEYWORD.lastIndex);
    if (!holdsSecret(text, statement, isKey, isBareKey)) continue;
    const [start, end] = statement.span;
    const goesOn = text[end] === ' ' && isAt(TAKES_REST_OF_LINE, text, start) && isAt(MORE_WORDS, text, end);
    KEYWORD.lastIndex = goesOn ? MORE_WORDS.lastIndex : end;
    spans.push([start, KEYWORD.lastIndex]);
  }
  return spans;
}

function readStatement(text: string, keywordStart: number, keywordEnd: number): SecretStatement {
  const { modifiers = '', value = '' } = matchAt(MODIFIERS_AND_VALUE, text, keywordEnd)?.groups ?? {};
  const start = keywordEnd + modifiers.length;
  const span = unquoted(text, start, start + value.length);
  return { keywordStart, keywordEnd, modifiers, span, isQuoted: span[0] > start };
}

function holdsSecret(text: string, statement: SecretStatement, isKey: boolean, isBareKey: boolean): boolean {
  const value = text.slice(...statement.span);
  if (NEVER_A_SECRET.test(value) || isAt(NAME_OF_SECRET, text, statement.span[0])) return false;
  if (isKey && isAt(INNER_KEYWORD, text, statement.span[0])) return false;
  if (isKey && SMALL_NUMBER.test(value)) return isAt(TAKES_NO_KEY_NUMBER, text, statement.keywordStart);
  const isEncoded = ENDS_IN_ENCODING.test(statement.modifiers);
  if (!isEncoded && !statement.isQuoted && (PROSE_WORDS.has(value.toLowerCase()) || NOT_SECRETS.has(value)))
    return false;
  if (isInConfiguration(text, statement, isEncoded)) return true;
  const looksSecret = !PLAIN_WORD.test(value) && !SMALL_NUMBER.test(value) && !NOT_IN_PROSE.test(value);
  return statement.isQuoted || (looksSecret && (isEncoded || !isBareKey));
}

/** Whether the keyword stands in a command and not in a sentence. */
function isInConfiguration(text: string, statement: SecretStatement, isEncoded: boolean): boolean {
  const { keywordStart, keywordEnd, modifiers, span } = statement;
  if (modifiers.includes(' is ')) return false;
  if (isAt(AFTER_CONFIG_VERB, text, keywordEnd) || isAt(AFTER_USER_NAME, text, keywordEnd)) return true;
  if (CISCO_TYPE.test(modifiers) && !isAt(COUNTED_THINGS, text, span[0])) return true;
  if (isEncoded && isAt(COMPOUND_KEYWORD, text, keywordStart)) return true;
  const first = matchAt(FIRST_WORD, text, keywordEnd);
  if (!first) return false;
  return first.groups?.indent !== '' || isEncoded || isAt(STATEMENT_ENDS, text, span[1]);
}

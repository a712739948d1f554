import { anyOf, isAt, matchAt } from '../sticky-patterns.js';
import { isSpacedSecretKey, KEY_STEMS, SECRET_KEY_END } from './keys.js';
import { endInsideQuotes, type SecretSpan } from './spans.js';

// Secrets that a sign such as "=" or ":" ties to their key.

// password=, "password": , user[password]=, Key Content . . . :
const ASSIGNED = String.raw`(?:\]|%5D)?\\?["']?[ .\t]{0,60}(?:=>?|:|%3D)`;
// <Password>, <password type="7">, <password><![CDATA[, <pre-shared-key><key>
const TAG_END = String.raw`(?: type="\w{1,20}")?>(?:<!\[CDATA\[|<key>)?`;
const KEYS = [
  `${SECRET_KEY_END}(?:${ASSIGNED}|${TAG_END}|" value=|", ?"value":)`, // also <add key="Password" value=, and {"name": "Cookie", "value":
  String.raw`[?&](?:key|sig|code(?==[\w.%~-]{16})|[\w-]{0,10}signature)=`, // ?sig=
  `--${SECRET_KEY_END} `, // --password
  String.raw`\bBearer `,
];
// postgres://app:
const URL_USER = String.raw`://[^\s/:@]{0,200}:(?=[^\s/]{1,500}@)`;
const BEFORE_SECRET = new RegExp(String.raw`(?:${KEYS.join('|')})[ \t]{0,60}|${URL_USER}`, 'gi');

export const ASSIGNMENT_KEYWORDS = [...KEY_STEMS, 'sig=', 'signature=', 'code=', 'Bearer ', '@'];

const OPENING = /^(?:\\"|["'{])/;
// \"a b\", "a b", 'a b' or {a b}, each without its closing mark.
const QUOTED = /\\"(?:(?!\\").)*|"(?:[^"\\]|\\.|"")*|'(?:[^'\\]|\\.|'')*|\{(?:[^}]|\}\})*/y;
const UP_TO = {
  host: /[^\s/]*(?=@)/y,
  tag: /[^<]*/y,
  characterData: /(?:(?!\]\]>).)*/y,
  parameter: /[^\s&"]*/y,
  semicolon: /(?:[^;]|;(?![\w ]{1,40}=|\s*$|["<]))*/y,
  space: /\S*/y,
  nextKey: /\S*(?:[ \t]+(?![\w.-]{1,80}=|--?[a-z])\S+)*/y,
  member: /[^,}]*/y,
  end: /.*/y,
};

const ENDS_IN_TAG = /[^=]>$/;
// /login?user=a&pass
const IN_QUERY = /[?&][^\s&]*$/;
// Server=db;Pwd
const AFTER_SEMICOLON = /;[\w ]*$/;
// Password=two words;Server=db
const BEFORE_SEMICOLON = /^[^=]*=[^=;]*;(?: ?\w+=| ?[A-Z][\w ]+=|$)/;
/** BGP's communities are no secret: `set community 1:100`, `Community: 64500:100`, `Community: no-export`. */
const BGP_COMMUNITY =
  /(?<=community \d{1,3}:)\d|(?<=community[ .]{0,60}[:=] {0,60})(?:\d+:\d|(?:RT|SoO|target|origin|Route-Target-AS):|no[-_](?:export|advertise)\b|internet(?: \d|$))/iy;
/** Everyday messages of logs in which a secret key is followed by no secret. */
const LOG_MESSAGE = anyOf(
  /(?<=using password: )(?:YES|NO)\b/, // MySQL: (using password: YES)
  /(?<= ; PWD=)\//, // sudo: TTY=pts/0 ; PWD=/home/lee
  /(?<= auth=)\d{1,3}(?:\/\d{1,3})? [a-z]{4,8}=\d/, // Postfix: ehlo=1 auth=0/1 quit=1
  /(?<=_tokens"?[=:] ?)\d{1,7}\b/, // max_tokens=4000
  /(?<=auth: )(?:Error|Warning|Info|Debug|Fatal): /, // Dovecot: auth: Error: …
  /(?<=(?:^|\s)passwd: )(?:password|authentication|all authentication) [a-z]/, // passwd: password updated
  /(?<=(?:invalid|expired|(?:failed|unable) to \w{1,20}) (?:token|secret|credentials?): )[a-z]{1,15}:? [a-z]/,
);

/** Where the values of secret keys lie in free text. Where the end of one is unsure, it takes too much. */
export function assignmentSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  BEFORE_SECRET.lastIndex = 0;
  for (let key = BEFORE_SECRET.exec(text); key; key = BEFORE_SECRET.exec(text)) {
    const start = BEFORE_SECRET.lastIndex;
    if (isAt(BGP_COMMUNITY, text, start) || isAt(LOG_MESSAGE, text, start)) continue;
    const opening = OPENING.exec(text.slice(start, start + 2))?.[0] ?? '';
    const extent = opening ? QUOTED : extentAfter(key, text);
    // The extent stops at the quote that closes the key's own text, so it is given no more than that to read.
    const limit = opening ? text.length : endInsideQuotes(text, start, text.length);
    const end = start + (matchAt(extent, text.slice(0, limit), start)?.[0].length ?? 0);
    if (end > start + opening.length) spans.push([start + opening.length, end]);
    BEFORE_SECRET.lastIndex = end;
  }
  return spans;
}

function extentAfter({ 0: key, index }: RegExpExecArray, text: string): RegExp {
  const before = text.slice(Math.max(0, index - 60), index + 1);
  const trimmed = key.trimEnd();
  if (key.startsWith('://')) return UP_TO.host;
  if (trimmed.endsWith('CDATA[')) return UP_TO.characterData;
  if (ENDS_IN_TAG.test(trimmed)) return UP_TO.tag;
  if (trimmed.endsWith('":')) return UP_TO.member;
  if (trimmed.endsWith(':') || trimmed.endsWith(' =')) return UP_TO.end;
  if (IN_QUERY.test(before)) return UP_TO.parameter;
  if (AFTER_SEMICOLON.test(before) || BEFORE_SEMICOLON.test(text.slice(index, index + 200))) return UP_TO.semicolon;
  return isSpacedSecretKey(key) ? UP_TO.nextKey : UP_TO.space;
}

import { isAt, matchAt } from '../sticky-patterns.js';
import { KEY_QUALIFIERS } from './keys.js';
import { type SecretSpan, unquoted, WORD_OR_QUOTED } from './spans.js';
import { CONFIG_VERBS, NOT_SECRETS, PROSE_WORDS } from './statement-words.js';

// Secrets that follow their keyword after a space, as in a router's configuration: `enable secret 5 …`.
// The same words occur in prose ("Failed password for root"), so what stands around them is weighed.

// password, ldap-login-password, psksecret, wpa-psk, pre-shared-key, key-string, key
const KEYWORD =
  /(?:pass(?:word|wd|phrase|-phrase)(?:-value|\d)?|pwd|secret|(?<![a-z])(?:psk|cak|phash)|auth[_-]pass|requirepass|key(?:-?string|-octet-string)?)(?=[ \t]+\S)(?! for )/gi;
export const STATEMENT_KEYWORDS = ['pass', 'pwd', 'secret', 'psk', 'cak', 'phash', 'key'];
/** Tested at the "key": `pre-shared-key` and `server-key` are secret, `public-key` and `trusted-key` are not. */
const QUALIFIED_KEY = new RegExp(`(?<=(?:${KEY_QUALIFIERS}|server|secondary|tertiary|digest|group|eap)[_-]?)`, 'iy');
/** Tested at a "key" that stands alone. */
const KEY_STATEMENT =
  /(?<=(?:^|\n)[ \t]{0,40}(?:set |pac )?|(?:\b(?:tac(?:acs|plus)|radius|isakmp|failover|server-private|md5|ospf|authentication|license|wep|cluster)\b.{0,120}|\bclient \S{1,60}) )/y;
/** After these, even a short number is a secret and not the number of a key. */
const TAKES_NO_KEY_NUMBER = /(?<=\b(?:tacacs|radius|isakmp|failover|server-private)\b.{0,120})/y;

const ALGORITHM = String.raw`(?:hmac-|cmac-)?(?:md5|sha(?:2?-?\d{1,3})?|aes-?\d{0,3}(?:-cmac)?)`;
const ENCODING = [
  String.raw`\d|1[04]|8a`, // Cisco's and Arista's types
  'ENC|encrypted|unencrypted|hashed|clear(?:text)?|plain(?:text)?|simple|(?:irreversible-)?cipher|ciphertext',
  'ascii(?:-text)?|hex(?:adecimal)?|scrypt',
  ALGORITHM,
].join('|');
const OTHER_MODIFIER = [
  String.raw`level \d{1,2}|local|remote|text|type|value|set-key|key|is`,
  String.raw`(?:id )?\d{1,10}(?= (?:${ALGORITHM}|type|value|authentication-mode) )|authentication-mode`, // the number of a key
  String.raw`(?:address(?: ipv6)?|hostname) \S{1,253}(?: [\d.]{7,15})? key`, // pre-shared-key address 192.0.2.1 key
  String.raw`(?:manager|operator)(?: user-name \S{1,64})?`, // HP
  String.raw`(?<=key-string )password|config-key password-encrypt|eigrp \d{1,5}`,
].join('|');
// " level 15 5 $1$…"
const MODIFIERS_AND_VALUE = new RegExp(
  String.raw`(?<modifiers>(?:[ \t]{1,20}(?:${ENCODING}|${OTHER_MODIFIER})(?=[ \t]+\S)){0,6}[ \t]{1,20})(?<value>${WORD_OR_QUOTED})`,
  'iy',
);
const HAS_ENCODING = new RegExp(String.raw`[ \t](?:${ENCODING})[ \t]+$`, 'i');

/** Where a statement may begin: on a new line, behind a prompt, or behind a log's "command:". */
const STATEMENT_START = String.raw`(?:^|\n|[#>\]]|\b(?:[Cc]ommand|cmd|executed the)[:=]? ?['"]?)`;
// username lee password
const AFTER_CONFIG_VERB = new RegExp(
  String.raw`(?<=${STATEMENT_START}[ \t+!-]{0,40}(?:no )?(?:${CONFIG_VERBS}) (?:[^\n,]{0,200} )?[\w-]{1,40})`,
  'y',
);
// " password" or "domain-password" as the first word
const FIRST_WORD = new RegExp(String.raw`(?<=${STATEMENT_START}(?<indent>[ \t+-]{0,40})[a-z][a-z\d_-]{0,40})`, 'y');
const STATEMENT_ENDS = /;?[ \t]*(?:$|[\r\n])| (?:encrypted|authenticate|level-\d)\b/y;
/** A word of a sentence, or a keyword: `expired.`, `Failed`, `strength-check`, `(expired)`. */
const PLAIN_WORD = /^\(?[A-Za-z][a-z]*(?:[-/'][a-z]+)*[.,:;!?)]{0,2}$|^[A-Z]{2,12}[.,:;]?$/;
/** Punctuation, a time, a path, another key and the like. */
const NO_VALUE =
  /^(?:[^\p{L}\p{N}]{1,3}$|[\w.-]{1,40}=(?!=|$)|-----BEGIN|[=:]\s|\/(?:etc|var|usr|home|run|opt|tmp)\/|[([{]\w*[)\]}]?[.,:]?$)/u;
const SMALL_NUMBER = /^\d{1,3}[.,;]?$/;

/** Where the values of secret keywords lie in a text. */
export function statementSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  KEYWORD.lastIndex = 0;
  for (let keyword = KEYWORD.exec(text); keyword; keyword = KEYWORD.exec(text)) {
    const span = valueAfter(text, keyword.index, KEYWORD.lastIndex);
    if (!span) continue;
    spans.push(span);
    KEYWORD.lastIndex = span[1];
  }
  return spans;
}

function valueAfter(text: string, keywordStart: number, keywordEnd: number): SecretSpan | undefined {
  const isKey = text.slice(keywordStart, keywordEnd).toLowerCase() === 'key';
  const isBareKey = isKey && !isAt(QUALIFIED_KEY, text, keywordStart);
  if (isBareKey && !(text[keywordStart] === 'k' && isAt(KEY_STATEMENT, text, keywordStart))) return undefined;
  const { modifiers = '', value = '' } = matchAt(MODIFIERS_AND_VALUE, text, keywordEnd)?.groups ?? {};
  const start = keywordEnd + modifiers.length;
  const span = unquoted(text, start, start + value.length);
  const secret = text.slice(...span);
  if (secret === '' || secret.startsWith('-----BEGIN')) return undefined;
  if (span[0] > start) return span;
  if (SMALL_NUMBER.test(secret) && isKey) return isAt(TAKES_NO_KEY_NUMBER, text, keywordStart) ? span : undefined;
  if (HAS_ENCODING.test(modifiers) && !PLAIN_WORD.test(secret)) return secret === '{' ? undefined : span;
  if (NO_VALUE.test(secret) || PROSE_WORDS.has(secret.toLowerCase())) return undefined;
  if (!HAS_ENCODING.test(modifiers) && NOT_SECRETS.has(secret)) return undefined;
  const looksSecret = !PLAIN_WORD.test(secret) && !SMALL_NUMBER.test(secret) && !isBareKey;
  return looksSecret || isInConfiguration(text, keywordEnd, span[1], modifiers) ? span : undefined;
}

/** Whether the keyword stands in a command and not in a sentence. */
function isInConfiguration(text: string, keywordEnd: number, valueEnd: number, modifiers: string): boolean {
  if (modifiers.includes(' is ')) return false;
  if (isAt(AFTER_CONFIG_VERB, text, keywordEnd)) return true;
  const first = matchAt(FIRST_WORD, text, keywordEnd);
  if (!first) return false;
  return first.groups?.indent !== '' || HAS_ENCODING.test(modifiers) || isAt(STATEMENT_ENDS, text, valueEnd);
}

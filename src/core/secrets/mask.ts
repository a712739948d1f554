import type { Json, JsonObject } from '../json.js';
import { setField } from '../json.js';

export const MASK = '********';

/** Unlike a token, these may have spaces in them. */
const SPACED_WORDS = 'pass(?:word|wd|wort|phrase|code)|pwd|authorization|cookie';
const SPACED_KEY = new RegExp(`(?:${SPACED_WORDS})=?$`, 'i');
const SECRET_WORDS = [
  SPACED_WORDS,
  '(?<![a-z])(?:pass|pw|psk|auth|pin)|secret|token|credential',
  '(?:api|access|account|priv(?:ate)?|secret|shared|license|session|encryption|auth)[ _.-]?key',
  'community|sess(?:ion)?[_-]?id',
  'kennwort|mot de passe|contraseña|senha|wachtwoord|hasło|пароль|密码|密碼|パスワード|비밀번호|암호',
  // What netsh calls a Wi-Fi password.
  'key content|schlüsselinhalt|contenu de la clé|contenido de la clave|conteúdo da chave|contenuto chiave',
  'содержимое ключа|关键内容|金鑰內容|主要なコンテンツ|키 콘텐츠',
].join('|');
/** A key is secret if it ends in one of the words, so that `PasswordLastSet` is not. */
const KEY_END = `(?:${SECRET_WORDS})s?(?:[ _.-]?(?:\\d{1,3}|hash|value|confirm|confirmation|plain|text))?`;
const SECRET_KEY = new RegExp(`${KEY_END}[\\])]?$`, 'i');
const ASSIGNMENT = String.raw`(?:\]|%5D)?\\?["']?[ .\t]{0,60}(?:=>?|:|%3D)`;
const BEFORE_SECRET = new RegExp(
  String.raw`(?:${KEY_END}(?:${ASSIGNMENT}|>|" value=)|[?&](?:key|sig|[\w-]{0,10}signature)=|--${KEY_END} |\bBearer )[ \t]{0,60}` +
    String.raw`|://[^\s/:@]{0,200}:(?=[^\s/]{1,500}@)`,
  'gi',
);
const QUOTED = /\\"(?:(?!\\").)*|"(?:[^"\\]|\\.|"")*|'(?:[^'\\]|\\.|'')*|\{(?:[^}]|\}\})*/y;
const UP_TO = {
  host: /[^\s/]*(?=@)/y,
  tag: /[^<]*/y,
  parameter: /[^\s&"]*/y,
  semicolon: /(?:[^;]|;(?![\w ]{1,40}=|\s*$|["<]))*/y,
  space: /\S*/y,
  nextKey: /\S*(?:[ \t]+(?![\w.-]{1,80}=|--?[a-z])\S+)*/y,
  member: /[^,}]*/y,
  end: /.*/y,
};

export type SecretSpan = readonly [start: number, end: number];

export function isSecretKey(key: string): boolean {
  return SECRET_KEY.test(key.slice(-60)) || /[a-z](?:Pass|Pw)$/.test(key);
}

export function isSpacedSecretKey(key: string): boolean {
  return SPACED_KEY.test(key);
}

/** Where the values of secret keys lie in free text. Where the end of one is unsure, it takes too much. */
export function secretSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  BEFORE_SECRET.lastIndex = 0;
  for (let key = BEFORE_SECRET.exec(text); key; key = BEFORE_SECRET.exec(text)) {
    const start = BEFORE_SECRET.lastIndex;
    const opening = /^(?:\\"|["'{])/.exec(text.slice(start, start + 2))?.[0] ?? '';
    const extent = opening ? QUOTED : extentAfter(key, text);
    extent.lastIndex = start;
    const end = start + (extent.exec(text)?.[0].length ?? 0);
    if (end > start + opening.length) spans.push([start + opening.length, end]);
    BEFORE_SECRET.lastIndex = end;
  }
  return spans;
}

function extentAfter({ 0: key, index }: RegExpExecArray, text: string): RegExp {
  const before = text.slice(Math.max(0, index - 60), index + 1);
  const sign = key.trimEnd();
  if (key.startsWith('://')) return UP_TO.host;
  if (/[^=]>$/.test(sign)) return UP_TO.tag;
  if (sign.endsWith('":')) return UP_TO.member;
  if (sign.endsWith(':') || sign.endsWith(' =')) return UP_TO.end;
  if (/[?&][^\s&]*$/.test(before)) return UP_TO.parameter;
  const isInList = /;[\w ]*$/.test(before) || /^[^=]*=[^=;]*;(?:[\w ]+=|$)/.test(text.slice(index, index + 200));
  if (isInList) return UP_TO.semicolon;
  return isSpacedSecretKey(key) ? UP_TO.nextKey : UP_TO.space;
}

/** A stretch of the text, with whatever of it lies in one of the spans masked. */
export function maskSpans(
  text: string,
  spans: readonly SecretSpan[],
  [from, to]: SecretSpan = [0, text.length],
): string {
  let masked = '';
  let position = from;
  for (let index = firstEndingAfter(spans, from); index < spans.length; index++) {
    const [start = to, end = to] = spans[index] ?? [];
    if (start >= to) break;
    masked += text.slice(position, Math.max(position, start)) + MASK;
    position = Math.min(end, to);
  }
  return masked + text.slice(position, to);
}

function firstEndingAfter(spans: readonly SecretSpan[], position: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle]?.[1] ?? 0) > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The same value with secrets masked at any depth: under a secret key, beside a secret name, and inside text. */
export function maskSecrets<T extends Json | undefined>(value: T): T {
  if (typeof value === 'string') return maskSpans(value, secretSpans(value)) as T;
  if (value === null || typeof value !== 'object') return value;
  return (Array.isArray(value) ? value.map(maskItem) : maskObject(value as JsonObject)) as T;
}

/** As in `['--password', …]`. */
function maskItem(item: Json, index: number, list: readonly Json[]): Json {
  const before = list[index - 1];
  return typeof before === 'string' && /^--[\w-]+$/.test(before) && isSecretKey(before) ? MASK : maskSecrets(item);
}

function maskObject(object: JsonObject): JsonObject {
  const keys = Object.keys(object);
  const masked = { ...object };
  for (const key of keys) {
    const value = object[key];
    const isSecret =
      isSecretKey(key) || (/^value$/i.test(key) && keys.some((other) => namesSecret(other, object[other])));
    setField(masked, key, isSecret && value !== '' && value !== null ? MASK : maskSecrets(value));
  }
  return masked;
}

/** As in `{ name: 'DB_PASSWORD', value: … }`. */
function namesSecret(key: string, name: Json | undefined): boolean {
  return /^(?:key|name|setting|property|parameter)$/i.test(key) && typeof name === 'string' && isSecretKey(name);
}

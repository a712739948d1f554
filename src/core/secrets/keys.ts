// The names under which secrets are kept.

/** The value of one of these may have spaces in it, unlike a token. */
const SPACED_WORDS = 'pass(?:word|wd|wort|phrase|code)|pwd|authorization|cookie';
const SPACED_KEY = new RegExp(`(?:${SPACED_WORDS})=?$`, 'i');

/** The words that make a following "key" a secret one, as in `api_key` and `tcp-md5-key`. */
export const KEY_QUALIFIERS = [
  'api|access|account|priv(?:ate|acy)?|secret|shared|master|license|activation|session|encryption',
  'auth(?:entication)?|pass|static|md5|wep|wpa|radius|tacacs|signing|subscription|x-pan|x-functions',
].join('|');

const TRANSLATED_WORDS = [
  'kennwort|mot de passe|contraseña|senha|wachtwoord|hasło|пароль|密码|密碼|パスワード|비밀번호|암호',
  // What netsh calls a Wi-Fi password.
  'key content|schlüsselinhalt|contenu de la clé|contenido de la clave|conteúdo da chave|contenuto chiave',
  'содержимое ключа|关键内容|金鑰內容|主要なコンテンツ|키 콘텐츠',
].flatMap((words) => words.split('|'));

/** Every secret key holds one of these. A text that holds none is not searched, so a new word needs its stem here. */
export const KEY_STEMS = [
  ...'pass pw auth cookie psk pin phash secret token credential key community sess bcrypt'.split(' '),
  ...TRANSLATED_WORDS,
];

const SECRET_WORDS = [
  SPACED_WORDS,
  '(?<![a-z])(?:(?:ssh|db|admin|root|user|smtp|ftp|enable)?pass|(?:bind|root)?pw|psk|auth|pin|phash|bcrypt-hash)|secret|token|credential',
  `(?:${KEY_QUALIFIERS})[ _.-]?key|key[_-]?string`,
  String.raw`secret_key_base|client-key-data|tls\.key`,
  'community(?:[ _-]?(?:name|string|securityname|index))?|sess(?:ion)?[_-]?id',
  ...TRANSLATED_WORDS,
].join('|');

/** A key is secret if it ends in one of the words, so that `password_hash` is and `PasswordLastSet` is not. */
export const SECRET_KEY_END = `(?:${SECRET_WORDS})s?(?:[ _.-]?(?:\\d{1,3}|hash|value|confirm|confirmation|plain|text|encrypted))?`;
const SECRET_KEY = new RegExp(`${SECRET_KEY_END}[\\])]?$`, 'i');
// dbPass, adminPw
const CAMEL_CASE_KEY = /[a-z](?:Pass|Pw)$/;

export function isSecretKey(key: string): boolean {
  return SECRET_KEY.test(key.slice(-60)) || CAMEL_CASE_KEY.test(key);
}

export function isSpacedSecretKey(key: string): boolean {
  return SPACED_KEY.test(key);
}

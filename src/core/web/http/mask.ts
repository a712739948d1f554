import { isSecretKey, MASK, maskSecrets } from '../../secrets/mask.js';

export type HttpHeaders = Readonly<Record<string, string>>;

// The "ann:hunter2" of https://ann:hunter2@example.com/. A token often stands in the place of the user.
const USER_INFO = /(?<=\/\/)[^/?#]*(?=@)/g;
// ?code=4f9a, &sig=abc, #access_token=xyz, ;jsessionid=1A2B
const PARAMETER = /(?<=[?&#;])(?<key>[^=?&#;]{1,100})=[^&#;]+/g;
/** What sign-in flows and signed links call their credentials, beyond the usual words for a secret. */
const CREDENTIAL_KEY = /(?:^|[-_])(?:code|key|sig|signature|ticket|jwt|sid|session|otp|samlresponse|csrf|xsrf)$/i;
// Path=/ and HttpOnly, of "id=a3f; Path=/; HttpOnly"
const COOKIE_ATTRIBUTE =
  /^\s*(?:(?:path|domain|expires|max-age|samesite|priority)=[^=]*|secure|httponly|partitioned)$/i;
/** Their names end in a word for a secret, but their values are rules. */
const POLICY_HEADER = /^access-control-/;
const CHALLENGE_HEADERS = ['www-authenticate', 'proxy-authenticate'];
// The "YIIC…" of "Negotiate YIIC…"
const CHALLENGE_TOKEN = /(?<=\b(?:Negotiate|NTLM) )[\w+/=]+/gi;
const URL_HEADERS = ['location', 'content-location', 'refresh', 'link'];

function isCredentialKey(key: string): boolean {
  return isSecretKey(key) || CREDENTIAL_KEY.test(key);
}

export function maskUrl(url: string): string {
  return url
    .replace(USER_INFO, MASK)
    .replace(PARAMETER, (parameter, key: string) => (isCredentialKey(key) ? `${key}=${MASK}` : parameter));
}

/** One value for each header name, with cookies and credentials masked. */
export function maskHeaders(headers: readonly (readonly [name: string, value: string])[]): HttpHeaders {
  const values = new Map<string, string>();
  for (const [name, value] of headers) {
    const [before, masked] = [values.get(name), maskHeader(name, value)];
    values.set(name, before === undefined ? masked : `${before}, ${masked}`);
  }
  return Object.fromEntries(values);
}

function maskHeader(name: string, value: string): string {
  if (name === 'set-cookie') return maskCookie(value);
  if (URL_HEADERS.includes(name)) return maskUrl(value);
  if (CHALLENGE_HEADERS.includes(name)) return value.replace(CHALLENGE_TOKEN, MASK);
  if (POLICY_HEADER.test(name)) return value;
  return isCredentialKey(name) && !name.endsWith('-code') ? MASK : maskSecrets(value);
}

/** The cookie's name and attributes help to find a fault. Its value does not. */
function maskCookie(cookie: string): string {
  const [pair = '', ...attributes] = cookie.split(';');
  const name = pair.slice(0, pair.indexOf('=') + 1);
  return [name + MASK, ...attributes.filter((one) => COOKIE_ATTRIBUTE.test(one))].join(';');
}

import { isSecretKey, MASK, maskSecrets, maskSpans, secretSpans } from '../../secrets/mask.js';

export type HttpHeaders = Readonly<Record<string, string>>;

// The "ann:hunter2" of https://ann:hunter2@example.com/. A token often stands in the place of the user.
const USER_INFO = /(?<=\/\/)[^/?#\s]*(?=@)/g;
// The same in ann:hunter2@example.com, which has no scheme
const LEADING_USER_INFO = /^(?!mailto:)[^/?#@:\s]+:[^/?#\s]*(?=@)/;
// ?code=4f9a, &sig=abc, #access_token=xyz, ;jsessionid=1A2B. In a Link header, ">" ends the URL.
const PARAMETER = /(?<=[?&#;])(?<key>[^=?&#;\s]{1,100})=(?<value>[^&#>\s]+)/g;
// The "token" of /back?token=4f9a
const PARAMETER_KEY = /(?<=[?&#;])[^=?&#;\s]{1,100}(?==.)/g;
// %3F, or %253F in a URL that was put into a URL that was put into a URL
const ESCAPE = /%(?:25)*(?<hex>[\da-f]{2})/gi;
// The "https://auth:8443" of https://auth:8443/login, also without its scheme
const ORIGIN = /^(?:[^/?#]*\/\/)?[^/?#]*/;
/** What sign-in flows and signed links call their credentials, beyond the usual words for a secret. */
const CREDENTIAL_WORDS = [
  'code|key|sig|signature|hmac|ticket|jwt|sid|session|otp|csrf|xsrf',
  'assertion|verifier|token_hint|key_?id|saml_?(?:response|art)',
].join('|');
const CREDENTIAL_KEY = new RegExp(`(?:^|[-_])(?:${CREDENTIAL_WORDS})$`, 'i');
// The gap between "auth" and "Code" in authCode
const CAMEL_CASE_GAP = /(?<=[a-z])(?=[A-Z])/g;
// Path=/ and HttpOnly, of "id=a3f; Path=/; HttpOnly"
const COOKIE_ATTRIBUTE =
  /^\s*(?:(?:path|domain|expires|max-age|samesite|priority)=[^=]*|secure|httponly|partitioned)$/i;
// access-control-allow-credentials, x-cache-key and x-error-code end in a word for a secret, but hold none.
const HARMLESS_HEADER = /^access-control-|(?:cache|surrogate)-keys?$|(?<!access|auth)-code$/;
const CHALLENGE_HEADERS = ['www-authenticate', 'proxy-authenticate'];
// The "YIIC…" of "Negotiate YIIC…"
const CHALLENGE_TOKEN = /(?<=\b(?:Negotiate|NTLM) )[\w+/=]+/gi;
const URL_HEADERS = ['location', 'content-location', 'refresh', 'link'];

export function maskUrl(url: string): string {
  const masked = maskParameters(url.replace(USER_INFO, MASK).replace(LEADING_USER_INFO, MASK));
  // A token of a known shape may stand anywhere after the host. A host such as auth:8443 is not a key with its value.
  const originLength = ORIGIN.exec(masked)?.[0].length ?? 0;
  const tokens = secretSpans(masked).filter(([start]) => start >= originLength && !masked.startsWith(MASK, start));
  return maskSpans(masked, tokens);
}

function maskParameters(text: string): string {
  return text.replace(PARAMETER, (parameter, key: string, value: string) =>
    isCredentialKey(withoutEscapes(key)) || holdsCredential(withoutEscapes(value)) ? `${key}=${MASK}` : parameter,
  );
}

function isCredentialKey(key: string): boolean {
  return isSecretKey(key) || CREDENTIAL_KEY.test(key.replace(CAMEL_CASE_GAP, '_'));
}

/** A sign-in page is given the URL to return to as a parameter, with whatever credentials that URL has. */
function holdsCredential(innerUrl: string): boolean {
  return innerUrl.search(USER_INFO) >= 0 || (innerUrl.match(PARAMETER_KEY) ?? []).some(isCredentialKey);
}

function withoutEscapes(text: string): string {
  return text.replace(ESCAPE, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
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
  if (CHALLENGE_HEADERS.includes(name)) return maskParameters(value.replace(CHALLENGE_TOKEN, MASK));
  if (HARMLESS_HEADER.test(name)) return maskParameters(value);
  return isCredentialKey(name) ? MASK : maskSecrets(maskParameters(value));
}

/** The cookie's name and attributes help to find a fault. Its value does not. */
function maskCookie(cookie: string): string {
  const [pair = '', ...attributes] = cookie.split(';');
  const name = pair.slice(0, pair.indexOf('=') + 1);
  return [name + MASK, ...attributes.filter((one) => COOKIE_ATTRIBUTE.test(one))].join(';');
}

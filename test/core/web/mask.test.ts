import { expect, test } from 'vitest';
import { MASK } from '../../../src/core/secrets/mask.js';
import { maskHeaders, maskUrl } from '../../../src/core/web/http/mask.js';
import { parseTypedUrl } from '../../../src/core/web/http/url.js';
import { parseRdapQuery } from '../../../src/core/web/rdap/query.js';

const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxMjM0NTY3ODkwIn0.dBjftJeZ4CVPmB92K27uhbUJU1p1r_wW1gFWFOEjXk';

/** What stands between « and » must be masked, and nothing else. */
const plain = (marked: string) => marked.replace(/[«»]/g, '');
const masked = (marked: string) => marked.replace(/«.*?»/g, MASK);

test.each([
  'https://«ann:hush»@a.test/?token=«hush»&page=2#access_token=«hush»',
  'https://a.test/?next=«/back?token=hush»&page=2',
  'https://a.test/?next=«https%3A%2F%2Fb.test%2F%3Fpage%3D2%26code%3Dhush»',
  'https://a.test/?next=«%2Fb%3Fnext%3D%252Fc%253Fsig%253Dhush»',
  'https://a.test/?next=«https%3A%2F%2Fann%3Ahush%40b.test%2F»',
  'https://a.test/?next=https%3A%2F%2Fb.test%2F%3Fpage%3D2&monkey=1',
  'https://a.test/?authCode=«hush»&hmac=«hush»&id_token_hint=«hush»&user%5Bpassword%5D=«hush»&SAMLart=«hush»',
  'https://a.test/?password=«hush;hush»',
  'https://a.test/cart;jsessionid=«hush»',
  `https://a.test/?t=«${JWT}»&page=2`,
  'https://hooks.slack.com/services/«T00000000/B00000000/XXXXXXXXXXXXXXXXXXXXXXXX»',
  'https://auth:8443/token/new?page=2',
  'auth:8443',
  '«ann:hush»@a.test/page',
  'mailto:ann@a.test',
])('%s', (marked) => {
  expect(maskUrl(plain(marked))).toBe(masked(marked));
});

test.each([
  ['refresh', '0; url=https://a.test/?code=«hush»'],
  ['link', '<https://a.test/?token=«hush»>; rel=next, <https://b.test/>; rel=prev'],
  ['x-original-url', '/back?code=«hush»&page=2'],
  ['x-access-code', '«hush»'],
  ['x-error-code', 'E42'],
  ['x-cache-key', '/page?sig=«hush»&page=2'],
  ['content-type', 'text/html;charset=utf-8'],
  ['access-control-allow-headers', 'Authorization, X-Api-Key'],
])('%s: %s', (name, marked) => {
  expect(maskHeaders([[name, plain(marked)]])).toEqual({ [name]: masked(marked) });
});

test.each(['https://ann:hush/hush@a.test/', 'ann:hush#hush@a.test', 'https://ann:hush?hush@a.test/'])(
  'the error for %s does not repeat the password',
  (text) => {
    for (const parse of [parseTypedUrl, parseRdapQuery]) {
      expect(() => parse(text)).toThrow('percent-encoded');
      expect(() => parse(text)).not.toThrow('hush');
    }
  },
);

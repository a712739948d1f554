import fc from 'fast-check';
import { expect, it } from 'vitest';
import { extract } from '../../../../src/core/text/extract/extractor.js';
import { redact } from '../../../../src/core/text/extract/redactor.js';
import { log, planted } from './arbitraries.js';

const PLACEHOLDER = /\[(?:ipv4|ipv6|mac|host|email|login)-\d+\]/;

it.each([
  ['192.0.2.1:22 to 192.0.2.2, 192.000.002.001', '[ipv4-1]:22 to [ipv4-2], [ipv4-1]'],
  ['10.0.0.0/8 2001:db8::/32 [2001:DB8::]:80 fe80::1%eth0', '[ipv4-1]/8 [ipv6-1]/32 [[ipv6-1]]:80 [ipv6-2]%eth0'],
  ['00:1a:2b:3c:4d:5e 001A.2B3C.4D5E', '[mac-1] [mac-1]'],
  ['<lee@example.com> at Example.com.', '<[email-1]> at [host-1].'],
  [
    'https://lee:pw@db1:8443/a?to=lee%40example.com&ip=10.0.0.1',
    'https://[login-1]@[host-1]:8443/a?to=[email-1]&ip=[ipv4-1]',
  ],
  ['v2.1.1.108 setup.py ip-10-0-1-5 1.2.0.192.in-addr.arpa', 'v[ipv4-1] [host-1] ip-[ipv4-2] [host-2]'],
  ['/logs/example.com.log edge.example.net.443', '/logs/[host-1].log [host-2].443'],
  ['\x1b[31m192.0.2.1\x1b[0m "a\\n203.0[.]113[.]7\\n"', '\x1b[31m[ipv4-1]\x1b[0m "a\\n[ipv4-2]\\n"'],
  ['é\u00a0192.0.2.1\r\n09:41:27 java.io.IOException 😀\r', 'é\u00a0[ipv4-1]\r\n09:41:27 java.io.IOException 😀\r'],
])('redacts %j', (text, redacted) => {
  expect(redact(text).text).toBe(redacted);
});

it('counts places and values', () => {
  expect(redact('10.0.0.1 10.0.0.1 lee@example.com')).toMatchObject({ replaced: 3, distinct: 2, unnumbered: 0 });
});

it('leaves nothing to extract, not even a look-alike', () => {
  const text = fc.tuple(log, planted, log).map(([before, { written }, after]) => before + written + after);
  fc.assert(
    fc.property(text, (original) => {
      expect(Object.values(extract(redact(original).text, { loose: true }).values).flat()).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

it('keeps all else, in order', () => {
  fc.assert(
    fc.property(log, (original) => {
      const kept = redact(original).text.split(PLACEHOLDER);
      const escaped = kept.map((piece) => piece.replace(/[^\w\s]/g, (mark) => (mark < '\x7f' ? `\\${mark}` : mark)));
      expect(original).toMatch(new RegExp(`^${escaped.join('[^\\n]{1,300}?')}$`));
    }),
    { numRuns: 300 },
  );
});

it('keeps a very long line whole', () => {
  const blob = 'Qk'.repeat(50_000);
  const redacted = redact(`${blob} ${'::1 '.repeat(40_000)}`).text;
  expect(redacted === `${blob} ${'[ipv6-1] '.repeat(40_000)}`).toBe(true);
});

import { isIP } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bitsOf, formatIp, parseIp } from '../../../../src/core/address/ip.js';
import { scopeOf } from '../../../../src/core/address/scope.js';
import { extract } from '../../../../src/core/text/extract/extractor.js';
import { Redactor, redact } from '../../../../src/core/text/redact/redactor.js';
import { SENSITIVE_KINDS } from '../../../../src/core/text/redact/sensitive.js';
import { log, planted } from '../extract/arbitraries.js';
import { markedTexts } from './marked-texts.js';

const PLACEHOLDER = new RegExp(`\\[(${SENSITIVE_KINDS.join('|')})-\\d+\\]`, 'g');
const TEXTS = [
  ...markedTexts('secrets.txt', '\n'),
  ...markedTexts('staying.txt', '\n'),
  ...markedTexts('texts.txt', '\n\n'),
];

const withoutNumbers = (text: string) => redact(text).text.replace(PLACEHOLDER, '[$1]');

it.each(TEXTS)('redacts $text', ({ text, redacted }) => {
  expect(withoutNumbers(text)).toBe(redacted);
});

it('finds the same with CRLF, and with the no-break spaces of a web page', () => {
  const asPasted = (text: string) => `${text.replaceAll('\n', '\r\n').replaceAll(' ', '\u00a0')}\r\n`;
  for (const { text, redacted } of TEXTS) expect(withoutNumbers(asPasted(text))).toBe(asPasted(redacted));
});

it.each([
  ['192.0.2.1:22 to 192.0.2.2, 192.000.002.001', '[ipv4-1]:22 to [ipv4-2], [ipv4-1]'],
  ['10.0.0.0/8 2001:db8::/32 [2001:DB8::]:80 fe80::1%eth0', '[ipv4-1]/8 [ipv6-1]/32 [[ipv6-1]]:80 [ipv6-2]%eth0'],
  ['00:1a:2b:3c:4d:5e 001A.2B3C.4D5E SEP001A2B3C4D5E', '[mac-1] [mac-1] SEP[mac-1]'],
  ['<lee@example.com> at Example.com.', '<[email-1]> at [host-1].'],
  [
    'https://lee:pw@db1:8443/a?to=lee%40example.com&ip=10.0.0.1',
    'https://[login-1]@[host-1]:8443/a?to=[email-1]&ip=[ipv4-1]',
  ],
  ['v2.1.1.108 setup.py ip-10-0-1-5 1.2.0.192.in-addr.arpa', 'v2.1.1.108 [host-1] ip-[ipv4-1] [host-2]'],
  ['/logs/example.com.log edge.example.net.443', '/logs/[host-1].log [host-2].443'],
  ['\x1b[31m192.0.2.1\x1b[0m "a\\n203.0[.]113[.]7\\n"', '\x1b[31m[ipv4-1]\x1b[0m "a\\n[ipv4-2]\\n"'],
  ['\x1b[32mlee@web1\x1b[0m:\x1b[34m~\x1b[0m$ ls', '\x1b[32m[user-1]@[name-1]\x1b[0m:\x1b[34m~\x1b[0m$ ls'],
  ['é\u00a0192.0.2.1\r\n09:41:27 java.io.IOException 😀\r', 'é\u00a0[ipv4-1]\r\n09:41:27 java.io.IOException 😀\r'],
  ['to R2\nhostname r1\nhostname r2', 'to [name-1]\nhostname [name-2]\nhostname [name-1]'],
  [' password a1\n password b2\n password a1', ' password [secret-1]\n password [secret-2]\n password [secret-1]'],
])('numbers the placeholders in %j', (text, redacted) => {
  expect(redact(text).text).toBe(redacted);
});

// The tokens are put together here, so that no scanner for leaked secrets takes them for real ones.
it.each([
  ['AKIA', 'A1'.repeat(8)],
  ['ghp_', 'a1'.repeat(18)],
  ['glpat-', 'a1'.repeat(10)],
  ['xoxb-', '1-2-1-2-1-2-a1'],
  ['AIza', 'a'.repeat(35)],
  ['eyJ', 'hbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln'],
])('knows a token that begins with %s', (prefix, rest) => {
  expect(redact(`sent ${prefix}${rest} today`).text).toBe('sent [secret-1] today');
});

it('hides the path of a webhook', () => {
  expect(redact(`https://hooks.slack.com/services/${'T0/B0/a1'}`).text).toBe('https://[host-1]/services/[secret-1]');
});

it('counts places, and values by kind', () => {
  expect(redact('10.0.0.1 10.0.0.1 lee@example.com pwd=x')).toMatchObject({
    replaced: 4,
    distinct: 3,
    unnumbered: 0,
    kinds: { ipv4: 1, email: 1, secret: 1, mac: 0 },
    readTwice: true,
  });
});

it('replaces a name from there on in a text that is too large to read twice', () => {
  const redactor = new Redactor({}, 10);
  const pieces = ['ping web1\n', 'ping web1\n', 'hostname web1\n', 'ping web1\n'].flatMap((line) => {
    redactor.windows.writeText(line);
    return [...redactor.ready()];
  });
  expect(pieces.join('')).toBe('ping web1\nping web1\nhostname [name-1]\nping [name-1]\n');
  expect(redactor.summary.readTwice).toBe(false);
});

it('keeps a very long line whole', () => {
  const blob = 'Qk'.repeat(50_000);
  const redacted = redact(`${blob} ${'::1 '.repeat(40_000)}`).text;
  expect(redacted === `${blob} ${'[ipv6-1] '.repeat(40_000)}`).toBe(true);
});

describe('properties', () => {
  const MEANT_TO_STAY =
    /^(?:0\.0\.|255\.255\.|224\.0\.[01]\.|240\.0\.0\.0$|::(?:\/|$)|ff0\w::|ff:ff:ff:ff:ff:ff|00:00:00:00:00:00|33:33:00:00:00:)/;

  it('leaves nothing to extract, other than what is meant to stay', () => {
    const text = fc.tuple(log, planted, log).map(([before, { written }, after]) => before + written + after);
    fc.assert(
      fc.property(text, (original) => {
        const left = Object.values(extract(redact(original).text, { loose: true }).values).flat();
        const leaks = left.filter(
          ({ value, lookalike }) =>
            !MEANT_TO_STAY.test(value) && lookalike !== 'version' && lookalike !== 'mask' && !isWildcard(value),
        );
        expect(leaks).toEqual([]);
      }),
      { numRuns: 400 },
    );
  });

  const isWildcard = (value: string) =>
    /^(?:0|1|3|7|15|31|63|127)(?:\.255){3}$|^0\.(?:1|3|7|15)\.255\.255$/.test(value);

  it('keeps all else in order, and each line on its number', () => {
    fc.assert(
      fc.property(log, (original) => {
        const kept = redact(original).text.replace(PLACEHOLDER, '\0').split('\0');
        const escaped = kept.map((piece) => piece.replace(/[^\w\s]/g, (mark) => (mark < '\x7f' ? `\\${mark}` : mark)));
        expect(original).toMatch(new RegExp(`^${escaped.join('[^\\n]{1,400}?')}$`));
      }),
      { numRuns: 300 },
    );
  });
});

describe('keeping subnets', () => {
  const shuffled = (text: string) => redact(text, { keepSubnets: true }).text;

  function sharedBits(a: string, b: string) {
    const [one, other] = [parseIp(a), parseIp(b)];
    const different = one.value ^ other.value;
    return bitsOf(one.version) - (different === 0n ? 0 : different.toString(2).length);
  }

  /** Addresses that differ from one base in a random number of final bits, so that long shared prefixes are common. */
  function neighbours(version: 4 | 6) {
    const bits = bitsOf(version);
    const any = fc.bigInt(0n, 2n ** BigInt(bits) - 1n);
    const base = version === 4 ? any : any.map((value) => (value >> 3n) | (1n << 125n));
    const change = fc.tuple(any, fc.integer({ min: version === 4 ? 0 : 3, max: bits }));
    return fc
      .tuple(base, fc.array(change, { minLength: 2, maxLength: 8 }))
      .map(([first, changes]) =>
        changes.map(([by, kept]) => formatIp({ version, value: first ^ (by >> BigInt(kept)) })),
      );
  }

  it.each([4, 6] as const)('keeps the length of every shared prefix of IPv%i', (version) => {
    fc.assert(
      fc.property(neighbours(version), fc.integer({ min: 1, max: 32 }), (addresses, length) => {
        const lines = shuffled(addresses.map((address) => `peer ${address}/${length}`).join('\n')).split('\n');
        const after = lines.map((line) => line.slice('peer '.length, line.indexOf('/')));
        for (const [i, a] of addresses.entries()) {
          expect(isIP(after[i])).toBe(version);
          for (const [j, b] of addresses.entries()) expect(sharedBits(after[i], after[j])).toBe(sharedBits(a, b));
        }
      }),
      { numRuns: 200 },
    );
  });

  it('changes every address, and makes no host a multicast, loopback or reserved address', () => {
    const addresses = Array.from({ length: 223 }, (_, n) => `${n + 1}.${n}.7.9`).filter(
      (one) => !one.startsWith('127.'),
    );
    const after = shuffled(addresses.map((address) => `peer ${address}`).join('\n'))
      .replaceAll('peer ', '')
      .split('\n');
    expect(after.filter((address, index) => address === addresses[index])).toEqual([]);
    expect(after.filter((address) => /^(?:0|127|22[4-9]|2[3-5]\d)\./.test(address))).toEqual([]);
    expect(scopeOf(parseIp(shuffled('fe80::1')))).toBe('link-local');
  });

  it('keeps masks, and a subnet still begins at its first address', () => {
    expect(shuffled('ip route 10.8.16.0 255.255.255.0 10.8.16.1\nnetwork 172.16.0.0/16')).toMatch(
      /^ip route (\d+\.\d+\.\d+)\.0 255\.255\.255\.0 \1\.1\nnetwork \d+\.\d+\.0\.0\/16$/,
    );
  });

  it('keeps the two hosts of a link apart from its first and last address', () => {
    for (let network = 0; network < 64; network += 4) {
      const [, own, peer] = /(\d+) 255.255.255.252 .*\.(\d+)$/.exec(
        shuffled(`address 10.8.1.${network + 1} 255.255.255.252 peer 10.8.1.${network + 2}`),
      );
      expect([own % 4, peer % 4]).toEqual([1, 2]);
    }
  });

  it('gives one address in every spelling, and a placeholder to a password that looks like one', () => {
    const [plain, dashed, mapped, , secret] = shuffled('10.8.0.5 ip-10-8-0-5 ::ffff:10.8.0.5 password 10.8.0.5').split(
      ' ',
    );
    expect([dashed, mapped, secret]).toEqual([`ip-${plain.replaceAll('.', '-')}`, `::ffff:${plain}`, '[secret-1]']);
  });

  it('has a new key for each request', () => {
    expect(shuffled('2001:db8::1')).not.toBe(shuffled('2001:db8::1'));
  });
});

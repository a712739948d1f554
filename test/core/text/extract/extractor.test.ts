import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MAX_DISTINCT, RESERVED_DISTINCT } from '../../../../src/core/text/extract/distinct-value-budget.js';
import { type ExtractOptions, Extractor, extract } from '../../../../src/core/text/extract/extractor.js';
import { VALUE_TYPES, type ValueType } from '../../../../src/core/text/extract/values.js';
import { log, planted } from './arbitraries.js';

const EVERYTHING = { types: VALUE_TYPES, loose: true };

function valuesOf(type: ValueType, text: string, options?: ExtractOptions) {
  return extract(text, { types: [type], ...options }).values[type]?.map(({ value }) => value);
}

function inChunks(bytes: Buffer, sizes: readonly number[]) {
  const extractor = new Extractor(EVERYTHING);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length] ?? 1;
    extractor.write(bytes.subarray(at, at + size));
    at += size;
  }
  return extractor.finish();
}

describe('properties', () => {
  it('finds planted values in noise, each on its line', () => {
    const noise = fc.constantFrom('', 'error', '09:41:27', 'pid=12', 'std::map', 'a.txt', '3.14', '連線', 'ошибка');
    const around = fc.constantFrom('  ', '()', '""', '<>', ' ,', ' .', '=;', '“”', '「」', '\t\t');
    const line = fc.tuple(noise, around, planted, noise);
    fc.assert(
      fc.property(fc.array(line, { minLength: 1, maxLength: 8 }), (lines) => {
        const text = lines.map(
          ([before, [open, close], { written }, after]) => `${before} ${open}${written}${close} ${after}`,
        );
        const { values } = extract(text.join('\n'));
        for (const [index, [, , { type, value }]] of lines.entries()) {
          expect(values[type]?.find((found) => found.value === value)?.firstLine).toBeLessThanOrEqual(index + 1);
        }
        const plantedValues = new Set(lines.map(([, , { value }]) => value));
        const { host: _, ...others } = values;
        for (const { value } of Object.values(others).flat()) expect(plantedValues).toContain(value);
      }),
      { numRuns: 300 },
    );
  });

  it('gives the same result wherever the stream is cut', () => {
    fc.assert(
      fc.property(log, fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 }), (text, sizes) => {
        expect(inChunks(Buffer.from(text), sizes)).toEqual(extract(text, EVERYTHING));
      }),
      { numRuns: 300 },
    );
  });

  it('gives the same result wherever one very long line is cut', () => {
    fc.assert(
      fc.property(log, fc.integer({ min: 500, max: 90_000 }), (text, size) => {
        const line = `${text.replaceAll('\n', ' ')},`;
        const long = line.repeat(140_000 / line.length);
        expect(inChunks(Buffer.from(long), [size])).toEqual(extract(long, EVERYTHING));
      }),
      { numRuns: 8 },
    );
  });

  it('takes any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 2000, size: 'max' }), (bytes) => {
        const breaks = bytes.filter((byte) => byte === 0x0a).length;
        expect(inChunks(Buffer.concat([bytes, Buffer.from('x')]), [64]).lines).toBe(breaks + 1);
      }),
    );
  });
});

describe('long lines', () => {
  it('counts every value in one line of JSON', () => {
    const line = '{"version":"6.1.1.0","ip":"192.0.2.1"},'.repeat(9000);
    expect(extract(line).values.ipv4).toEqual([{ value: '192.0.2.1', count: 9000, firstLine: 1 }]);
  });

  it.each(['1.1.1.', 'a:a:', 'a@a@', 'a-a-', '00:'])('cuts nothing out of a long run of %s', (unit) => {
    for (const extra of [0, 1, 2, 3]) {
      const { values } = extract(`${unit.repeat(65_536 / unit.length + extra)}1 192.0.2.1\n10.0.0.1`);
      expect(Object.values(values).flat()).toEqual([
        { value: '192.0.2.1', count: 1, firstLine: 1 },
        { value: '10.0.0.1', count: 1, firstLine: 2 },
      ]);
    }
  });
});

describe('look-alikes', () => {
  it.each([
    ['ipv4', 'version 6.1.1.0', '6.1.1.0', 'version'],
    ['ipv4', 'node ip-10-0-1-5', '10.0.1.5', 'part of a name'],
    ['ipv6', 'Feed::add', 'feed::add', 'code'],
    ['ipv6', 'at 2031:03:04:09:41:27:120:5', '2031:3:4:9:41:27:120:5', 'time'],
    ['mac', 'container f45d912121f4', 'f4:5d:91:21:21:f4', 'hex id'],
    ['host', 'setup.py', 'setup.py', 'file name'],
    ['host', 'com.example.app', 'com.example.app', 'package'],
    ['host', 'example.com-access.log', 'example.com', 'part of a name'],
    ['email', 'Message-ID: <a1@example.com>', 'a1@example.com', 'message id'],
  ] as const)('leaves out the %s in "%s", and shows it when loose', (type, text, value, lookalike) => {
    expect(extract(text, { types: [type] })).toMatchObject({ values: { [type]: [] }, lookalikes: 1 });
    expect(extract(text, { loose: true }).values[type]).toEqual([{ value, count: 1, firstLine: 1, lookalike }]);
  });

  it('counts a doubted mention of a value only when loose', () => {
    const text = 'version 1.2.3.4\nfrom 1.2.3.4';
    expect(extract(text)).toMatchObject({ values: { ipv4: [{ count: 1, firstLine: 2 }] }, lookalikes: 0 });
    expect(extract(text, { loose: true }).values.ipv4).toEqual([{ value: '1.2.3.4', count: 2, firstLine: 1 }]);
  });
});

describe('the cap', () => {
  const many = Array.from({ length: MAX_DISTINCT + 5 }, (_, n) => `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`);
  const text = `${many.join('\n')}\n10.0.0.7 192.0.2.1`;

  it('is reported, and known values are still counted', () => {
    const { values, uncounted } = extract(text);
    expect(values.ipv4).toHaveLength(MAX_DISTINCT);
    expect(values.ipv4?.[0]).toEqual({ value: '10.0.0.7', count: 2, firstLine: 8 });
    expect(uncounted).toEqual({ ipv4: 6 });
  });

  it('is shared by the types, each of which keeps its reserve', () => {
    const names = Array.from({ length: RESERVED_DISTINCT + 3 }, (_, n) => `h${n}.example.com f${n}.py`);
    const found = extract(`${text}\n${names.join('\n')}`);
    expect(found.values.host).toHaveLength(RESERVED_DISTINCT);
    expect(found).toMatchObject({ uncounted: { host: 3 }, lookalikes: RESERVED_DISTINCT, hasMoreLookalikes: true });
  });

  it('comes after the filter', () => {
    expect(valuesOf('ipv4', text, { within: ['192.0.2.0/24'] })).toEqual(['192.0.2.1']);
  });
});

describe('types on request', () => {
  it('finds accounts, but not paths, keys or escapes', () => {
    const text = String.raw`by corp\tom, NT AUTHORITY\SYSTEM and CORP\WEB01$. C:\Users\lee C:\Program Files\App HKLM\Software
      \\nas\share bin\tool.exe a\b\c {"user":"CORP\\dana.page","msg":"one\ntwo"}`;
    expect(valuesOf('account', text)).toEqual(['CORP\\tom', 'NT AUTHORITY\\SYSTEM', 'CORP\\WEB01$', 'CORP\\dana.page']);
  });

  it('finds SIDs', () => {
    expect(valuesOf('sid', 's-1-5-18, *S-1-5-32-544 S-1-5 XS-1-5-19 S-1-5-21-9999999999')).toEqual([
      'S-1-5-18',
      'S-1-5-32-544',
    ]);
  });

  it('finds phone numbers, but not times, ids or addresses', () => {
    const text =
      'call +44 20 7946 0958, (202) 555-0143 or 020 7946 0018; 2031-03-04 09:41:27 +0200 id 2025550143 201.255.50.143';
    expect(valuesOf('phone', text)).toEqual(['+442079460958', '+12025550143']);
    expect(valuesOf('phone', text, { country: 'gb' })).toEqual(expect.arrayContaining(['+442079460018']));
    expect(() => valuesOf('phone', text, { country: 'Britain' })).toThrow('two-letter country code');
  });

  it('finds paths, but not requests, prefixes or dates', () => {
    const text = String.raw`open /var/log/app.log. ~/.ssh/config C:\Program Files (x86)\App\a.exe failed "D:\My Files\b c.txt"
      \\nas\share\x {"p":"C:\\temp\\y"} "GET /index.html" 10.0.0.0/8 and/or 04/Mar/2031 https://example.com/a/b /10.0.0.1:80`;
    expect(valuesOf('path', text)).toEqual([
      '/var/log/app.log',
      '~/.ssh/config',
      String.raw`C:\Program Files (x86)\App\a.exe`,
      String.raw`D:\My Files\b c.txt`,
      String.raw`\\nas\share\x`,
      String.raw`C:\temp\y`,
    ]);
  });
});

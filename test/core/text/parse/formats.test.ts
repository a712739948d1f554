import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parsedReply } from '../../../../src/commands/parse/reply.js';
import { FORMAT_NAMES } from '../../../../src/core/text/parse/formats/index.js';
import { parse } from '../../../../src/core/text/parse/parse.js';
import { Parser } from '../../../../src/core/text/parse/parser.js';

const FOLDER = new URL('fixtures/', import.meta.url);
const read = (path: string) => readFileSync(new URL(path, FOLDER), 'utf8');
const fixtures = FORMAT_NAMES.flatMap((format) =>
  readdirSync(new URL(format, FOLDER))
    .filter((file) => file.endsWith('.txt'))
    .map((file) => ({
      format,
      name: `${format}/${file}`,
      text: read(`${format}/${file}`),
      expected: JSON.parse(read(`${format}/${file.replace(/txt$/, 'json')}`)),
    })),
);

describe.each(fixtures)('$name', ({ format, text, expected }) => {
  it('is recognised and read', () => {
    expect(parse(text)).toEqual({ ...expected, format });
  });

  it('reads the same with a prompt, colours and Windows line ends', () => {
    const coloured = text.replace(/^.+$/gm, '\x1b[32m$&\x1b[0m');
    const pasted = `\x1b]0;lab\x07lab@gw:~$ cat out\n${coloured}[lab@gw ~]$ \n`.replaceAll('\n', '\r\n');
    expect(parse(pasted)).toEqual({ ...parse(`\n${text}`), unparsedLines: expected.unparsedLines + 2 });
  });
});

describe('damaged input', () => {
  /** Pieces of the format's own fixtures, which reach deepest into its reader, mixed with those of any other. */
  function damaged(format?: string) {
    const textsOf = (some: typeof fixtures) => fc.constantFrom(...some.map(({ text }) => text));
    const own = textsOf(fixtures.filter((fixture) => fixture.format === (format ?? fixture.format)));
    const texts = fc.oneof(own, own, textsOf(fixtures));
    const cut = fc
      .tuple(texts, fc.nat(), fc.nat())
      .map(([text, a, b]) => text.slice(a % text.length).slice(0, b % 2000));
    const shuffled = (separator: string) =>
      texts.chain((text) => fc.shuffledSubarray(text.split(separator))).map((parts) => parts.join(separator));
    return fc
      .array(fc.oneof(cut, shuffled('\n'), shuffled(' '), fc.string({ unit: 'binary' })), {
        minLength: 1,
        maxLength: 3,
      })
      .map((parts) => parts.join(''));
  }

  it.each([undefined, ...FORMAT_NAMES])(
    'never makes %s throw, miscount lines or give a figure that is no number',
    (as) => {
      const options = { output: { format: 'json', where: [] }, destination: 'chat', masksSecrets: true } as const;
      fc.assert(
        fc.property(damaged(as), (text) => {
          const parser = new Parser({ ...options, as });
          parser.write(Buffer.from(text));
          const parsed = parser.finish();
          if (!parsed) return;
          expect(parsed.unparsed.count).toBeLessThanOrEqual(parsed.unparsed.allLines);
          const reply = parsedReply(parsed, options);
          if (!/NaN|undefined|Infinity/.test(text)) expect(reply.title).not.toMatch(/NaN|undefined|Infinity/);
          JSON.stringify(reply, (_, value) => {
            if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`It gave ${value}`);
            return value;
          });
        }),
        { numRuns: 200 },
      );
    },
  );

  it('reads the same wherever the chunks are cut', () => {
    fc.assert(
      fc.property(fc.constantFrom(...fixtures), fc.integer({ min: 1, max: 40 }), ({ text, expected }, size) => {
        const parser = new Parser({ output: { format: 'text', where: [] }, destination: 'terminal' });
        const bytes = Buffer.from(text);
        for (let start = 0; start < bytes.length; start += size) parser.write(bytes.subarray(start, start + size));
        expect(parser.finish()?.collection.rows).toEqual(expected.rows);
      }),
    );
  });

  it.each(['ping', 'sshd', 'traceroute'])('takes no wrong figure from a %s line that was cut', (as) => {
    // A cut rightly leaves PAM's line to count in place of sshd's, and makes a misleading name the true one.
    const plain = fixtures.filter(({ format, name }) => format === as && !/misleading|pam/.test(name));
    for (const { text: written, expected } of plain) {
      const text = written.replace(/^.* rhost=.*\n/gm, '');
      const figures = new Set(JSON.stringify(expected.rows).match(/\d[\d.]*/g));
      for (let end = 0; end < text.length; end++) {
        // Nothing shows a cut in the figure that ends a line.
        if (/ttl=\d+$| [\d.:a-f]+$/i.test(text.slice(0, end))) continue;
        const rows = parse(text.slice(0, end), { as })?.rows.map(({ lost, ...row }) => row);

        expect(
          JSON.stringify(rows)
            .match(/\d[\d.]*/g)
            ?.filter((figure) => !figures.has(figure)) ?? [],
        ).toEqual([]);
      }
    }
  });
});

describe('detection', () => {
  it.each([
    '',
    'hi, is the VPN down?\nyes, since noon',
    'Alice: can you look at 192.0.2.7\nBob: sure, after lunch\nAlice: thanks',
    'Note: the change is tonight.\nReminder: tell the help desk.',
    'try setting mtu=1400 and mss=1360 on the tunnel please',
    'Well, no, not really\nOK, fine, whatever\nSure, yes, do it',
    'It broke again.  No idea why.\nWe rebooted it.  Still broken.\nCall me.  Thanks.',
    'I tried this on 192.0.2.7 about 3 times:\n192.0.2.7: connection refused.',
    'Request timed out.',
    'Steps:\n1 restart it\n2 wait 5 ms\n3 * check',
    '192.0.2.1\n192.0.2.2\n192.0.2.3',
    '192.0.2.1, 192.0.2.2\n192.0.2.3, 192.0.2.4',
    'eth0 UP\neth1 DOWN',
    'aa:bb:cc:dd:ee:ff\n00:00:5e:00:53:01\n00:00:5e:00:53:02',
    'a.example.com,b.example.com\nc.example.com,d.example.com',
    'ERROR: disk is full\nWARNING: retrying in a moment\nERROR: giving up on it',
    'java.io.IOException: Broken pipe\n\tat a.B.c(B.java:10)\n\tat a.B.d(B.java:20)',
    'what does\n\n  ip route\n\nsay, and what about\n\n  ip rule',
  ])('finds no format in %j', (text) => {
    expect(parse(text)).toBeUndefined();
  });

  const login = 'Feb 11 08:00:01 gw sshd[1]: Failed password for root from 203.0.113.27 port 4001 ssh2\n';

  it('looks past a long stretch of other lines, and counts them', () => {
    const other = 'Unpacking the next package\n';
    expect(parse(other.repeat(1200) + login)).toMatchObject({
      format: 'sshd',
      title: 'Only 1 of 1,201 lines read as sshd: 1 failed login from 203.0.113.27, 0 accepted',
      unparsedLines: 1200,
    });
  });

  it('finds a report that has no figures and is not aligned', () => {
    expect(parse('Name : lab\nState : connected\nProfile : guest')?.format).toBe('sections');
  });

  it('does not let one stray line decide', () => {
    expect(parse(`${'a=1 b=2\n'.repeat(50)}${login}`)?.format).toBe('kv');
  });

  it('lists the formats when the one that is named does not exist', () => {
    expect(() => parse('', { as: 'pong' })).toThrow(/no format "pong".*ping, traceroute/);
  });
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseEnvFile } from '../../src/core/env-file.js';
import { SETTING_NAMES } from '../../src/core/settings.js';
import { runCli, scratchFolder } from '../support/cli.js';

const read = (text: string) => parseEnvFile(text, SETTING_NAMES);
const DENY = 'NETDESK_PROBE_DENY=127.0.0.0/8';

test.each([
  ['DISCORD_PREFIX=a#b', 'a'],
  ['DISCORD_PREFIX=a=b # c', 'a=b'],
  ['DISCORD_PREFIX="a#b" # c', 'a#b'],
  ['DISCORD_PREFIX="a";', 'a'],
  ["DISCORD_PREFIX='a\\nb'", 'a\\nb'],
  ['DISCORD_PREFIX="a\\nb"', 'a\nb'],
  ['DISCORD_PREFIX="a\\"', 'a\\'],
  ['DISCORD_PREFIX=`"a"`', '"a"'],
  ['DISCORD_PREFIX="a\r\n#b\r\n"\r\nOTHER=1', 'a\n#b\n'],
  ["DISCORD_PREFIX='\n# it's a quote", "'"],
  ['\texport  DISCORD_PREFIX = "a b"\t', 'a b'],
  ['DISCORD_PREFIX=\nOTHER=1', ''],
  ['DISCORD_PREFIX=\nDISCORD_PREFIX=b', 'b'],
  ['KEY="-----BEGIN\nAb+/==\n-----END"\nnetdesk.theme=dark\n\ufeffDISCORD_PREFIX=a', 'a'],
])('%j gives %j', (text, value) => {
  expect(read(text)).toMatchObject({ values: { DISCORD_PREFIX: value }, problems: [], warnings: [] });
});

test('no line before a setting hides it, with any line ends', () => {
  const other = fc.constantFrom('', '   ', '\t', '  # note', "# it's", 'stray', '=', '[section]', 'A="open', "B='a' b");
  const lineEnd = fc.constantFrom('\n', '\r\n', '\r', '\r\r\n');
  fc.assert(
    fc.property(fc.array(other), fc.array(other), lineEnd, (before, after, end) => {
      const { values, problems } = read([...before, DENY, ...after].join(end));
      expect([values.NETDESK_PROBE_DENY, problems]).toEqual(['127.0.0.0/8', []]);
    }),
  );
});

test.each([
  'NETDESK_PROBE_DENY: hush',
  'NETDESK_PROBE_DENNY: hush',
  'NETDESK_PROBE_DENY hush',
  'NETDESK_PROBE_DENY',
  'netdesk_probe_deny=hush',
  'netdesk-probe-deny=hush',
  'NETDESK_PROBE_DENY+=hush',
  '\u200bNETDESK_PROBE_DENY=hush',
  'set NETDESK_PROBE_DENY=hush',
  'setenv NETDESK_PROBE_DENY hush',
  '$env:NETDESK_PROBE_DENY = "hush"',
  '  - NETDESK_PROBE_DENY=hush',
  '"NETDESK_PROBE_DENY": "hush",',
  'NETDESK_PROBE_DENY=hush\ufffd',
  'NETDESK_PROBE_DENY="hush',
  'NETDESK_PROBE_DENY="hush","hush"',
])('%j is a problem, named by its line and without its value', (line) => {
  const { problems } = read(`# first\n${line}\n`);
  expect(problems).toEqual([expect.stringMatching(/^\.env line 2: .*NETDESK_PROBE_DENY/)]);
  expect(problems[0]).not.toContain('hush');
});

test("a setting inside another variable's quotes is never lost in silence", () => {
  expect(read(`A="open\n${DENY}\nB=closed"`).problems).toEqual([expect.stringMatching(/line 2: .*quotes of line 1/)]);
  expect(read('A="open\nDISCORD_PREFIX="?"').values).toEqual({ DISCORD_PREFIX: '?' });
});

test.each(['OTHER=hush', 'OTHER=hush ', 'DISCORD_TOKEN=hush'])(
  'a setting that continues the line %j is never lost in silence',
  (start) => {
    expect(read(`${start}${DENY}`).problems).toEqual(['.env line 1: NETDESK_PROBE_DENY must begin a line of its own.']);
  },
);

test.each(['hush', '10.0.0.0/8', '; NETDESK_PROBE_DENY=hush', 'OTHER: hush', 'OTHER="hush', 'NETDESK_PROBE_DENY='])(
  '%j after a setting is a warning',
  (line) => {
    const { problems, warnings } = read(`${DENY}\n${line}`);
    expect([problems, warnings]).toEqual([[], [expect.stringMatching(/^\.env line 2\b/)]]);
    expect(warnings[0]).not.toContain('hush');
  },
);

function runWith(content: string | Buffer, ...argv: string[]) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), content);
  return runCli(argv, { cwd });
}

test.each([
  ['UTF-8', (text) => text],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('in %s, the binary obeys the setting after a stray line, and warns', async (_, encode) => {
  const { stderr, json } = await runWith(encode(`  \r\nstray\r\n${DENY}\r\n`), 'ping', '127.0.0.1', '--json');
  expect(json().error.code).toBe('refused');
  expect(stderr).toBe('.env line 2 is not NAME=value, so it is ignored.\n');
});

test('a problem stops the binary, and doctor reports a warning', async () => {
  expect(await runWith('NETDESK_PROBE_DENY: 10.0.0.0/8', 'mask', '8')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('.env line 1'),
  });
  const { checks } = (await runWith('stray\nno_proxy=*', 'doctor', '--json')).json();
  expect(checks.filter(({ check }) => check === 'Settings')).toMatchObject([
    { status: 'warning', finding: expect.stringContaining('line 1') },
  ]);
});

import { afterAll, expect, it } from 'vitest';
import { csvDocument } from '../../src/core/bot/output.js';
import { CHAT_CALLER, testBot } from '../support/bot.js';

const bot = testBot({ NETDESK_RATE_PER_MINUTE: '1000' });
afterAll(bot.close);

const at = (minute: number) => `2031-02-11 08:${String(minute).padStart(2, '0')}:00`;
const input = [
  ...Array.from({ length: 25 }, (_, minute) => `${at(minute)} INFO request ${minute} done`),
  `${at(3)} WARN pool is low`,
  `${at(12)} ERROR no answer from 192.0.2.10 after 5 s`,
  'java.net.ConnectException: Connection refused',
  `${at(13)} ERROR no answer from 192.0.2.10 after 6 s`,
  `${at(13)} FATAL giving up`,
].join('\n');

it('says when the errors came, and lists them first', async () => {
  const { text } = await bot.ask('parse', { input, caller: CHAT_CALLER });
  expect(text.trimEnd()).toBe(`3 errors (1 critical), 1 warning in 29 log entries over 24 min

From     2031-02-11 08:00:00
entries  ▃▃▃▆▃▃▃▃▃▃▃▃▆█▃▃▃▃▃▃▃▃▃▆
warnings ···█····················
errors   ············▄█··········
To       2031-02-11 08:24:00

Errors (2 patterns)
1× giving up
2× no answer from <*> after <*>
  e.g. no answer from 192.0.2.10 after 5 s
  java.net.ConnectException: Connection refused

Warnings (1 pattern)
1× pool is low

Other entries (1 pattern)
25× request <*> done

Addresses in errors
address     errors
192.0.2.10       2`);
});

it.each(['parse', 'inspect'])('%s offers buttons that work on the same text', async (command) => {
  const { buttons } = (await bot.ask(command, { input })).reply;
  expect(buttons.every(({ readsInput }) => readsInput)).toBe(true);
  const [errors, addresses, patterns] = await Promise.all(buttons.map(({ argv }) => bot.json([...argv], { input })));
  expect(errors.rows.map(({ level }) => level)).toEqual(['error', 'error', 'critical']);
  expect(addresses.ipv4).toMatchObject([{ value: '192.0.2.10', count: 2 }]);
  expect(patterns.patterns.map(({ count }) => count)).toEqual([25, 2, 1, 1]);
});

it('applies the table options to the patterns', async () => {
  const { text } = await bot.ask('parse --patterns --where level=error --fields count,template --csv', { input });
  expect(text).toBe('count,template\n2,no answer from <*> after <*>\n');
  expect((await bot.ask('parse --patterns --as sshd', { input })).exitCode).toBe(2);
});

it('picks the format that has the field which is asked for', async () => {
  const login = 'Feb 11 08:00:01 gw sshd[1]: Failed password for root from 203.0.113.27 port 4001 ssh2\n';
  const mixed = 'Feb 11 08:00:00 gw systemd[1]: Started a session.\n'.repeat(9) + login;
  expect((await bot.ask('parse', { input: mixed })).text).toContain('parse --as sshd says more about them.');
  expect(await bot.json(['parse', '--where', 'result=failed', '--count-by', 'ip'], { input: mixed })).toMatchObject({
    format: 'sshd',
    counts: [{ value: '203.0.113.27', count: 1 }],
  });
});

it.each([
  `${at(1)} ERROR login with db1_password=hunter refused\n${at(2)} ERROR login with db2_password=hunter refused`,
  `${at(1)} INFO password: hunter one\n${at(2)} INFO password: hunter two`,
  `${at(1)} ERROR no login\njava.sql.SQLException: jdbc:pg://ann:hunter@db/shop\n\tat a.B.c(B.java:1)`,
  `${at(1)} INFO on\n{"time":"${at(2)}","level":"error","msg":"bad token=\\"hunter\\""}`,
])('masks the secret of %j in templates, examples and rows', async (input) => {
  expect((await bot.ask('parse --as log --json', { input })).text).toContain('hunter');
  for (const options of [[], ['--json'], ['--patterns'], ['--count-by', 'message']]) {
    const { reply, text } = await bot.ask(['parse', '--as', 'log', ...options], { input, caller: CHAT_CALLER });
    expect(JSON.stringify(reply) + text + Buffer.concat((await csvDocument(reply)).chunks)).not.toContain('hunter');
  }
});

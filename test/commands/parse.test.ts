import { afterAll, describe, expect, it } from 'vitest';
import { csvDocument } from '../../src/core/bot/output.js';
import { CHAT_CALLER, testBot } from '../support/bot.js';
import { runCli } from '../support/cli.js';

const bot = testBot({ NETDESK_RATE_PER_MINUTE: '1000' });
afterAll(bot.close);

const login = (ip: string) => `Feb 11 08:00:01 gw sshd[1]: Failed password for root from ${ip} port 4001 ssh2`;
const repeated = (times: number) => login('192.0.2.9').replace(/Failed.*/, `message repeated ${times} times: [ $&]`);
const request = (path: string) => `192.0.2.4 - - [11/Feb/2031:08:00:01 +0100] "GET ${path} HTTP/1.1" 200 5\n`;

it('leads with the finding, and draws a lost request as a gap', async () => {
  const reply = (ms: number) => `Reply from 192.0.2.7: bytes=32 time=${ms}ms TTL=57`;
  const { text } = await bot.ask('parse', { input: [reply(8), 'Request timed out.', reply(12), reply(16)].join('\n') });
  expect(text).toMatch(/^3 of 4 replies, 25% loss, 12 ms on average\n/);
  expect(text).toContain('▅×▆█');
});

it('counts a repeated message as often as it happened', async () => {
  const input = `${login('192.0.2.8')}\n${repeated(5)}`;
  expect((await bot.json(['parse', '--count-by', 'ip'], { input })).counts).toEqual([
    { value: '192.0.2.9', count: 5 },
    { value: '192.0.2.8', count: 1 },
  ]);
});

it('names and shows the lines that it did not understand', async () => {
  const input = `$ tail auth.log\n${login('192.0.2.8')}\n\nFeb 11 08:0`;
  expect((await bot.ask('parse', { input })).text).toContain('Lines 1 and 4 were not understood as sshd.');
  expect((await bot.ask('parse --unparsed --csv', { input })).text).toBe(
    'line,text\n1,$ tail auth.log\n4,Feb 11 08:0\n',
  );
});

it('lists the formats when none fits', async () => {
  const { text, exitCode } = await bot.ask('parse good morning');
  expect(text).toMatch(/No format fits[\s\S]*ping, traceroute, ipconfig/);
  expect(exitCode).toBe(1);
});

it('lists the fields for a wrong one, and says when nothing matched', async () => {
  const input = login('192.0.2.8');
  expect((await bot.ask('parse --fields usr', { input })).text).toContain(
    '(did you mean user?). The fields are: time,',
  );
  expect(await bot.ask('parse --where result=accepted', { input })).toMatchObject({
    exitCode: 1,
    text: expect.stringContaining('0 of 1 row matched.'),
  });
});

it('keeps __proto__ an ordinary field', async () => {
  for (const input of ['__proto__=x b=1', '__proto__,b\nx,1', '{"__proto__":"x"}']) {
    const { text } = await bot.ask('parse --fields __proto__ --csv', { input, caller: CHAT_CALLER });
    expect(text).toBe('__proto__\nx\n');
  }
});

describe('secrets', () => {
  it.each([
    'user=a password=hunter2\ncut off with pwd: hunter2',
    'Server=db;User ID=a;Password=hunter2',
    'user,password\na,hunter2\nb,x\nc,hunter2,extra',
    'Name        : lab\nKey Content : hunter2\n              hunter2',
    '{"db":{"list":[{"pwd":"hunter2"}]},"url":"https://a:hunter2@example.com/?token=hunter2"}',
    request('/in?password=hunter2').repeat(9) + request('/in;pwd=hunter2'),
  ])('are masked in every form of a chat reply to %j, and not in a terminal', async (input) => {
    const { rows } = await bot.json(['parse'], { input });
    expect(JSON.stringify(rows)).toContain('hunter2');
    const counts = Object.keys(rows[0]).map((field) => ['--count-by', field]);
    for (const options of [[], ['--json'], ['--csv'], ['--unparsed'], ...counts]) {
      const { reply, text, exitCode } = await bot.ask(['parse', ...options], { input, caller: CHAT_CALLER });
      const attached = Buffer.concat((await csvDocument(reply)).chunks);
      expect(exitCode).toBe(0);
      expect(JSON.stringify(reply) + text + attached).not.toContain('hunter2');
    }
  });
});

describe('large inputs', () => {
  it.each(['--json', '--csv'])('%s in chat says when the rows cannot be attached', async (option) => {
    const { reply } = await bot.ask(['parse', option], { input: repeated(300_000), caller: CHAT_CALLER });
    expect(reply).toMatchObject({ outcome: 'failed', title: expect.stringMatching(/300,000 rows.*10 MB/) });
  });

  it('come out whole, streamed or not', async () => {
    const paths = Array.from({ length: 5000 }, (_, n) => `/${n}`);
    const input = paths.map(request).join('');
    expect((await runCli(['parse', '--csv', '--fields', 'path'], { input })).stdout).toBe(
      `path\n${paths.join('\n')}\n`,
    );
    const { rows, summary } = (await runCli(['inspect', '--json', '--fields', 'path'], { input })).json();
    expect(rows).toEqual(paths.map((path) => ({ path })));
    expect(summary.requests).toBe(5000);
  });

  it('say when there were too many different values to rank', async () => {
    const input = Array.from({ length: 100_001 }, (_, n) => request(`/${n}`)).join('');
    expect((await runCli(['parse'], { input })).stdout).toContain('Of the first 100,000 paths; --count-by takes more');
  });

  it('report a line that is past the limit, and read on', async () => {
    const { stdout } = await runCli(['parse'], { input: `${request('x'.repeat(3_000_000))}${request('/a')}` });
    expect(stdout).toMatch(/^1 request[\s\S]*1 line passed the limit of 1 MB a line/);
  });
});

it('does not deny a default route whose next hops were cut from the paste', async () => {
  const input = '10.0.0.0/8 dev eth0\ndefault proto static metric 10\n192.0.2.0/24 dev eth0';
  expect((await bot.ask('parse --as routes', { input })).reply.title).toBe('2 routes');
});

it('takes any status in the output of dig for a word', async () => {
  const input = ';; ->>HEADER<<- opcode: QUERY, status: constructor, id: 1';
  expect((await bot.ask('parse --as dig', { input })).reply.title).toBe('The name failed (constructor)');
});

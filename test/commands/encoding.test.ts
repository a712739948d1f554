import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { CHAT_CALLER, testBot } from '../support/bot.js';

const { ask, json } = testBot();
const users = (name: string, encoding: string) => iconv.encode(`user,ip\n${name},192.0.2.1\n`, encoding);

it.each([
  ['gbk', '张伟'],
  ['gbk', '管理员'],
  ['gbk', '连接失败'],
  ['gbk', '欧阳淑霞'],
  ['cp949', '곽윤혁'],
  ['cp949', '김민수'],
  ['cp949', '관리자'],
  ['big5', '連線失敗'],
  ['shift_jis', '管理者'],
  ['windows-1251', 'Иванов'],
  ['koi8-r', 'сервер'],
  ['windows-1252', 'Müller'],
  ['windows-1252', 'Conceição'],
])('guesses %s from %s alone, and says so', async (encoding, name) => {
  const { text } = await ask('parse', { input: users(name, encoding) });
  expect(text).toContain(name);
  expect(text).toContain(`"test.log" is not UTF-8 and was read as ${encoding}, which is a guess.`);
});

it.each(['extract', 'redact', 'match user', 'inspect', 'parse --json', 'parse --csv'])(
  '%s says so too',
  async (line) => {
    const { reply } = await ask(line, { input: users('Müller', 'latin1') });
    expect(reply.parts.at(-1).text).toContain('--encoding');
  },
);

it('takes the named code page, even for bytes that are valid UTF-8, and says nothing', async () => {
  const { text } = await ask('parse --encoding GBK', { input: users('猫', 'gbk') });
  expect(text).toContain('猫');
  expect(text).not.toContain('--encoding');
});

it('applies it neither to typed text nor against a byte-order mark', async () => {
  const input = iconv.encode('Zoë', 'utf-16le', { addBOM: true });
  const { text } = await ask('match --encoding gbk --csv .+ Müller', { input, caller: CHAT_CALLER });
  expect(text).toBe('line,match\n1,Müller\n2,Zoë\n');
});

it('says when bytes mean nothing in the encoding that was used', async () => {
  const cut = Buffer.concat([Buffer.from('192.0.2.1 日本語'), Buffer.from('語').subarray(0, 2), Buffer.from('\n')]);
  expect((await ask('extract', { input: cut })).text).toContain('not valid UTF-8');
  expect((await ask('parse --encoding utf-8', { input: users('Müller', 'latin1') })).text).toContain('not valid utf-8');
});

it.each(['klingon', 'base64', 'constructor'])('refuses the encoding %s', async (name) => {
  const { error } = await json(['subnet', 'merge', '--encoding', name], { input: '10.0.0.0/8' });
  expect(error).toMatchObject({ code: 'usage', message: expect.stringContaining(`no encoding "${name}"`) });
});

import { describe, expect, it } from 'vitest';
import { MAX_DOCUMENT_LENGTH } from '../../../../src/core/text/parse/formats/json/document-lines.js';
import { parse } from '../../../../src/core/text/parse/parse.js';
import { CHAT_CALLER, testBot } from '../../../support/bot.js';

const { ask } = testBot();
const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join('\n');

describe('a format claims a text only on evidence', () => {
  it.each([
    [
      'kv',
      'pairs in sentences',
      lines(
        4,
        (n) =>
          `Mar  4 10:15:0${n} mx postfix/smtpd[7]: NOQUEUE: reject: RCPT from unknown[192.0.2.${n}]: Relay access denied; from=<a@example.net> to=<b@example.com>`,
      ),
    ],
    [
      'kv',
      'a query string',
      lines(4, (n) => `Mar  4 10:15:0${n} web1 app[7]: could not serve the request for /find?q=cable&page=${n}`),
    ],
    [
      'kv',
      'a syslog with some pairs',
      lines(
        9,
        (n) => `Mar  4 10:15:0${n} gw ${n % 5 < 2 ? 'su[7]: failure; uid=0 euid=0 tty=pts/0' : 'kernel: eth0 is up'}`,
      ),
    ],
    ['csv', 'a comma in the time', lines(4, (n) => `2025-03-04 10:15:0${n},120 INFO pool check,idle,${n}`)],
    ['csv', 'a syslog with commas', lines(4, (n) => `Mar  4 10:15:0${n} gw app[7]: seen,a,b,${n}`)],
    ['csv', 'phrases', lines(4, (n) => `queue ${n} is full, idle 4, busy 1, waiting ${n}`)],
    ['csv', 'a legend', `r - reply Status, s - sia Status\n${lines(4, (n) => `via 198.51.100.${n}, Gi0/${n}`)}`],
    ['csv', 'a report aligned with tabs', lines(5, (n) => `\tport ${n}\t\t\t\tup`)],
    ['json', 'brackets that are no JSON', '[server]\n{\n  port: 22\n}'],
    ['json', 'one line', '{"results":[{"a":1},{"a":2}]}'],
    ['mail', 'a receipt', 'Received: 4 switches, by courier\nDate: Tue, 4 Mar 2025 10:15:01 +0000'],
    [
      'flows',
      'the ends of connections alone',
      '%ASA-6-302014: Teardown TCP connection 7 for outside:192.0.2.1/443 to inside:10.8.4.7/50200 duration 0:00:01',
    ],
  ])('%s leaves %s', (format, _, text) => {
    expect(parse(text)?.format).not.toBe(format);
  });

  it.each([
    ['kv', lines(4, (n) => `2025-03-04 10:15:0${n},357 WARN [events] type=LOGIN_ERROR, realm=lab, ip=192.0.2.${n}`)],
    ['csv', lines(4, (n) => `2025-03-04 10:15:0${n},120,gw${n},up`)],
    ['csv', `time,host,text\n${lines(4, (n) => `2025-03-04 10:15:0${n},gw${n},the link is up`)}`],
    ['csv', `name\tnote\tport\n${lines(4, (n) => `gw${n}\t\t22`)}`],
    ['jsonl', '[\n{"a":1},\n{"a":2}\n]'],
    [
      'json',
      `{\n"rows": [\n${lines(2000, (n) => `{"n": ${n}, "time": "2025-03-04T10:15:01Z", "text": "up"},`)}\n{}\n]\n}`,
    ],
  ])('%s keeps text %#', (format, text) => {
    expect(parse(text)).toMatchObject({ format, unparsedLines: 0 });
  });
});

describe('json', () => {
  it('masks secrets in chat: in the rows, beside the list, and in a list under a secret key', async () => {
    const input = JSON.stringify(
      { token: 'hunter1', secrets: [{ v: 'hunter2' }, { v: 'hunter3' }], hosts: [{ password: 'hunter4' }] },
      null,
      2,
    );
    const { reply } = await ask('parse', { input, caller: CHAT_CALLER });
    expect(reply.title).toBe('1 JSON record in "hosts"');
    expect(JSON.stringify(reply)).not.toContain('hunter');
  });

  it('refuses a document past its limit', () => {
    const text = `[\n${`"${'x'.repeat(500_000)}",\n`.repeat(MAX_DOCUMENT_LENGTH / 500_000 + 1)}0]`;
    expect(() => parse(text, { as: 'json' })).toThrow('A JSON document may be 32 MB');
  });
});

it('names the sources and ports that a firewall denied most', async () => {
  const entry = (n: number) =>
    `Mar  4 10:15:0${n} gw kernel: [UFW ${n < 5 ? 'ALLOW' : 'BLOCK'}] SRC=192.0.2.${n < 5 ? 1 : n < 8 ? 9 : 8} DST=10.8.4.7 PROTO=TCP DPT=${n < 5 ? 443 : 22}`;
  const { text } = await ask('parse', { input: lines(9, entry) });
  expect(text).toMatch(/^9 entries, 4 denied from 2 sources, most from 192\.0\.2\.9\n.*192\.0\.2\.9 +3.*22\/tcp +4/s);
});

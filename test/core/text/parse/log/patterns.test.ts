import { describe, expect, it } from 'vitest';
import { parse } from '../../../../../src/core/text/parse/parse.js';

const read = (messages: string[]) =>
  parse(messages.map((message) => `Feb 11 08:00:01 gw app[7]: ${message}`).join('\n'), { as: 'log' });
const templatesOf = (messages: string[]) => read(messages).summary.patterns.map(({ template }) => template);
/** A word of letters alone for each number. */
const wordFor = (number: number) => `q${[...String(number)].map((digit) => 'ghjkmnprst'[digit]).join('')}`;

describe('one pattern', () => {
  it.each([
    ['lease for <*> from <*>', ['lease for 00:00:5e:00:53:ab from 2001:db8::a', 'lease for 0000.5e00.5301 from ::1']],
    [
      'cannot open <*>.',
      ['cannot open /etc/app/conf.', 'cannot open C:\\Temp\\a.txt.', 'cannot open ./x/y.', 'cannot open a/b/c.'],
    ],
    ['mail to <*> via <*>', ['mail to Ann@example.com via mx.example.org', 'mail to b@example.net via 192.0.2.1:25']],
    ['sent <*> in <*>', ['sent 90 bytes in <1 sec', 'sent 2048 bytes (2.0 KB) in 00:15', 'sent 3 MB in 14ms']],
    [
      '<*> closed',
      ['img.t.example.com:80', 'a_b.example:80', 'Db.Lan:5432', 'localhost:80', 'Mail.Example.com'].map(
        (host) => `${host} closed`,
      ),
    ],
    ['removing <*>', ['removing blk_1', 'removing blk_-2 blk_3, blk_4']],
    [
      'call from <*> at <*>',
      [
        'call from 192.0.2.1 () at Tue Feb 11 08:00:01 2031',
        'call from 192.0.2.2 (a.example) at Sun Mar  2 09:00:00 2031',
      ],
    ],
    ['Invalid user <*> from <*>', ['Invalid user ann from 192.0.2.1', 'Invalid user ted from 192.0.2.2']],
    ['Failed password for <*> from <*>', ['Failed password for root from ::1', 'Failed password for git from ::1']],
    ["queue '<*>' is full", ["queue 'mail' is full", "queue 'print' is full"]],
    ['port <*> lost its carrier', ['port eth0 lost its carrier', 'port uplink lost its carrier']],
    ['<*> left the room', ['ann', 'ted', 'bo', 'cy', 'di'].map((name) => `${name} left the room`)],
    [
      'status of package <*>',
      ['zlib1g 1.2', 'sed 4.9', 'tar 1.3', 'gzip 1.1', 'grep 3.8'].map((name) => `status of package ${name}`),
    ],
    ['retry limit <*>', ['retry limit........3', 'retry limit.......12']],
    ['tcp6_open() gave <*>', ['tcp6_open() gave 0', 'tcp6_open() gave -1']],
    ['query from <*> denied', ['query from 2001:db8::a#5301 denied', 'query from 192.0.2.1#40 denied']],
    ['connect from <*>', ['connect from unknown[192.0.2.1]', 'connect from mx.example.org[192.0.2.2]']],
    ['lease to <*> via <*>', ['lease to 00:00:5e:00:53:ab (laptop) via eth0', 'lease to 00:00:5e:00:53:01 via eth1']],
    ['连接失败<*>次', ['连接失败10次', '连接失败3次']],
  ])('%s', (template, messages) => {
    const { rows, summary } = read(messages);
    expect(summary.patterns).toMatchObject([{ id: 1, template, count: messages.length }]);
    expect(rows.map(({ pattern }) => pattern)).toEqual(messages.map(() => 1));
  });
});

it.each([
  [['link on eth0 is up', 'link on eth0 is down']],
  [['"GET /a" status 200', '"POST /a" status 200', '"PUT /a" status 200', '"DELETE /a" status 200']],
  [['the VM Paused', 'the VM Resumed', 'the VM Migrated', 'the VM Suspended', 'the VM Rebooted']],
  [['block 1 kept as bytes', 'block 1 kept as values']],
  [['backup of user ann failed', 'backup of user ann succeeded']],
  [['fan is spinning.....1', 'fan is present......1']],
  [['no IPv4 route on eth0', 'no IPv6 route on eth0']],
  [['probe of the gateway: 12ms', 'probe of the gateway: unreachable']],
  [['call 7 ended reason="busy"', 'call 8 ended reason="hangup"']],
  [["the peer is in state 'Idle'", "the peer is in state 'Connect'"]],
  [['sent', 'late', 'spam', 'held', 'void'].map((word) => `mail 7 has status=${word}`)],
  [['the peer went from 1 (Idle) to 2', 'the peer went from 3 (Active) to 2']],
  [['error: job 7 ended', 'job 7 ended']],
])('keeps the events %j apart', (messages) => {
  expect(templatesOf(messages)).toHaveLength(messages.length);
});

it('says when the limit is reached, and still has room for an error', () => {
  const routine = Array.from({ length: 4010 }, (_, n) => `${wordFor(n)} ${wordFor(n)} ${wordFor(n)}`);
  const { rows, summary } = read([...routine, routine[0], 'error: disk is full']);
  expect(summary.patterns).toHaveLength(4001);
  expect(summary.entriesWithoutPattern).toBe(10);
  expect(rows.slice(-3).map(({ pattern }) => pattern)).toEqual([null, 1, 4001]);
});

it('gives the rows the same counts as the summary, also after the first entries are no longer held', () => {
  const messages = Array.from({ length: 20_000 }, (_, n) => `${wordFor(n % 7)} moved to ${wordFor(n >> 12)} at ${n}`);
  const { rows, summary } = read(messages);
  for (const { id, count } of summary.patterns)
    expect(rows.filter(({ pattern }) => pattern === id)).toHaveLength(count);
  expect(summary.patterns.reduce((sum, { count }) => sum + count, 0)).toBe(messages.length);
});

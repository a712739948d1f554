import { describe, expect, it } from 'vitest';
import {
  KNOWN_PREFIXES,
  LEARNED_PREFIXES,
  UNTIMED_PREFIXES,
} from '../../../../../src/core/text/parse/formats/log/prefixes.js';
import { parse } from '../../../../../src/core/text/parse/parse.js';

const rowsOf = (...lines: string[]) => parse(lines.join('\n'), { as: 'log' }).rows;
const TIME = '2031-02-11 08:00:01';

describe('the tables of prefixes', () => {
  it.each([...KNOWN_PREFIXES, ...UNTIMED_PREFIXES])('take off $name', ({ sample }) => {
    const [{ message, level, program }] = rowsOf(sample);
    expect(message).toBe('up');
    expect(level ?? program).not.toBeNull();
  });

  it.each(LEARNED_PREFIXES)('take off $name only where every entry has it', ({ sample }) => {
    const [up, down] = [`${TIME} INFO ${sample}`, `${TIME} INFO ${sample.replace(/up$/, 'down')}`];
    expect(rowsOf(up, down)).toMatchObject([{ message: 'up' }, { message: 'down' }]);
    expect(rowsOf(up, down, `${TIME} INFO all is well`)[0].message).toBe(sample);
  });
});

it.each([
  ['<27>1 2031-02-11T08:00:01Z gw vpn 77 - - up', { host: 'gw', program: 'vpn', pid: 77, level: 'error' }],
  ['2031-02-11T08:00:01+01:00 gw vpn: up', { host: 'gw', program: 'vpn', level: null }],
  ['Feb 11 08:00:01 gw up', { host: 'gw', program: null }],
  ['syslog.1:Feb 11 08:00:01 gw cron[7]: up', { time: 'Feb 11 08:00:01', program: 'cron' }],
  [`Feb 11 08:00:01 gw app[7]: ${TIME},120 WARN up`, { program: 'app', level: 'warning' }],
  ['- 1928563201 2031.02.11 n7 Feb 11 08:00:01 n7/n7 /opt/a-1.0/bin/mon[7]: up', { program: 'mon', pid: 7 }],
  ['X 1928563201 2031.02.11 A1-B2:C3 2031-02-11-08.00.01.120000 A1-B2:C3 HW DISK FATAL up', { level: 'critical' }],
  ['310211 080001 19 INFO store.Disk$Writer: up', { pid: 19, program: 'store.Disk$Writer' }],
  ['31/02/11 08:00:01 WARN store.Disk: up', { time: '31/02/11 08:00:01', level: 'warning' }],
  [`${TIME},120 - WARN  [Peer[id=3]/192.0.2.1:2181:Conn@349] - up`, { level: 'warning' }],
  [`${TIME},120 INFO [IO handler 1 on 192.0.2.1:80] org.example.Server: up`, { program: 'org.example.Server' }],
  [`api.log.2031-02-11_07:00:00 ${TIME}.120 77 INFO cloud.api.server [req-3e - -] up`, { time: `${TIME}.120` }],
  ['08:00:01.120 [main] DEBUG c.e.App - up', { program: 'c.e.App', level: 'debug' }],
  [`${TIME}.120 | ERROR    | shop.main:run:41 - up`, { program: 'shop.main', level: 'error' }],
  [`[${TIME}] production.ERROR: up`, { level: 'error' }],
  [`[${TIME} +0000] [77] [CRITICAL] up`, { pid: 77, level: 'critical' }],
  [`[${TIME}.120][vault::api][WARN] up`, { program: 'vault::api', level: 'warning' }],
  ['2031-02-11T08:00:01.120Z\terror\tctl/run.go:41\tup', { program: 'ctl/run.go', level: 'error' }],
  ['2031-02-11T08:00:01.120000Z 0 [Warning] [MY-010068] [Server] up', { program: 'Server', level: 'warning' }],
  ['2031-02-11T08:00:01.1Z stderr F E0211 08:00:01.120000   1 watch.go:138] up', { level: 'error' }],
  [`[pod/web-1/app] ${TIME} INFO up`, { host: 'web-1', level: 'info' }],
  [`#033[33m${TIME}#033[0m WARN up`, { time: TIME, level: 'warning' }],
  ['[warn] 2031-02-11T08:00:01Z up', { level: 'warning' }],
  ['[  203.842973] up', { time: '203.842973' }],
  ['RP/0/RSP0/CPU0:Feb 11 08:00:01.120 UTC: ifmgr[210]: %PKT-LINK-3-UPDOWN : up', { pid: 210, level: 'error' }],
  ['{"level":"warn","ts":1928563201.120,"msg":"up"}', { time: '1928563201.120', level: 'warning' }],
  ['time="2031-02-11T08:00:01Z" level=error msg="up" id=7', { level: 'error' }],
  ['Feb 11, 2031 8:00:01 AM org.example.Server start\nSEVERE: up', { program: 'org.example.Server', level: 'error' }],
  ['[2031/02/11 08:00:01.120,  0] ../smbd/server.c:1741(main)\n  up', { line: 1 }],
])('reads %j', (line, expected) => {
  expect(rowsOf(line)).toMatchObject([{ ...expected, message: 'up' }]);
});

it.each([
  'connection failed: no route',
  'Error reading the file',
  'Debug mode is on',
  'db.example.com: no answer',
  'SERVICE ALERT: web1;HTTP;OK',
  '3 retries left',
])('takes no prefix and no level from the sentence %j', (message) => {
  expect(rowsOf(`${TIME} ${message}`, `${TIME} ${message}`)[0]).toMatchObject({ message, level: null, program: null });
});

it('leaves a client in the message', () => {
  expect(rowsOf('[Tue Feb 11 08:00:01 2031] [error] [client 192.0.2.7] no index')).toMatchObject([
    { level: 'error', message: '[client 192.0.2.7] no index' },
  ]);
});

it('takes a message that quotes a Cisco mnemonic for no Cisco line', () => {
  expect(rowsOf('Feb 11 08:00:01 gw login[7]: no user %A1-0-B: here')).toMatchObject([{ level: null }]);
});

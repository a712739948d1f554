import { describe, expect, it } from 'vitest';
import { instantsOf } from '../../../../src/core/text/parse/common/instants.js';
import { readSyslogLine } from '../../../../src/core/text/parse/common/syslog.js';
import { findTimeStamp, STAMP_SHAPES } from '../../../../src/core/text/parse/common/time-stamps.js';

const datesOf = (text: string) => instantsOf(findTimeStamp(text)).map(({ ms }) => new Date(ms).toISOString());

describe('time stamps', () => {
  it.each(STAMP_SHAPES)('$name finds and reads its sample', ({ name, sample }) => {
    const stamp = findTimeStamp(`${sample} gw1 started`);
    expect(stamp).toMatchObject({ text: sample.replace(/^\[ *|\]$/g, ''), shape: { name } });
    if (name !== 'uptime') expect(datesOf(sample)[0]).toMatch(/T(?:09|10):15:0[01]/);
  });

  it.each([
    ['2025-03-04 10:15:01,120 -05:00', '2025-03-04T15:15:01.120Z'],
    ['04/Mar/2025:10:15:01 +0530', '2025-03-04T04:45:01.000Z'],
    ['Mar 4, 2025 12:15:01 AM', '2025-03-04T00:15:01.000Z'],
    ['24.03.2025 1:15:01 PM', '2025-03-24T13:15:01.000Z'],
    ['20250304-0:5:7:120', '2025-03-04T00:05:07.120Z'],
    ['20250304T101501Z', '2025-03-04T10:15:01.000Z'],
    ['1741083301120', '2025-03-04T10:15:01.120Z'],
    ['déc. 04 10:15:01', '2001-12-04T10:15:01.000Z'],
  ])('%s is %s', (text, date) => expect(datesOf(text)).toEqual([date]));

  it('gives each reading of a date whose order is not known', () => {
    expect(datesOf('03/04/05 10:15:01').map((date) => date.slice(0, 10))).toEqual([
      '2005-03-04',
      '2005-04-03',
      '2003-04-05',
    ]);
  });

  it.each(['00:11:22:33:44:55', '2001:db8::10:15:20', 'app.log.2025-03-04_10:15:01', 'id 17410833011'])(
    'finds none in %s',
    (text) => expect(findTimeStamp(text)).toBeUndefined(),
  );
});

describe('syslog prefixes', () => {
  it.each([
    ['Mar  4 10:15:01 gw1 dhcpd[410]: up', { host: 'gw1', program: 'dhcpd', pid: 410, severity: null }],
    ['<27>Mar  4 10:15:01 dhcpd: up', { host: null, program: 'dhcpd', severity: 3 }],
    ['<30>1 2025-03-04T10:15:01Z gw1 dhcpd - - [a b="\\]"] up', { host: 'gw1', pid: null, severity: 6 }],
    ['Tue Mar  4 10:15:01 2025 daemon.err dnsmasq[7]: up', { host: null, program: 'dnsmasq', severity: 3 }],
    ['Mar  4 10:15:01 gw1 auth.warn sshd[7]: up', { host: 'gw1', program: 'sshd', severity: 4 }],
    ['Mar  4 10:15:01 gw1 gw1 /usr/sbin/cron[7]: up', { host: 'gw1', program: 'cron' }],
    ['Mar  4 10:15:01 mac Some Big App[7]: up', { host: 'mac', program: 'Some Big App' }],
    ['web1 sshd[311]: up', { time: null, host: 'web1', program: 'sshd', pid: 311 }],
    ['web-1  | 2025-03-04T10:15:01Z up', { time: '2025-03-04T10:15:01Z', program: null }],
  ])('%s', (text, expected) => expect(readSyslogLine(text)).toMatchObject({ ...expected, message: 'up' }));
});

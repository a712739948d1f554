import { describe, expect, it } from 'vitest';
import { parse } from '../../../../src/core/text/parse/parse.js';

const syslog = (message: string) => `Feb 11 08:00:01 gw ${message}\n`;
const login = syslog('sshd[1]: Failed password for root from 203.0.113.27 port 4001 ssh2');
const pam = syslog('sshd(pam_unix)[1]: authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=192.0.2.7');
const routine = syslog('systemd[1]: Started the daily cleanup.');
const blocked = syslog('kernel: [UFW BLOCK] IN=eth0 OUT= SRC=203.0.113.9 DST=192.0.2.1 PROTO=TCP SPT=4001 DPT=22');
const cron = syslog('CRON[3]: pam_unix(cron:session): session closed for user root');
const request = '192.0.2.4 - - [11/Feb/2031:08:00:01 +0100] "GET / HTTP/1.1" 200 5\n';
const nginxError = '2031/02/11 08:00:02 [error] 7#7: *1 connect() failed\n';

describe('a log and the formats that read part of it', () => {
  it.each([
    ['log', 'a syslog with a few logins', routine.repeat(9) + login],
    ['sshd', 'an authentication log with a few logins', cron.repeat(9) + login],
    ['log', "an old messages file full of PAM's failures", pam.repeat(7) + routine.repeat(3)],
    ['log', 'the same with few other lines', pam.repeat(17) + routine.repeat(3)],
    [
      'log',
      'a log that prints a table',
      `${routine.repeat(8)}Name   State\n-----  -----\neth0   up\neth1   down\n${routine}`,
    ],
    ['kv', "a kernel's log that is mostly the firewall's", blocked.repeat(6) + routine.repeat(4)],
    ['sshd', "PAM's failures alone", pam.repeat(7)],
    ['access', 'requests and one error', request.repeat(20) + nginxError],
    ['log', 'requests and many errors', request.repeat(7) + nginxError.repeat(3)],
    ['log', 'JSON among plain entries', `{"time":"2031-02-11T08:00:01Z","msg":"on"}\n${routine}`.repeat(3)],
    ['log', 'fields between bars', '20310211-8:0:1:120|steps|77|count 1\n20310211-8:0:2:120|sync|77|done now\n'],
    ['log', 'times in seconds', '7 gw-3 link flap 1928563201 1 retry  now\n8 gw-4 link flap 1928563260 1 retry  now\n'],
    ['csv', 'times under a header', 'time,event\n2031-02-11 08:00:01,link down\n2031-02-11 08:00:02,link up\n'],
    [
      'table',
      'times in a column',
      'When                 Event\n2031-02-11 08:00:01  link down\n2031-02-11 08:00:02  link up\n',
    ],
  ])('gives %s for %s', (format, _, text) => {
    expect(parse(text)?.format).toBe(format);
  });

  it.each([
    'we saw it at 2031-02-11 08:00:01 on the gateway\nand then again at 2031-02-11 09:00:01 or so',
    'Gi0/1 up 00:12:33 full\nGi0/2 up 00:14:02 full',
    'eth0 1093472345 packets\neth1 1923845671 packets',
    '  4096  Feb 11 08:00:01 2031  scripts/\n   512  Feb 12 09:00:01 2031  boot.bin',
    '08:00:01.120 UTC Tue Feb 11 2031',
    'Created: 2031-02-11 08:00:01\nExpires: 2032-02-11 08:00:01',
    'Tue Feb 11 08:00:01.120 UTC\nhostname gw\ninterface Loopback0\n ipv4 address 192.0.2.1/32',
  ])('takes %j for no log', (text) => {
    expect(parse(text)?.format).not.toBe('log');
  });
});

describe('the first line', () => {
  it('counts the lines that were not understood, but no prompt', () => {
    expect(parse(`$ tail auth.log\n${login.repeat(2)}${routine}`).title).toMatch(/0 accepted; 1 line not understood$/);
  });

  it('begins with the doubt where most lines were not understood', () => {
    expect(parse(cron.repeat(9) + login).title).toMatch(/^Only 1 of 10 lines read as sshd: 1 failed login/);
  });
});

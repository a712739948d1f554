import { afterAll, expect, it } from 'vitest';
import { testBot } from '../support/bot.js';

const bot = testBot();
afterAll(bot.close);

it.each([
  'IPs: "192.0.2.1","","2001:DB8::3"\nhostnames: "A.example.com.","db2",""',
  'IPs: 192.0.2.1,,2001:db8::3 hosts: a.example.com,db2,',
  'hosts: a.example.com; db2; -\nIP addresses: 192.0.2.1; -; 2001:db8::3',
  '192.0.2.1 - 2001:db8::3\na.example.com db2 -',
  '“192.0.2.1”, “”, “2001:db8::3”\n‘a.example.com’, ‘db2’, ‘’',
  '{"ips": ["192.0.2.1", null, "2001:db8::3"], "hosts": ["a.example.com", "db2", null]}',
  '{\n "ips": [\n  "192.0.2.1",\n  "",\n  "2001:db8::3"\n ],\n "hosts": [\n  "a.example.com",\n  "db2",\n  ""\n ]\n}',
  '$ips = @("192.0.2.1","","2001:db8::3")\n$names = @("a.example.com","db2","")',
  'IP\n192.0.2.1\n-\n2001:db8::3\n\nHostname\na.example.com\ndb2\n-',
  'IPs:\n192.0.2.1\n\n2001:db8::3\n\nHosts:\na.example.com\ndb2\n-',
  '192.0.2.1\t\t2001:db8::3\na.example.com\tdb2\t',
  'ip,host\n192.0.2.1,a.example.com\n,db2\n2001:db8::3,',
  'here are the two lists\n192.0.2.1,\n"",2001:db8::3\na.example.com,db2,""',
])('pairs %j', async (input) => {
  expect(await bot.json(['pair'], { input })).toMatchObject({
    rows: [
      { ip: '192.0.2.1', host: 'a.example.com' },
      { ip: null, host: 'db2' },
      { ip: '2001:db8::3', host: null },
    ],
    missing: 2,
  });
});

it.each([
  'IPs: ,192.0.2.2\nhosts: ,b',
  '"","192.0.2.2"\n"","b"',
  '\t192.0.2.2\n\tb',
  'IPs:\n""\n192.0.2.2\nhosts:\n""\nb',
])('keeps a gap at the start of %j', async (input) => {
  expect((await bot.json(['pair'], { input })).rows).toEqual([
    { ip: null, host: null },
    { ip: '192.0.2.2', host: 'b' },
  ]);
});

it('warns when the lists differ in length', async () => {
  const { text } = await bot.ask('pair', { input: '192.0.2.1,192.0.2.2\na' });
  expect(text).toMatch(/^2 pairs, 1 host name missing[\s\S]*The lists differ in length/);
});

it.each([
  ['192.0.2.1,192.0.2.2', 'found no host names'],
  ['192.0.2.1,192.0.2.300\na,b', '"192.0.2.300" is not an IP address: octet 4 is 300'],
])('refuses %j', async (input, reason) => {
  expect((await bot.ask('pair', { input })).reply).toMatchObject({
    outcome: 'failed',
    title: expect.stringContaining(reason),
  });
});

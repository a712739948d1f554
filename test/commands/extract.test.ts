import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { writeMmdb } from '../core/lookup/mmdb.js';
import { STRANGER, testBot } from '../support/bot.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { startNsd } from '../support/nsd.js';
import { lacks } from '../support/tools.js';

const input = `denied 192.0.2.7 (00:00:0c:12:34:56) agent Chrome/120.0.0.0
denied 10.1.2.3, then ::ffff:10.1.2.4 and 10.1.2.3 in 10.1.2.0/24
told lee@example.com
`;

function botWith(environment?: Record<string, string>) {
  const bot = testBot(environment);
  onTestFinished(bot.close);
  return bot;
}

function fileWith(content: string | Buffer) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

it('answers with the finding, a table a type, the networks and what it left out', async () => {
  expect((await botWith().ask('extract', { input })).text).toMatchInlineSnapshot(`
    "2 IPv4 addresses, 1 IPv6 address, 1 subnet, 1 MAC address, 1 e-mail address and 1 host in 3 lines

    IPv4       count          scope
    10.1.2.3       2  ██████  private
    192.0.2.7      1  ███     documentation

    IPv6             count  scope
    ::ffff:10.1.2.4      1  private

    subnet       count  scope
    10.1.2.0/24      1  private

    MAC                count  vendor
    00:00:0c:12:34:56      1  Cisco Systems, Inc

    e-mail           count
    lee@example.com      1

    host         count
    example.com      1

    By network
    cidr         addresses  count
    10.1.2.0/24          2      3

    Left out 1 look-alike. --loose shows it.
    "
  `);
});

it('is negative when it finds nothing, and still has every list', async () => {
  const { text, exitCode } = await botWith().ask('extract --json', { input: 'all quiet' });
  expect(exitCode).toBe(1);
  expect(JSON.parse(text)).toMatchObject({ ipv4: [], ipv6: [], cidr: [], mac: [], email: [], url: [], host: [] });
});

it('narrows by subnet, scope and type', async () => {
  const { ask } = botWith();
  const values = async (options: string) =>
    (await ask(`extract ${options} --fields value --csv`, { input })).text.trim().split('\n').slice(1);
  expect(await values('--in 10.1.0.0/16')).toEqual(['10.1.2.3', '::ffff:10.1.2.4', '10.1.2.0/24']);
  expect(await values('--scope documentation')).toEqual(['192.0.2.7']);
  expect(await values('--type ip,email --scope public --loose')).toEqual(['120.0.0.0', 'lee@example.com']);
  expect((await ask('extract --in 10.1.0.0/33', { input })).exitCode).toBe(2);
  expect((await ask('extract --type ipv5', { input })).exitCode).toBe(2);
});

it('writes one flat CSV table, in which a formula stays text', async () => {
  const { ask } = botWith({ NETDESK_LABELS_FILE: fileWith('10.0.0.0/8,=1+1') });
  const { text } = await ask('extract --csv', { input: '10.0.0.1 example.com' });
  expect(text).toBe(
    "type,value,count,firstLine,scope,label\nipv4,10.0.0.1,1,1,private,'=1+1\nhost,example.com,1,1,,\n",
  );
});

it('shows labels to a trusted caller only, and notices an edit', async () => {
  const path = fileWith('10.0.0.0/8,Company\n10.1.2.0/24,Office\n');
  const { json, ask } = botWith({ NETDESK_LABELS_FILE: path });
  const office = [{ label: 'Office' }];
  expect(await json(['extract'], { input })).toMatchObject({ ipv6: office, cidr: office, networks: office });
  expect((await ask('extract --json', { input, caller: STRANGER })).text).not.toMatch(/label|Office/);
  writeFileSync(path, '10.1.2.0/24,Lab\n');
  expect((await json(['extract'], { input })).cidr[0].label).toBe('Lab');
});

it('masks the secrets inside URLs in chat, and not in a terminal', async () => {
  const url = 'https://app:hunter2@example.com/in?token=abc&page=2';
  const inChat = await botWith().json(['extract'], { input: url, caller: STRANGER });
  expect(inChat.url[0].value).toBe('https://app:********@example.com/in?token=********&page=2');
  expect((await botWith().json(['extract'], { input: url })).url[0].value).toBe(url);
});

it('adds the AS and the country', async () => {
  const path = fileWith(writeMmdb({ '192.0.2.0/24': { asn: 'AS64500', as_name: 'Example', country: 'NZ' } }));
  const { ipv4 } = await botWith({ NETDESK_ASN_FILE: path }).json(['extract'], { input });
  expect(ipv4).toMatchObject([{ asn: null }, { value: '192.0.2.7', asn: 64_500, org: 'Example', country: 'NZ' }]);
});

it('refuses --resolve to an untrusted caller', async () => {
  const { error } = await botWith().json(['extract', '--resolve'], { input, caller: STRANGER });
  expect(error.code).toBe('refused');
});

describe.skipIf(lacks('nsd'))('--resolve', () => {
  it('names the most frequent addresses, and says what it did not look up', async () => {
    const nsd = await startNsd({ '10.in-addr.arpa': '3.2.1 PTR db1.example.com.\n4.2.1 PTR db2.example.com.' });
    onTestFinished(nsd.stop);
    const { json, ask } = botWith({ NETDESK_DNS_SERVERS: nsd.server });
    const found = await json(['extract', '--resolve'], { input });
    expect(found.ipv4.map(({ name }: { name: string }) => name)).toEqual(['db1.example.com', null]);
    expect([found.ipv6[0].name, found.unresolved]).toEqual(['db2.example.com', 1]);

    const many = Array.from({ length: 510 }, (_, n) => `10.9.${n >> 8}.${n & 255}`).join(' ');
    const { text } = await ask('extract --resolve', { input: `${many} 10.1.2.3 10.1.2.3` });
    expect(text).toMatch(/db1\.example\.com.*only for the 500 most frequent/s);
  });
});

describe('large inputs', () => {
  it('gives the same counts through gzip and UTF-16', async () => {
    const packed = gzipSync(Buffer.from(input.replaceAll('\n', '\r\n').repeat(3000), 'utf16le'));
    const { ipv4, lines } = (await runCli(['extract', '--json'], { input: packed })).json();
    expect([lines, ipv4[0]]).toMatchObject([9000, { value: '10.1.2.3', count: 6000, firstLine: 2 }]);
  });

  it('refuses what unpacks past the limit', async () => {
    const options = { input: gzipSync(Buffer.alloc(3e7, 'a line\n')), env: { NETDESK_MAX_INPUT_MB: '2' } };
    expect(await runCli(['extract'], options)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('2 MB') });
  });

  it('says when a list is capped', async () => {
    const names = Array.from({ length: 100_002 }, (_, n) => `u${n}@example.com`).join('\n');
    const { stderr } = await runCli(['extract', '--csv'], { input: names });
    expect(stderr).toContain('capped at the first 100,000 e-mail addresses, so 2 mentions');
  });
});

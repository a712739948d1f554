import { describe, expect, test } from 'vitest';
import { CHAT_CALLER, STRANGER, testBot } from '../support/bot.js';

const { ask } = testBot();
const data = async (line: string, extras?) => (await ask(line, extras)).reply.data;
const cidrs = async (line: string, extras?) => (await data(line, extras)).subnets.map(({ cidr }) => cidr).join(' ');

describe('ip', () => {
  test.each([
    ['[2001:DB8::1]', '2001:db8::1'],
    ['[2001:db8::1]:443', '2001:db8::1'],
    ['192.0.2.1:80', '192.0.2.1'],
    ['::FFFF:c000:201', '::ffff:192.0.2.1'],
    ['1:0:0:2:0:0:0:3', '1:0:0:2::3'],
    ['1:0:0:2:3:0:0:4', '1::2:3:0:0:4'],
    ['11000000.10101000.00000001.00000001', '192.168.1.1'],
    ['11000000 10101000 00000001 00000001', '192.168.1.1'],
    ['0b11000000101010000000000100000001', '192.168.1.1'],
    ['C0A80101', '192.168.1.1'],
    ['0B000001', '11.0.0.1'],
    ['c0 a8 01 01', '192.168.1.1'],
    ['0xc0.0xa8.0x1.0x1', '192.168.1.1'],
    ['0100007F --little-endian', '127.0.0.1'],
    ['-1062731519', '192.168.1.1'],
    ['192, 168, 1, 1', '192.168.1.1'],
    ['4294967296', '::1:0:0'],
    ['20010db8000000000000000000000001', '2001:db8::1'],
    ['IF-MIB::x.1 = Hex-STRING: 10 01 80 72', '16.1.128.114'],
    [`Hex-STRING: FE 80 ${'00 '.repeat(13)}01`, 'fe80::1'],
    ['IpAddress: 10.1.2.3', '10.1.2.3'],
    ['1.2.0.192.IN-ADDR.ARPA.', '192.0.2.1'],
    ['10.0.0.255+1', '10.0.1.0'],
    ['10.0.1.0 - 1', '10.0.0.255'],
    ['10 0 0 255 +0x101', '10.0.2.0'],
    ['2001:db8:: +1', '2001:db8::1'],
    ['2001:db8:: -1', '2001:db7:ffff:ffff:ffff:ffff:ffff:ffff'],
  ])('%s is %s', async (text, address) => {
    expect(await data(`ip ${text}`)).toMatchObject({ address });
  });

  test.each([
    ['172.31.255.255', 'private', 1918, null],
    ['172.32.0.0', 'public', 791, null],
    ['100.127.255.255', 'cgnat', 6598, null],
    ['0.0.0.0', 'unspecified', 1122, null],
    ['192.0.0.9', 'public', 7723, null],
    ['198.19.0.1', 'reserved', 2544, null],
    ['255.255.255.255', 'broadcast', 919, null],
    ['3fff::1', 'documentation', 9637, null],
    ['fd00::1', 'private', 4193, null],
    ['4000::1', 'reserved', 4291, null],
    ['::1', 'loopback', 4291, null],
    ['64:ff9b::c000:221', 'public', 6052, '192.0.2.33'],
    ['2002:c000:204::1', 'reserved', 3056, '192.0.2.4'],
    ['2001:0:4136:e378:8000:63bf:3fff:fdd2', 'reserved', 4380, '192.0.2.45'],
  ])('%s is %s by RFC %i', async (address, scope, rfc, embeddedIpv4) => {
    expect(await data(`ip ${address}`)).toMatchObject({ scope, rfc, embeddedIpv4 });
  });

  test('a zone is kept apart from the address', async () => {
    expect(await data('ip [fe80::1%eth0] +1')).toMatchObject({ address: 'fe80::2', zone: 'eth0' });
  });
});

describe('subnet', () => {
  test.each([
    '10.1.2.3/22',
    '10.1.2.3 /22',
    '10.1.2.3 / 22',
    '10.1.2.3 22',
    '10.1.2.3/0.0.3.255',
    '10.1.2.3 0xfffffc00',
    '10.1.2.3/fffffc00',
    '10.1.2.3 netmask 255.255.252.0',
  ])('%s', async (text) => expect(await data(`subnet ${text}`)).toMatchObject({ cidr: '10.1.0.0/22' }));

  test('the edges are exact', async () => {
    expect(await data('subnet 10.0.0.1/32')).toMatchObject({
      hosts: '1',
      broadcast: null,
      firstHost: '10.0.0.1',
      lastHost: '10.0.0.1',
    });
    expect(await data('subnet ::/0')).toMatchObject({ hosts: String(2n ** 128n), scope: null });
    expect((await ask('subnet 10.0.0.0/9')).text).toContain('nnnnnnnn.nhhhhhhh.hhhhhhhh.hhhhhhhh');
  });

  test.each([
    ['split 10.0.0.0 255.255.255.0 255.255.255.128', '10.0.0.0/25 10.0.0.128/25'],
    ['split 10.0.0.0 /24 3', '10.0.0.0/26 10.0.0.64/26 10.0.0.128/26 10.0.0.192/26'],
    ['split 2001:db8::/32 /33', '2001:db8::/33 2001:db8:8000::/33'],
    ['prev 10.0.1.0/24 2', '9.255.255.0/24 10.0.0.0/24'],
    ['next 255.255.254.0/24', '255.255.255.0/24'],
    ['range 10.0.0.0 – 10.0.1.0', '10.0.0.0/24 10.0.1.0/32'],
    ['range :: ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff', '::/0'],
    ['merge 10.0.0.0 255.255.255.0, 10.0.1.0 0.0.0.255\n10.0.2.0 - 10.0.3.255', '10.0.0.0/22'],
    ['merge ```\n::/1,8000::/1\n10.0.0.1```', '10.0.0.1/32 ::/0'],
    ['merge ["10.0.0.0/25", "10.0.0.128/25"]', '10.0.0.0/24'],
    ['merge 10.0.0.0/25 # office\n10.0.0.128/25 # lab', '10.0.0.0/24'],
    ['exclude 10.0.0.0/24 10.0.0.0/8', ''],
    ['plan 10.0.0.0/24 62, 63, a = 2, link=/31', '10.0.0.0/25 10.0.0.128/26 10.0.0.192/30 10.0.0.196/31'],
    ['plan 10.0.0.0/24 "guest wifi"=20 100,50', '10.0.0.0/25 10.0.0.128/26 10.0.0.192/27'],
    ['plan 2001:db8::/48 lan=/64 lab=/56', '2001:db8::/56 2001:db8:0:100::/64'],
  ])('subnet %s', async (line, wanted) => {
    expect(await cidrs(`subnet ${line}`)).toBe(wanted);
  });

  test('a list may come from a file in any encoding, beside typed values', async () => {
    const input = Buffer.from('\ufeff# routes\r\n10.0.0.0/25;10.0.0.128/25\r\n\r\n', 'utf16le');
    expect(await cidrs('subnet merge 10.0.1.0/24', { input })).toBe('10.0.0.0/23');
    expect((await ask('subnet merge', { input: '10.0.0.0/24\n10.0.0.256/24' })).text).toMatch(
      /^Line 2: .*octet 4 is 256/,
    );
  });

  test('a plan shows what is free and how the block is used', async () => {
    const { reply, text } = await ask('subnet plan 10.0.0.0/24 lab=20 office=100');
    expect(reply.data.subnets).toMatchObject([{ name: 'office', needed: '100', hosts: '126' }, { name: 'lab' }]);
    expect(reply.data.free.map(({ cidr }) => cidr)).toEqual(['10.0.0.160/27', '10.0.0.192/26']);
    expect(text).toContain('[AAAAAAAAAAAAAAAABBBB............]');
  });

  test('contains and overlap answer with their exit codes', async () => {
    expect((await ask('subnet contains 10.0.0.0/8 10.4.0.0/16')).exitCode).toBe(0);
    expect((await ask('subnet contains 10.4.0.0/16 10.0.0.0/8')).text).toContain('the other way round');
    expect((await ask('subnet contains 0.0.0.0/0 ::1')).exitCode).toBe(1);
    expect(await data('subnet overlap 10.0.4.0/22 10.1.0.0/16 10.0.0.0/16')).toEqual({
      overlaps: [{ a: '10.0.0.0/16', b: '10.0.4.0/22' }],
    });
    expect((await ask('subnet overlap 10.0.0.0/16 10.1.0.0/16')).exitCode).toBe(1);
  });
});

test('mask prints its table, and reads IPv6', async () => {
  const { masks } = await data('mask');
  expect(masks).toHaveLength(33);
  expect(masks[31]).toMatchObject({ prefix: 31, mask: '255.255.255.254', wildcard: '0.0.0.1', hosts: '2' });
  expect(await data('mask /48')).toMatchObject({ mask: 'ffff:ffff:ffff::' });
  expect(await data('mask -6 32')).toMatchObject({ mask: 'ffff:ffff::' });
});

test.each([
  ['0:50:56:c:d:e', { mac: '00:50:56:0c:0d:0e', vendor: 'VMware, Inc.' }],
  ['005056-3c4d5e', { mac: '00:50:56:3c:4d:5e' }],
  ['0050-563c-4d5e', { mac: '00:50:56:3c:4d:5e' }],
  ['02:42:ac:11:00:02', { local: true, vendor: null, linkLocal: 'fe80::42:acff:fe11:2' }],
  ['01:00:5e:00:00:fb', { multicast: true, local: false, linkLocal: null }],
])('mac %s', async (text, wanted) => {
  expect(await data(`mac ${text}`)).toMatchObject(wanted);
});

test.each([
  [
    'CN=Doe\\, J,OU=Staff,dc=Corp, DC=example,DC=co,DC=uk',
    { name: 'corp.example.co.uk', registrable: 'example.co.uk' },
  ],
  [
    'https://u:secret@WWW.Bücher.example:8443/a?b=1#c',
    { name: 'www.xn--bcher-kva.example', user: 'u', port: 8443, path: '/a', query: 'b=1' },
  ],
  ['mailto:ops@mail.example.org', { name: 'mail.example.org', user: 'ops', registrable: 'example.org' }],
  ['XN--BCHER-KVA.example', { unicode: 'bücher.example' }],
  ['a.b.github.io', { registrable: 'b.github.io' }],
  ['co.uk', { registrable: null }],
  ['_ldap._tcp.example.com', { dn: 'DC=_ldap,DC=_tcp,DC=example,DC=com' }],
  ['http://[2001:db8::1]/', { name: null, address: '2001:db8::1' }],
])('name %s', async (text, wanted) => {
  const described = await data(`name ${text}`);
  expect(described).toMatchObject(wanted);
  expect(JSON.stringify(described)).not.toContain('secret');
});

test.each([
  ['10.1.300.4', 'ip', 'octet 3 is 300, above 255'],
  ['10.1.1', 'ip', '3 octets'],
  ['1::2::3', 'ip', 'more than once'],
  ['1:2:3:4:5:6:7:12345', 'ip', 'group 8 has 5 digits'],
  ['255.192.255.0', 'mask', 'the mask has a gap at bit 11'],
  ['10.0.0.0/33', 'cidr', 'is 33, above 32'],
  ['00:1A:2B:3C:4D', 'mac', '5 groups'],
  ['00:1A-2B:3C:4D:5E', 'mac', 'mixes separators'],
  ['a..b@example.com', 'email', 'two dots'],
  ['bad_name.example.com', 'host', '"_"'],
  [`${'a'.repeat(64)}.com`, 'host', '64 characters'],
  ['http://example.com:99999/', 'url', 'the port is 99999'],
  ['http://010.1.1.1/', 'url', 'leading zero'],
  ["o'brien+tag@example.com", 'email', null],
  ['https://example.com/a,b;c', 'url', null],
  ['00 50 56 3c 4d 5e', 'mac', null],
  ['fe80::1%eth0', 'ip', null],
])('check %s', async (input, kind, reason) => {
  const wanted = { input, kind, valid: !reason, reason: reason && expect.stringContaining(reason) };
  expect((await data(`check ${input}`)).results).toMatchObject([wanted]);
});

test.each([
  ['ip 010.1.1.1', /10\.1\.1\.1 \(decimal\) or 8\.1\.1\.1 \(octal\)/],
  ['ip 10.1', /10\.0\.0\.1 .* or 10\.1\.0\.0/],
  ['ip 10 01 80 72', /16\.1\.128\.114 .* or 10\.1\.80\.72/],
  ['ip 0.0.0.0 -1', /before the first IPv4 address/],
  ['ip 10.0.0.1-9', /octet 4/],
  [`ip ${'10'.repeat(15)}1`, /31 bits/],
  ['subnet split ::/0 /128', /340,282,366,920,938,463,463,374,607,431,768,211,456 subnets, and the limit is 65,536/],
  ['subnet split 10.0.0.0/24 /16', /larger than/],
  ['subnet next 255.255.255.0/24', /no subnet of that size after/],
  ['subnet plan 10.0.0.0/25 100 100', /needs 256 addresses.* 128 too few\. A \/24 would hold it/],
  ['subnet plan 10.0.0.0/16 office=1,500', /one number or two/],
  ['subnet merge 10.0.0.0 255.0.255.0', /gap at bit 9/],
  ['subnet next 10.0.0.0 24', /prefix length or a count/],
  ['mac 00:1b:21', /3 groups, not 6/],
  [`subnet merge a://${';'.repeat(500_000)}x`, /is not a subnet/],
  ['subnet range 10.0.0.9 10.0.0.1', /backwards/],
  ['subnet 2001:db8::1 255.255.0.0', /cannot take an IPv4 mask/],
  ['subnet spilt 10.0.0.0/24 2', /Did you mean subnet split/],
  [`subnet overlap ${'10.0.0.0/8 '.repeat(400)}`, /79,800 overlapping pairs/],
  ['name OU=Staff,O=Example', /names no domain/],
])('refusal %#: $1', async (line, reason) => {
  const { text, exitCode } = await ask(line);
  expect(text).toMatch(reason);
  expect(exitCode).toBe(2);
});

test('host lists loopback, and only for trusted callers', async () => {
  const { interfaces } = await data('host', { caller: CHAT_CALLER });
  expect(interfaces).toContainEqual(
    expect.objectContaining({ address: '127.0.0.1', cidr: '127.0.0.0/8', network: '127.0.0.0' }),
  );
  expect(await data('host', { caller: STRANGER })).toMatchObject({ error: { code: 'refused' } });
});

describe('inspect', () => {
  test.each([
    ['192.0.2.1', 'ip'],
    ['::1', 'ip'],
    ['010.1.1.1', 'ip'],
    ['10.0.0.0/24', 'subnet'],
    ['10.0.0.1 255.255.0.0', 'subnet'],
    ['255.255.252.0', 'mask'],
    ['0050.563c.4d5e', 'mac'],
    ['00 50 56 3c 4d 5e', 'mac'],
    ['bücher.example', 'name'],
    ['ops@example.com', 'name'],
    ['DC=example,DC=com', 'name'],
    ['thanks.', 'extract'],
    ['12:30', 'extract'],
    ['203.0[.]113[.]7', 'extract'],
  ])('%s runs %s', async (text, command) => {
    expect(await data(`inspect ${text}`)).toEqual(await data(`${command} ${text}`));
  });

  test('a paste gives the finding and the addresses, and the table options reach the parsed rows', async () => {
    const input = 'Reply from 192.0.2.7: bytes=32 time=12ms TTL=57\nReply from 192.0.2.7: bytes=32 time=14ms TTL=57\n';
    expect(await data('inspect', { input })).toMatchObject({
      format: 'ping',
      summary: { avgMs: 13 },
      ipv4: [{ value: '192.0.2.7', count: 2 }],
    });
    expect((await ask('inspect --csv --fields timeMs', { input })).text).toBe('timeMs\n12\n14\n');
  });
});

test('every button of an address reply is a command line that answers', async () => {
  for (const line of [
    'subnet 10.0.1.0/24',
    'subnet next ::/64',
    'subnet 0.0.0.0/0',
    'subnet 255.255.255.255/32',
    'mac 0:50:56:c:d:e',
    'ip ::1',
  ]) {
    const buttons = (await ask(line)).reply.buttons.filter(({ argv }) => argv[0] !== 'dns');
    expect(buttons).not.toEqual([]);
    for (const { argv } of buttons) expect((await ask(argv)).exitCode).toBe(0);
  }
});

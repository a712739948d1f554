import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseBlock } from '../../src/core/address/block.js';
import { parseLabels } from '../../src/core/lookup/labels.js';
import { testBot } from '../support/bot.js';

const { ask } = testBot();
const on = (line: string, input?: string) => ask(line, { input });
const merged = async (input: string, options = '') => {
  const { reply } = await on(`subnet merge ${options}`, input);
  return reply.data.subnets?.map(({ cidr }) => cidr).join(' ') ?? reply.title;
};

const TWO = '10.8.0.0/24 10.8.2.0/24';

describe('the same two subnets, as people have them', () => {
  test.each([
    ['a mask column', '10.8.0.0,255.255.255.0\n10.8.2.0,255.255.255.0'],
    ['a quoted mask column', '"10.8.0.0";"255.255.255.0"\n"10.8.2.0";"255.255.255.0"'],
    ['a length column', 'Network\tVLAN\tPrefix\n10.8.0.0\t7\t24\n10.8.2.0\t8\t/24'],
    ['a length column with no header', '10.8.0.0,24\n10.8.2.0,24'],
    ['the mask first', 'Mask,Network\n255.255.255.0,10.8.0.0\n255.255.255.0,10.8.2.0'],
    [
      'a title, empty rows and a total',
      'Plan of 21.12.2026,,\n,,\nSite,Subnet,VLAN\nN,10.8.0.0/24,1\n,,\nS,10.8.2.0/24,2\nTotal,,2',
    ],
    ['a gateway column', 'Gateway;Subnet;DNS\n10.9.0.1;10.8.0.0/24;10.9.9.9\n10.9.0.2;10.8.2.0/24;10.9.9.9'],
    ['an empty first cell', 'Region;Site;Subnet\n;North;10.8.0.0/24\n;South;10.8.2.0/24'],
    ['start and end columns', 'Name,Start IP,End IP\nN,10.8.0.0,10.8.0.255\nS,10.8.2.0,10.8.2.255'],
    ['a cell over two lines', 'Note,Subnet\n"was\n10.9.0.0/24, once",10.8.0.0/24\nOffice #2,10.8.2.0/24'],
    ['a Markdown table', '| Site | CIDR |\n|---|---|\n| North | `10.8.0.0/24` |\n| South | 10.8.2.0/24 |'],
    [
      'a printed sheet',
      'Site        Network     Mask\nNorth Hall  10.8.0.0    255.255.255.0\nSouth       10.8.2.0    255.255.255.0',
    ],
    ['comments', '; a list\n;10.9.0.0/24\n10.8.0.0/24 ; REF1\n# 10.9.1.0/24\n10.8.2.0/24 # was 10.9.2.0/24'],
    ['a heading alone', 'Subnet\n10.8.0.0/24\n10.8.2.0/24'],
    [
      'a standard ACL',
      'access-list 9 remark not 10.9.0.0\naccess-list 9 permit 10.8.0.0 0.0.0.255\naccess-list 9 permit 10.8.2.0 0.0.0.255 log\naccess-list 9 deny any',
    ],
    [
      'show access-lists',
      'Standard IP access list 9\n    10 permit 10.8.0.0, wildcard bits 0.0.0.255 (4 matches)\n    20 permit 10.8.2.0, wildcard bits 0.0.0.255',
    ],
    ['destinations', ' deny   tcp any 10.8.0.0 0.0.0.255 eq 22\n deny   ip any 10.8.2.0 0.0.0.255'],
    [
      'an object group',
      'object-group network SITES\n network-object 10.8.0.0 255.255.255.0\n network-object 10.8.2.0 255.255.255.0',
    ],
    ['Junos', 'prefix-list SITES {\n    10.8.0.0/24;\n    10.8.2.0/24;\n}'],
    ['static routes', 'ip route 10.8.0.0 255.255.255.0 192.0.2.1\n10.8.2.0/24 via 192.0.2.1 dev eth0'],
    ['nginx', 'allow 10.8.0.0/24;\nallow 10.8.2.0/24;\ndeny all;'],
    ['iptables', '-A INPUT -s 10.8.0.0/24 -j DROP\n-A INPUT -p tcp -s 10.8.2.0/24 --dport 22 -j REJECT'],
    [
      'Terraform',
      'variable "sites" {\n  type = list(string)\n  default = [\n    "10.8.0.0/24", # north\n    // "10.9.0.0/24",\n    "10.8.2.0/24",\n  ]\n}',
    ],
    ['Terraform on one line', 'cidr_blocks = ["10.8.0.0/24", "10.8.2.0/24"]'],
    ['YAML', 'allowed:\n  - 10.8.0.0/24\n  - cidr: "10.8.2.0/24"'],
    ['nested JSON', '{"values":[{"name":"A","properties":{"addressPrefixes":["10.8.0.0/24","10.8.2.0/24"]}}]}'],
    ['JSON with gateways', '[{"cidr":"10.8.0.0/24","gw":"10.9.0.1"},{"cidr":"10.8.2.0/24","gw":"10.9.0.1"}]'],
    ['JSON lines with masks', '{"ip":"10.8.0.0","netmask":"255.255.255.0"}\n{"ip":"10.8.2.0","prefixLength":24}'],
    [
      'JSON that was cut',
      '{"prefixes": [\n{"ip_prefix": "10.8.0.0/24",\n"region": "n-1"},\n{"ip_prefix":"10.8.2.0/24",',
    ],
    ['names before a dash or a colon', 'VLAN 10 - 10.8.0.0/24\nAcme Ltd.:10.8.2.0-10.8.2.255'],
    ['names after a dash or a #', '10.8.0.0/24 - 2nd floor\n10.8.2.0/24#lab'],
    ['a name that ends like a hex number', 'Office - 10.8.0.0/24\ndc:10.8.2.0/24'],
    [
      'a description after the value',
      '10.8.0.0/24 description north\n{ description = "was 10.9.0.0/24", cidr = "10.8.2.0/24" }',
    ],
    ['a sentence', 'Please allow 10.8.0.0/24 and 10.8.2.0/24.'],
    ['bold type, invisible characters and defanged dots', '*10.8.0.0/24*\n\u200b10[.]8[.]2[.]0/24'],
    ['masks in brackets', '10.8.0.0 (255.255.255.0)\n10.8.2.0 (/24)'],
    ['lengths after a space', 'North 10.8.0.0 24\nSouth 10.8.2.0 24'],
    ['a Huawei prefix list', 'ip ip-prefix A index 10 permit 10.8.0.0 24\nip ip-prefix A index 20 permit 10.8.2.0 24'],
    [
      'two lists that each end by denying the rest',
      'ip prefix-list A seq 5 permit 10.8.0.0/24\nip prefix-list A seq 9 deny 0.0.0.0/0 le 32\nip prefix-list B seq 5 permit 10.8.2.0/24',
    ],
    ['a list that is named BLOCK', 'ip prefix-list BLOCK permit 10.8.0.0/24\nip prefix-list B permit 10.8.2.0/24'],
    [
      'iptables rules with no address, and with two',
      '-A INPUT -i lo -j ACCEPT\n-A INPUT -s 10.8.0.0/24,10.8.2.0/24 -j ACCEPT\n-A INPUT -j DROP',
    ],
    [
      'a mask or an end on the next line',
      'network: 10.8.0.0\nnetmask: 255.255.255.0\nset start-ip 10.8.2.0\nset end-ip 10.8.2.255',
    ],
    ['a comment inside a line', '/* north */ 10.8.0.0/24\n/* 10.9.0.0/24, */ 10.8.2.0/24'],
    ['ranges in two columns with no header', '# Start\tEnd\tName\n10.8.0.0\t10.8.0.255\tN\n10.8.2.0\t10.8.2.255\tS'],
    ['lengths under a heading in another language', 'Standort;Netz;Pr\u00e4fix\nN;10.8.0.0;24\nS;10.8.2.0;24.0'],
    [
      'a # in a cell before the mask',
      'Subnet,Site,Mask\n10.8.0.0,Hall #2,255.255.255.0\n10.8.2.0,Hall #3,255.255.255.0 (/24)',
    ],
    ['spaces around semicolons', 'Subnet ; Site ; Mask\n10.8.0.0 ; N ; 24\n10.8.2.0 ; S ; 24'],
    [
      'columns of parents, pools and notes',
      'Network,Mask,Supernet,DHCP range,Notes\n10.8.0.0,24,10.0.0.0/8,10.8.0.9-10.8.0.20,we allow all here\n10.8.2.0,24,10.0.0.0/8,,we allow 10.9.0.0/24 in',
    ],
    [
      'a printed sheet with an empty cell',
      'Site  Network   Mask           VLAN\nN     10.8.0.0  255.255.255.0  1\n      10.8.2.0  255.255.255.0  2',
    ],
    ['JSON with two values in a string', '{"ranges":["10.8.0.0/24, 10.8.2.0/24"]}'],
    [
      'JSON with a gateway first, and with a range',
      '[{"gateway":"10.9.0.1","net":"10.8.0.0","mask":24},{"startIp":"10.8.2.0","endIp":"10.8.2.255"}]',
    ],
  ])('%s', async (_, input) => {
    expect(await merged(input)).toBe(TWO);
  });

  test('a sheet or JSON that begins on the command line keeps its columns and quotes', async () => {
    for (const list of [
      '10.8.0.0/24\t192.0.2.1\tNorth Hall\n10.8.2.0/24\t192.0.2.2\tSouth',
      'Site  Network   Mask           VLAN\nN     10.8.0.0  255.255.255.0  1\n      10.8.2.0  255.255.255.0  2',
      '{"a":"10.8.0.0/24","b":"10.8.2.0/24"}',
      '[10.8.0.0/24, 10.8.2.0/24]',
    ]) {
      expect((await on(`subnet merge ${list}`)).reply.data.subnets.map(({ cidr }) => cidr).join(' ')).toBe(TWO);
    }
  });

  test('a list that begins on the command line', async () => {
    for (const list of ['Subnet,Site\n10.8.0.0/24,N\n10.8.2.0/24,S', 'x = ["10.8.0.0/24", "10.8.2.0/24"]']) {
      expect((await on(`subnet merge ${list}`)).reply.data.subnets.map(({ cidr }) => cidr).join(' ')).toBe(TWO);
    }
  });
});

test.each([
  ['permit host 10.8.0.5\npermit 10.8.0.6 0.0.0.0', '10.8.0.5/32 10.8.0.6/32'],
  ['0.0.0.0 0.0.0.0', '0.0.0.0/0'],
  ['permit 0.0.0.0 255.255.255.255', '0.0.0.0/0'],
  ['224.0.0.0 240.0.0.0', '224.0.0.0/4'],
  ['192.0.2.1, 0.0.0.0, 192.0.2.9', '0.0.0.0/32 192.0.2.1/32 192.0.2.9/32'],
  ['10.0.0.0/25 ; 10.0.0.128/25', '10.0.0.0/24'],
  ['192.0.2.7,12\n192.0.2.9,3', '192.0.2.7/32 192.0.2.9/32'],
  ['Site,IPv4,IPv6\nN,10.8.0.0/24,2001:db8::/48', '10.8.0.0/24 2001:db8::/48'],
  ['ipv6 prefix-list A permit 2001:db8::/33\nipv6 prefix-list A permit 2001:db8:8000::/33', '2001:db8::/32'],
  ['object network A\n range 10.0.0.0 10.0.0.7', '10.0.0.0/29'],
  ['v=spf1 ip4:10.8.0.0/24 ip4:192.0.2.1 -all', '10.8.0.0/24 192.0.2.1/32'],
  ['acl inside { 10.8.0.0/24; 192.0.2.1; };', '10.8.0.0/24 192.0.2.1/32'],
  ['192.0.2.7 12\n192.0.2.9 3', '192.0.2.7/32 192.0.2.9/32'],
  ['Subnet,VLAN\n10.0.0.0,10', '10.0.0.0/32'],
  ['rule 5 permit source 10.8.0.1 0', '10.8.0.1/32'],
  ['64:ff9b:0:0:0:0:0:0/96\n0:0:0:0:0:ffff:192.0.2.1', '::ffff:192.0.2.1/128 64:ff9b::/96'],
])('%j is %s', async (input, wanted) => {
  expect(await merged(input)).toBe(wanted);
});

test.each([
  ['Site,Subnet\nN,10.8.0.0/24\nS,10.8.300.0/24', /^Line 3: .*octet 3 is 300/],
  ['Site,Subnet\nN,10.8.0.0/24\nS,10.8.O.0/24', /^Line 3: .*"O"/],
  ['Site,Subnet\nN,10.8.0.0/24\nS,10.8.2', /^Line 3: .*3 octets/],
  ['Site,Subnet\nN,10.8.0.0/24\nW,10.8.1.0/24\nS,East,10.8.2.0/24', /^Line 4: .*not in the same column/],
  ['Net,Mask\n10.8.0.0,255.255.255.0\n10.8.2.0,255.0.255.0', /^Line 3: .*gap at bit 9/],
  ['Net,Mask\n10.8.0.0,255.255.255.0\n10.8.2.0,', /^Line 3: .*no mask/],
  ['10.8.0.0/24\n10.8/16', /^Line 2: .*2 octets/],
  ['2001:db8::/32\n2001:dg8::/32', /^Line 2: /],
  ['10.8.0.0\n255.255.255.0', /^Line 2: .*netmask with no address/],
  ['{"a":[\n"10.8.0.0/24",\n"10.8.2.0/33"]}', /^Line 3: .*33, above 32/],
  ['permit 10.8.0.0 0.0.255.255\ndeny 10.8.2.0 0.0.0.255', /^Line 2: The list mixes permit .* with deny/],
  ['deny 10.8.2.0 0.0.0.255\npermit any', /^Line 2: The list mixes/],
  ['Action,Source\nAllow,10.8.0.0/16\nDeny,10.8.2.0/24', /^Line 3: The list mixes/],
  ['[{"action":"allow","cidr":"10.8.0.0/16"},{"action":"deny","cidr":"10.8.2.0/24"}]', /The list mixes/],
  ['10.8.0.0/16\n!10.8.2.0/24', /^Line 2: This line takes addresses away/],
  ['permit ip 10.8.0.0 0.0.0.255 host 192.0.2.1', /both sources and destinations/],
  ['permit ip object-group LAN any\npermit ip host 10.8.0.1 any', /^Line 1: "object-group LAN"/],
  ['Source,Target\n10.8.0.0/24,10.9.0.0/24', /"Source" and "Target" each hold subnets/],
  ['allow:\n  - 10.8.0.0/16\ndeny:\n  - 10.8.2.0/24', /^Line 4: The list mixes/],
  ['{"allow":["10.8.0.0/16"],"deny":["10.8.2.0/24"]}', /The list mixes/],
  ['ip saddr 10.8.0.0/16 accept\nip saddr 10.8.2.0/24 drop', /^Line 2: The list mixes/],
  ['Allow from 10.8.0.0/16\nDeny from 10.8.2.4', /^Line 2: The list mixes/],
  ['cidr: 10.8.0.0/16\nexcept:\n- 10.8.2.0/24', /^Line 3: "except" takes addresses away/],
  ['{"cidr":"10.8.0.0/16","except":["10.8.2.0/24"]}', /"except" takes addresses away/],
  ['object-group network A\n host 10.8.0.1\n group-object B', /^Line 3: "B" stands for addresses/],
  ['a = "10.8.0.0/24"\nb = cidrsubnet("10.0.0.0/8", 8, 1)', /^Line 2: Terraform computes/],
  ['10.8.0.0/24\n10,8,2,0/24', /^Line 2: "10,8,2,0\/24"/],
  ['10.8.0.0/24, 10.8.1, 10.8.2.0/24', /3 octets/],
  ['Net,Mask\n10.8.0.0/24,255.255.0.0\n10.8.2.0,255.255.255.0', /^Line 2: .*disagrees with 255.255.0.0/],
  ['Site,Subnet\nN,10.8.0.0/24,10.8.1.0/24\nS,10.8.2.0/24', /^Line 2: .*beyond the last column/],
  ['N  10.8.0.0  255.255.255.0  1\nS  10.8.1.0  255.255.255.0  1\n   10.8.2.0  255.255.255.0  2', /^Line 3: .*netmask/],
  ['nothing\nhere', /no address or subnet/],
])('%j is refused', async (input, reason) => {
  const { text, exitCode } = await on('subnet merge', input);
  expect([text, exitCode]).toEqual([expect.stringMatching(reason), 2]);
});

test('a typed word that is no subnet is refused, not skipped', async () => {
  expect((await on('subnet merge 10.0.0.0/24 office')).text).toMatch(/"office" is not a subnet/);
});

test.each([
  ['Site,Subnet\n#1 North,10.8.0.0/24\nSouth,10.8.2.0/24', 'Skipped line 2, marked as a comment.'],
  ['DE|10.8.0.0|1024\nFR|10.8.8.0|512', 'No mask was found'],
])('%j gets a warning', async (input, warning) => {
  expect((await on('subnet merge', input)).reply.data.listNotes.join(' ')).toContain(warning);
});

test('--column chooses a column, a key or a side', async () => {
  expect(await merged('Source,Target\n10.8.0.0/24,10.9.0.0/24', '--column target')).toBe('10.9.0.0/24');
  expect(await merged('{"web":["10.8.0.0/24"],"api":["10.9.0.0/24"]}', '--column api')).toBe('10.9.0.0/24');
  expect(await merged('permit ip 10.8.0.0/24 host 192.0.2.1', '--column destination')).toBe('192.0.2.1/32');
  expect(await merged('A,B\n10.8.0.0/24,x', '--column C')).toMatch(/no column "C". Give "A", "B" or a number/);
});

describe('results name their rows', () => {
  const sheet =
    'Sites\nSite,Network,Mask,Gateway\nNorth,10.8.0.0,255.255.0.0,10.8.0.1\nSouth,10.8.2.0,255.255.255.0,10.8.2.1\nWest,TBD,,';

  test('overlap, with what was taken and skipped', async () => {
    const { reply } = await on('subnet overlap', sheet);
    expect(reply.title).toMatch(/^North overlaps South/);
    expect(reply.data).toEqual({
      overlaps: [{ a: '10.8.0.0/16', b: '10.8.2.0/24', aName: 'North', bName: 'South', aLine: 3, bLine: 4 }],
      listNotes: [
        'Took column "Network", with the mask from column "Mask". Left out column "Gateway"; --column chooses another.',
        'Skipped lines 1 and 5, with no value in that column.',
      ],
    });
  });

  test('merge, contains and exclude', async () => {
    expect((await on('subnet merge', sheet)).reply.data.subnets).toMatchObject([{ names: 'North, South' }]);
    expect((await on('subnet contains 10.8.2.0/23', sheet)).reply.data.results).toMatchObject([
      { name: 'North', contains: false },
      { name: 'South', contains: true },
    ]);
    expect((await on('subnet exclude 10.8.4.0/24', sheet)).text).toContain('South (10.8.2.0/24) is outside');
  });

  test("a cloud's file names a range by its service and region", async () => {
    const prefixes = [
      { ip_prefix: '192.0.2.0/24', region: 'north-1', service: 'ALL' },
      { ip_prefix: '192.0.2.0/26', region: 'north-1', service: 'STORE' },
    ];
    expect((await on('subnet overlap', JSON.stringify({ prefixes }))).reply.title).toMatch(
      /^north-1 ALL overlaps north-1 STORE/,
    );
  });
});

describe('check', () => {
  const verdicts = async (input: string, options = '') =>
    (await on(`check ${options}`, input)).reply.data.results.map(({ input, valid }) => `${input} ${valid}`);
  const sheet = 'Name,IP,MAC\ndb,10.8.0.1,00:50:56:3c:4d:5e\nweb,10.8.0.300,00:50:56:3c:4d:5f\nfax,none,00:50:56:3c:4d';

  test('judges every column of values in a sheet, or those of one kind', async () => {
    expect(await verdicts(sheet, '--as ip')).toEqual(['10.8.0.1 true', '10.8.0.300 false', 'none false']);
    expect(await verdicts(sheet, '--as mac')).toHaveLength(3);
    expect(await verdicts(sheet)).toHaveLength(6);
  });

  test('joins masks, and reads both kinds of rule', async () => {
    expect(await verdicts('10.8.0.0,255.0.255.0 ; old')).toEqual(['10.8.0.0/255.0.255.0 false']);
    expect(await verdicts('permit 10.8.0.0 0.0.0.255\ndeny host 10.8.0.256')).toEqual([
      '10.8.0.0/0.0.0.255 true',
      '10.8.0.256 false',
    ]);
  });

  test('judges both ends of a range, each of several masks, and a URL whole', async () => {
    expect(await verdicts('10.8.0.1 - 10.8.0.300')).toEqual(['10.8.0.1 true', '10.8.0.300 false']);
    expect(await verdicts('255.255.0.0 255.0.255.0')).toEqual(['255.255.0.0 true', '255.0.255.0 false']);
    expect(await verdicts('https://a.example/*/b/*/c')).toEqual(['https://a.example/*/b/*/c true']);
  });

  test('judges an address that is in another column than the rest', async () => {
    expect(await verdicts('Name,IP\na,10.8.0.1\nb,10.8.0.2,10.8.0.300')).toContain('10.8.0.300 false');
  });

  test('takes the typed line as the header of the sheet below it', async () => {
    const { results } = (await on('check Name,Network,Mask\nNorth,10.8.0.0,24')).reply.data;
    expect(results).toMatchObject([{ input: '10.8.0.0/24', name: 'North' }]);
  });

  test('judges every word of a list with no header', async () => {
    expect(await verdicts('db1,10.8.0.1\nbad_name')).toEqual(['db1 true', '10.8.0.1 true', 'bad_name false']);
  });
});

test('every command joins an address to its mask alike', async () => {
  for (const written of ['10.8.0.0,255.255.0.0', '10.8.0.0 mask 255.255.0.0', '10.8.0.0, wildcard bits 0.0.255.255']) {
    expect((await on(`subnet ${written}`)).reply.data.cidr).toBe('10.8.0.0/16');
    expect((await on(`subnet next ${written}`)).reply.data.subnets[0].cidr).toBe('10.9.0.0/16');
    expect((await on(`subnet merge ${written}`)).reply.data.subnets[0].cidr).toBe('10.8.0.0/16');
  }
});

test('sweep and the labels file join an address to its mask as the lists do', async () => {
  // The range is refused for its size, so nothing is sent.
  for (const written of ['127.8.0.0,255.255.0.0', '127.8.0.0 mask 255.255.0.0', '127.8.0.0 0.0.255.255']) {
    expect((await on(`sweep ${written}`)).reply.title).toMatch(/^That is 65,534 addresses/);
  }
  for (const row of ['10.8.0.0,0.0.255.255,North', '10.8.0.0 255.255.0.0,North', '10.8.0.0 0.0.255.255 North']) {
    expect(parseLabels(row).labelOf(parseBlock('10.8.2.1'))).toBe('North');
  }
});

test('no list causes a fault of ours', async () => {
  const piece = fc.constantFrom(
    ...'10.8.0.0 255.255.0.0 /24 ::1 permit deny any host , ; " { } [ ] # Site = -'.split(' '),
    '\n',
    '\t',
    ' ',
    '  ',
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 30 }),
      fc.constantFrom('subnet overlap', 'check'),
      async (pieces, line) => {
        expect((await on(line, pieces.join(''))).reply.data.error?.code).not.toBe('internal');
      },
    ),
  );
});

test.each([
  ['["10.8.0.0/24", "10.8.1.0/24 office", "10.8.2.0/24"]', '10.8.1.0/24 office'],
  ['{"allowed": ["10.8.0.0/24", "10.8.1.0/24 office"]}', '10.8.1.0/24 office'],
  ['["10.8.0.0/24", "head office"]', 'head office'],
])('an entry of a JSON list that has further words is refused, not dropped: %s', async (input, entry) => {
  const { text, exitCode } = await on('subnet merge', input);
  expect(text).toContain(entry);
  expect(exitCode).toBe(2);
});

import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parse } from '../../../../src/core/text/parse/parse.js';
import { createNamespace, type Namespace } from '../../../support/namespace.js';
import { startNsd } from '../../../support/nsd.js';
import { lacks } from '../../../support/tools.js';

describe.skipIf(lacks('nsd', 'dig', 'ip', 'nsenter', 'namespaces'))('the real programs, in a sealed network', () => {
  let network: Namespace;
  let nsd: Awaited<ReturnType<typeof startNsd>>;
  const read = async (command: string) => parse(await network.sh(`${command} || true`));
  const dig = (words: string) => read(`dig @127.0.0.1 ${words}`);

  beforeAll(async () => {
    network = await createNamespace();
    const zone = [
      'web A 192.0.2.10',
      'www CNAME web',
      'old CNAME gone',
      'note TXT "a; b (c" "d  e"',
      'lab NS ns.lab',
      'ns.lab A 192.0.2.53',
    ];
    nsd = await startNsd({ 'example.com': zone.join('\n') }, { prefix: network.prefix, port: 53 });
    await network.sh(`ip link add eth0 type veth peer name eth1; ip link set eth0 up; ip link set eth1 up
      ip addr add 192.0.2.7/24 dev eth0; ip route add default via 192.0.2.1 metric 9
      ip route add 10.8.0.0/24 nexthop via 192.0.2.2 nexthop via 192.0.2.3; ip route add prohibit 10.9.0.0/16 table 7`);
  });
  afterAll(async () => {
    await nsd?.stop();
    await network?.close();
  });

  it.each([
    ['www.example.com', 'www.example.com A: 192.0.2.10'],
    ['www.example.com +qr', 'www.example.com A: 192.0.2.10'],
    ['www.example.com +noall +answer +nottlid', 'www.example.com A: 192.0.2.10'],
    ['web.example.com AAAA', 'web.example.com has no AAAA record'],
    ['web.example.com +noanswer', 'web.example.com has 1 answer, not shown'],
    ['none.example.com', 'none.example.com does not exist (NXDOMAIN)'],
    ['old.example.com', 'old.example.com points to gone.example.com, which does not exist (NXDOMAIN)'],
    ['a.lab.example.com', 'No answer for a.lab.example.com: the server refers to the name servers of lab.example.com'],
    ['example.net', 'example.net was refused by the server (REFUSED)'],
    ['none.example.com web.example.com', '1 of 2 queries failed: none.example.com does not exist (NXDOMAIN)'],
    ['-p 54 +tries=1 example.com', 'No reply: no servers could be reached'],
  ])('dig %s', async (words, title) => {
    expect(await dig(words)).toMatchObject({ format: 'dig', title, unparsedLines: 0 });
  });

  it.each(['example.com SOA', 'note.example.com TXT'])('reads dig %s alike in every style', async (question) => {
    const plain = await dig(question);
    expect(plain?.summary).toMatchObject({ status: 'NOERROR', server: '127.0.0.1' });
    expect(plain?.rows[0]).toMatchObject({ section: 'answer', ttl: 300 });
    for (const style of ['+multiline', '+ttlunits', '+noclass'])
      expect((await dig(`${question} ${style}`))?.rows).toEqual(plain?.rows);
  });

  it.each(['ip route', 'ip -o route', 'ip -d route', 'ip -4 route show table all'])('%s', async (command) => {
    const { format, title, rows, unparsedLines } = (await read(command)) ?? {};
    expect({ format, unparsedLines }).toEqual({ format: 'routes', unparsedLines: 0 });
    expect(title).toMatch(/^Default route via 192\.0\.2\.1 on eth0; /);
    expect(rows?.filter(({ cidr }) => cidr === '10.8.0.0/24').map(({ via }) => via)).toEqual([
      '192.0.2.2',
      '192.0.2.3',
    ]);
  });

  it.each(['ss -tuln', 'ss -tulnp', 'ss -anp', 'ss -tulne'])('%s', async (command) => {
    expect((await read(command))?.title).toBe('2 listening ports: 53/tcp, 53/udp');
  });
});

describe('evidence', () => {
  it.each([
    ['ping', 'ip prefix-list EDGE: 2 entries\n   seq 10 deny 192.0.2.0/24\n   seq 20 permit 203.0.113.0/24 le 32'],
    ['ping', 'ip prefix-list EDGE seq 5 permit 192.0.2.0/24 le 32\nip prefix-list EDGE seq 10 deny 0.0.0.0/0 le 32'],
    ['ping', 'Class a: 10 packets, 5 dropped, 50% used\nClass b: 8 packets, 8 dropped, 0% used'],
    ['routes', 'P 192.0.2.0/25, 2 successors, FD is 3072\n        via 198.51.100.1, GigabitEthernet0/1'],
    ['routes', 'ip route 0.0.0.0 0.0.0.0 192.0.2.1\nip route 10.8.0.0 255.255.0.0 192.0.2.2'],
    ['routes', 'add 192.0.2.0/24\nadd 198.51.100.0/24'],
    ['routes', '192.0.2.0/24\n198.51.100.0/24'],
    ['routes', '192.0.2.1 dev eth0 lladdr 00:00:5e:00:53:01 STALE'],
    ['routes', 'S 10.8.0.0/16 [1/0] via 192.0.'],
    ['dig', '; Settings\n; of the server\n[main]\nport = 53'],
    ['dig', 'It broke again. 3 OF US saw it.'],
  ])('is too weak for %s in %j', (format, text) => {
    expect(parse(text)?.format).not.toBe(format);
  });
});

it('keeps a right-aligned key at the margin in its section', () => {
  const text = 'System:\n     Uptime = 3 days\nSwitchovers = 0\n   Failures = 0';
  expect(parse(text, { as: 'sections' })?.rows.map(({ section }) => section)).toEqual(['System', 'System', 'System']);
});

it("does not give one adapter's address the mask of the next", () => {
  const text = [
    'Ethernet adapter A:\n   IPv4 Address. . . . : 192.0.2.4',
    'Ethernet adapter B:\n   Subnet Mask . . . . : 255.255.255.0',
  ].join('\n');
  expect(parse(text, { as: 'ipconfig' })?.rows.flatMap(({ ipv4 }) => ipv4)).toEqual(['192.0.2.4']);
});

describe('the default route', () => {
  const connected =
    'C        10.8.0.0/24 is directly connected, Vlan8\nC        10.9.0.0/24 is directly connected, Vlan9';

  it('is taken from the heading when its own line was filtered out', () => {
    const text = `Gateway of last resort is 192.0.2.1 to network 0.0.0.0\n\n${connected}`;
    expect(parse(text)?.title).toBe('Default route via 192.0.2.1; 2 routes');
  });

  it('is not denied when a line about it was not understood', () => {
    expect(parse(`S*  0.0.0.0/0 in some new wording\n${connected}`)?.title).toBe('2 routes; 1 line not understood');
  });

  it('is not usable when its link is down', () => {
    expect(parse('default via 192.0.2.1 dev eth0 linkdown')?.title).toBe('No usable default route (linkdown); 1 route');
  });
});

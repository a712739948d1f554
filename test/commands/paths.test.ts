import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeMmdb } from '../core/lookup/mmdb.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { runInside } from '../support/inside.js';
import { createLab, LAB_TOOLS } from '../support/lab.js';
import { serveInside } from '../support/namespace.js';
import { startNsd } from '../support/nsd.js';
import { lacks } from '../support/tools.js';

/** 10.7.0.x is translated to 10.9.0.x. The near router answers only every second probe on the way to .11. */
const NEAR = `table ip more {
  chain translate { type nat hook prerouting priority -100; ip daddr 10.7.0.1 dnat to 10.9.0.1; ip daddr 10.7.0.2 dnat to 10.9.0.12; }
  chain in { type filter hook prerouting priority 0; ip daddr 10.9.0.11 ip ttl 1 numgen inc mod 2 == 1 drop; }; }`;
/** .10 drops pings. Large packets for .13 vanish. .14 loses every second probe that was meant to end at it. */
const HOSTS = `table ip more { chain in { type filter hook input priority 0;
  ip daddr { 10.9.0.10, 10.9.0.12 } icmp type echo-request drop; ip daddr 10.9.0.13 meta length > 1333 drop;
  ip daddr 10.9.0.14 ip ttl 1 numgen inc mod 2 == 1 drop; }; }`;
const LISTENER = "require('net').createServer((c) => c.destroy()).listen(443, () => console.log('up'))";

describe.skipIf(lacks('nsd', 'mtr', ...LAB_TOOLS)).each(['datagram', 'raw'] as const)(
  'paths, on a %s socket',
  (rights) => {
    let lab: Awaited<ReturnType<typeof createLab>>;
    const env = { NETDESK_DNS_SERVERS: '127.0.0.1', NETDESK_ASN_FILE: join(scratchFolder(), 'asn.mmdb') };
    beforeAll(async () => {
      lab = await createLab(rights);
      writeFileSync(
        env.NETDESK_ASN_FILE,
        writeMmdb({ '10.0.2.0/24': { autonomous_system_number: 64500, autonomous_system_organization: 'Transit' } }),
      );
      await Promise.all([
        lab.near.sh(`nft '${NEAR}'; ip link set wire2 mtu 1450`),
        lab.far.sh('ip link set wire2 mtu 1450; ip link set wire3 mtu 1400'),
        lab.hosts.sh(`nft '${HOSTS}'; ip link set wire3 mtu 1400`),
      ]);
      const zones = { 'example.test': 'both A 192.0.2.1\nboth AAAA fd00:9::1', 'in-addr.arpa': '', 'ip6.arpa': '' };
      const [nsd, stopListener] = await Promise.all([
        startNsd(zones, { prefix: lab.bot.prefix, port: 53 }),
        serveInside(lab.hosts, LISTENER),
      ]);
      return () => Promise.all([nsd.stop(), stopListener(), lab.close()]);
    });

    /** The replies to lines that run side by side. */
    const replies = (...lines: string[]) =>
      runInside(
        lab.prefix,
        `const caller = { platform: 'terminal', userId: 'T', role: 'operator' };
      return Promise.all(${JSON.stringify(lines)}.map((line) => dispatcher.handle({ caller, line })))`,
        env,
      );
    const notesOf = ({ parts }) => parts.flatMap((part) => (part?.kind === 'note' ? part.text : [])).join(' ');
    const route = ({ data }) => data.hops.map(({ address }) => address);

    it('finds the path MTU that ping -M do finds, and who sets it', async () => {
      const [v4, v6, silent, local] = await replies(
        ...['10.9.0.1', 'fd00:9::1', '10.9.0.13', '10.0.1.1'].map((host) => `ping ${host} --mtu -c 1`),
      );
      expect([v4, v6, silent, local].map(({ data }) => data.hosts[0])).toMatchObject([
        { mtu: 1400, mtuLimit: 'router', mtuRouter: '10.0.2.2' },
        { mtu: 1400, mtuLimit: 'router', mtuRouter: 'fd00:2::2' },
        { mtu: 1333, mtuLimit: 'silence' },
        { mtu: 1500, mtuLimit: 'interface' },
      ]);
      expect([v4.title, v4.state]).toEqual(['10.9.0.1: the path MTU is 1400 bytes', 'up, MTU 1400']);
      const fits = (host: string, size: number) =>
        `ping -q -M do -c 1 -W 1 -s ${size} ${host} >/dev/null 2>&1 && echo yes || echo no`;
      const tries = [
        ['10.9.0.1', 1372],
        ['fd00:9::1', 1352],
        ['10.9.0.13', 1305],
      ] as const;
      expect(
        await lab.bot.sh(tries.map(([host, size]) => `${fits(host, size)}; ${fits(host, size + 1)}`).join('\n')),
      ).toBe('yes\nno\n'.repeat(3));
    });

    it('gives the MTU of a "too big" notice, from a router or from its own machine', async () => {
      const [far, v6, near, fits] = await replies(
        'ping -M do -s 1400 -c 1 10.9.1.1',
        'ping fd00:9::3 --dont-fragment -s 1420 -c 1',
        'ping -f -l 1473 -n 1 10.0.1.1',
        'ping -M do -s 1372 -c 1 10.9.1.2',
      );
      expect([far, v6, near].map(({ title }) => title.split(': ')[1])).toEqual([
        'packet too big (MTU 1400), says 10.0.2.2',
        'packet too big (MTU 1450), says fd00:1::1',
        "packet too big (MTU 1500), says the bot's machine",
      ]);
      expect([far, fits].map(({ data }) => data.hosts[0])).toMatchObject([
        { up: false, mtu: 1400 },
        { up: true, mtu: null },
      ]);
    });

    if (rights === 'raw') return;

    it('measures the path again, though the machine remembers a lower MTU', async () => {
      await lab.bot.sh('ip route add 10.9.2.1 via 10.0.1.1 mtu 1300');
      const [reply] = await replies('ping 10.9.2.1 --mtu -c 1');
      expect(reply.data.hosts[0].mtu).toBe(1400);
      expect(notesOf(reply)).toContain('itself keeps to 1300');
    });

    it('counts the loss that mtr counts, and tells real loss from dropped answers', async () => {
      const [harmless, real] = await replies(
        'mtr -n -i 0.05 10.9.0.11',
        'trace 10.9.0.14 -c 10 --interval 50 -m 3 --timeout 500',
      );
      const judged = JSON.parse(await lab.bot.sh('mtr -n -j -c 10 -i 0.1 -G 1 10.9.0.11')).report.hubs;
      expect(harmless.data.hops).toMatchObject(
        judged.map((hub) => ({ hop: hub.count, address: hub.host, sent: hub.Snt, lossPercent: hub['Loss%'] })),
      );
      expect(harmless.data.hops.map(({ lossPercent, asn }) => [lossPercent, asn])).toEqual([
        [50, null],
        [0, 64500],
        [0, null],
      ]);
      expect(notesOf(harmless)).toMatch(/loss at hop 1 does not go on.*AS64500 is Transit/);
      expect(real.title).toMatch(/is 3 hops away: [\d.]+ ms, 50% loss/);
      expect(notesOf(real)).toContain('Only the last hop shows loss');
      const { minMs, avgMs, maxMs, timesMs } = real.data.hops[2];
      expect([minMs, maxMs, minMs <= avgMs && avgMs <= maxMs]).toEqual([
        Math.min(...timesMs),
        Math.max(...timesMs),
        true,
      ]);
    });

    it('reaches by TCP a host that drops pings, on the route that mtr --tcp shows', async () => {
      const [icmp, open, closed, v6, barred, filtered] = await replies(
        'trace 10.9.0.10 -m 4 --timeout 300',
        'trace 10.9.0.10 --port 443',
        'trace 10.9.0.10:444',
        'traceroute -T -p 443 fd00:9::1',
        'trace 10.9.0.4 -p 443',
        'trace 10.9.0.1 -p 81 -m 4',
      );
      const judged = JSON.parse(await lab.bot.sh('mtr -n -j -c 1 -G 1 --tcp -P 443 10.9.0.10')).report.hubs;
      expect(route(open)).toEqual(judged.map(({ host }) => host));
      expect([icmp, open, closed, v6, filtered].map(({ state }) => state)).toEqual([
        'ending at 10.0.2.2',
        'reached',
        'reached',
        'reached',
        'ending at 10.0.2.2',
      ]);
      expect(icmp.buttons[0].argv).toEqual(['trace', '10.9.0.10', '--port=443']);
      expect(notesOf(closed)).toContain('port 444 is closed');
      expect(route(v6)).toEqual(['fd00:1::1', 'fd00:2::2', 'fd00:9::1']);
      expect(barred.title).toContain('host unreachable, says 10.0.2.2');
    });

    it('traces by TCP without the right to ping', async () => {
      const prefix = [...lab.near.prefix, 'setpriv', '--bounding-set=-all'];
      const { json } = await runCli(['trace', '10.9.0.1', '-p', '443', '-n', '--json'], { prefix });
      expect(route({ data: json() })).toEqual(['10.0.2.2', '10.9.0.1']);
    });

    it('does not take the routers behind a DNAT rule for a loop', async () => {
      const [reached, silent, loop] = await replies(
        'trace 10.7.0.1',
        'trace 10.7.0.2 --timeout 300 -m 8',
        'trace 10.8.0.1 -m 8',
      );
      expect(route(reached).slice(1)).toEqual(['10.7.0.1', '10.7.0.1']);
      expect(reached.title).toContain('is 3 hops away');
      expect(notesOf(silent)).toContain('address translation (DNAT)');
      expect([silent.state, loop.state]).toEqual(['ending at 10.7.0.2', 'looping']);
    });

    it('uses IPv6 for a name whose IPv4 address has no route', async () => {
      const [ping, trace] = await replies('ping both.example.test -c 1', 'trace both.example.test');
      expect([ping.data.hosts[0].address, trace.data.address]).toEqual(['fd00:9::1', 'fd00:9::1']);
    });

    it('takes a zone by number, and refuses an unknown one', async () => {
      const index = Number.parseInt(await lab.bot.sh('ip -o link show wire1'), 10);
      const answers = await replies(
        `ping fe80::1%${index} -c 1`,
        `ping [fe80::1%${index}]:9 -c 1`,
        'ping fe80::1%nosuch',
        'trace fe80::1%999',
        'dns example.test @fe80::1%nosuch',
      );
      expect(answers.map(({ state, data }) => state ?? data.error.code)).toEqual([
        'up',
        'closed',
        'invalid',
        'invalid',
        'invalid',
      ]);
    });

    it('names in its state the hosts that are down, and those that a sweep finds', async () => {
      const answers = await replies(
        'fping -c 1 -t 300 10.9.0.1 10.9.0.2',
        'fping -g -r 0 -t 300 10.9.0.1 10.9.0.2',
        'nc -z 10.9.0.1 443',
      );
      expect(answers.map(({ state }) => state)).toEqual(['10.9.0.2 down', '10.9.0.1', 'open']);
    });
  },
);

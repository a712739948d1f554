import { createNamespace, link } from './namespace.js';

export const LAB_TOOLS = ['namespaces', 'ip', 'nft', 'nsenter', 'setpriv', 'ping'];

export type Rights = 'datagram' | 'raw' | 'none';

/**
 * A sealed network: the bot, two routers, and one machine that answers for every host.
 *
 *   bot 10.0.1.2 - 10.0.1.1 near 10.0.2.1 - 10.0.2.2 far 10.0.3.1 - 10.0.3.2 hosts
 *
 * IPv6 is the same with fd00:1::2 and so on. The hosts are 10.9.0.0/16 and fd00:9::/64, and behave as HOSTS says.
 */
export async function createLab(rights: Rights = 'datagram') {
  const bot = await createNamespace();
  const [near, far, hosts] = await Promise.all([bot.sibling(), bot.sibling(), bot.sibling()]);
  await Promise.all([
    link('wire1', [bot, '10.0.1.2/24', 'fd00:1::2/64'], [near, '10.0.1.1/24', 'fd00:1::1/64', 'fe80::1/64']),
    link('wire2', [near, '10.0.2.1/24', 'fd00:2::1/64'], [far, '10.0.2.2/24', 'fd00:2::2/64']),
    link('wire3', [far, '10.0.3.1/24', 'fd00:3::1/64'], [hosts, '10.0.3.2/24', 'fd00:3::2/64']),
  ]);
  await Promise.all([
    bot.sh('ip route add 10.0.0.0/8 via 10.0.1.1; ip route add fd00::/16 via fd00:1::1'),
    near.sh(`${ROUTER}; ip route add default via 10.0.2.2; ip route add default via fd00:2::2; nft '${NEAR}'`),
    far.sh(`${ROUTER}; ip route add default via 10.0.2.1; ip route add default via fd00:2::1; nft '${FAR}'
      ip route add 10.9.0.0/16 via 10.0.3.2; ip route add fd00:9::/64 via fd00:3::2`),
    hosts.sh(`ip route add default via 10.0.3.1; ip route add default via fd00:3::1; nft '${HOSTS}'
      ip route add local 10.9.0.0/16 dev lo
      for host in 1 2 3 4 6; do ip address add fd00:9::$host dev lo; done`),
  ]);
  // Neighbour discovery takes a second or so on a new link.
  await bot.sh('ping -c 1 -w 10 10.9.0.1; ping -c 1 -w 10 fd00:9::1');

  if (rights === 'datagram') await bot.sh('echo 0 0 > /proc/sys/net/ipv4/ping_group_range');
  /** Words that run a program on the bot's machine with those ICMP rights, and no other privilege. */
  const prefix = [...bot.prefix, 'setpriv', `--bounding-set=-all${rights === 'raw' ? ',+net_raw' : ''}`];

  return { bot, near, far, hosts, prefix, close: () => bot.close() };
}

const ROUTER = `cd /proc/sys/net; echo 1 > ipv4/ip_forward; echo 1 > ipv6/conf/all/forwarding
  echo 0 > ipv4/icmp_ratemask; echo 0 > ipv6/icmp/ratelimit`;

/** The near router stays silent on the way to .6. An address outside the hosts' ranges loops between the routers. */
const NEAR = `table inet lab { chain in { type filter hook prerouting priority 0;
  ip daddr 10.9.0.6 ip ttl 1 drop; ip6 daddr fd00:9::6 ip6 hoplimit 1 drop; }; }`;

/** The far router turns away what is meant for .4. */
const FAR = `table inet lab { chain through { type filter hook forward priority 0;
  ip daddr 10.9.0.4 reject with icmp host-unreachable; ip6 daddr fd00:9::4 reject with icmpv6 admin-prohibited; }; }`;

/**
 * .2 is silent, .3 loses every second probe, .5 answers twice, and port 81 is
 * filtered. In 10.9.4.0/22, three hosts in four are silent.
 */
const HOSTS = `table ip lab {
  chain in { type filter hook input priority 0;
    ip daddr 10.9.0.2 drop; ip daddr 10.9.0.3 numgen inc mod 2 == 1 drop; tcp dport 81 drop;
    ip daddr 10.9.4.0/22 ip daddr & 0.0.0.3 != 0.0.0.1 drop; }
  chain out { type filter hook output priority 0;
    ip saddr 10.9.0.5 meta mark 0 meta mark set 1 dup to 10.0.3.1; }; }
table ip6 lab { chain in { type filter hook input priority 0; ip6 daddr fd00:9::2 drop; }; }`;

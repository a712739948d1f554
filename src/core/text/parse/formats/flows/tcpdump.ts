import { canonicalIp } from '../../common/addresses.js';
import { actionIn } from '../../common/firewall.js';
import { type FlowReading, flowRow } from './flow-row.js';

// 10:15:01.120000, with a date, or as seconds since 1970; perhaps after a packet number
const TIME = /^\s*(?:\d+ +)?(?<time>(?:\d{4}-\d\d-\d\d |[A-Z][a-z]{2} \d\d )?\d\d:\d\d:\d\d\.\d{6,9}|\d{10}\.\d{6,9}) /;
// eth0  In  , from tcpdump -i any
const INTERFACE = /^(?<interface>[\w.@-]{1,20}) +(?:In|Out|[BMP]) +/;
// rule 3/0(match): block in on em0:, from a pflog interface
const PF_RULE =
  /^rule (?<rule>\S{1,60}?)\/\d*\(\w+\):? (?:\[[^\]]*\] )?(?<action>[a-z-]+) (?:in|out) on (?<interface>\S+): /;
// IP, or with -e: 00:00:5e:00:53:01 > 00:00:5e:00:53:02, ethertype IPv4 (0x0800), length 74:
const LINK_LAYER = /^(?:IP6? |(?=ARP, )|.{0,160}ethertype (?:IPv[46]|ARP)(?: \(0x[\da-f]{4}\))?,(?: length \d+:)? )/;
// (tos 0x0, ttl 64, id 1, offset 0, flags [DF], proto TCP (6), length 60), from -v
const IP_HEADER =
  /^\(.{0,160}?(?:proto:?|next-header:?) [\w-]+ \((?<protocol>\d+)\).{0,40}?length:? \d+(?:, [^>]{0,80})?\)(?: |$)/;
// 192.0.2.1.50122 > 192.0.2.10.22: Flags [S], …
const ENDS = /^\s*(?<from>[\w.:-]+) > (?<to>[\w.:-]+): +(?<content>.+)/;
// ARP, Request who-has 192.0.2.10 tell 192.0.2.1, length 28
const ARP = /(?:Request who-has (?<destination>\S+) (?:\(\S+\) )?tell|Reply) (?<source>[\w.-]+)(?:,| is-at)/;
// Flags [S.], or from -q: tcp 0, or before tcpdump 4: S 1:1(0)
const TCP = /^(?:Flags \[(?<flags>[\w.]{1,10})\]|tcp \d|(?<oldFlags>[SFPRWE.]{1,5}),? (?:\d+:\d+|ack|win|cksum))/;
// ICMP echo request, or HBH ICMP6, multicast listener report
const NAMED_PROTOCOL =
  /^(?:HBH (?:\(.{0,40}\) ?)?)?(?:\[[^\]]*\] )?(?:(?<name>ICMP6?|ESP|AH|GRE|VRRP|OSPF|EIGRP|PIM|igmp|sctp)(?![a-z])|ip-proto-(?<number>\d+))/;
// length 517, or for DNS: (52)
const LENGTH = /\blength:? (?<bytes>\d+)|\((?<dnsBytes>\d+)\)$/;
// What tcpdump says before and after the packets.
const REMARK =
  /^(?:\^C)?(?:tcpdump: |listening on \S+, link-type|reading from file |dropped privs to |Warning: interface names|\d+ packets? (?:captured|received by filter|dropped by )|$)/;
// IP 192.0.2.1.22 > 192.0.2.9.50412: Flags [S]
const PACKET_START = /^(?:IP6? |ARP, |rule )/;
// Fla, Flags [S
const CUT_FLAGS = /^F(?:l(?:a(?:gs?)?)?)?(?: \[[\w.]*)?$/;

/** What a packet's line says before the addresses. */
type PacketHeading = Partial<Record<'time' | 'interface' | 'rule' | 'action' | 'protocol', string>>;

export function tcpdumpReader(): (text: string) => FlowReading {
  /** With -v, the addresses of an IPv4 packet are on the next line. */
  let waiting: PacketHeading | undefined;
  let isInPacket = false;
  return (text) => {
    const above = waiting;
    waiting = undefined;
    const line = readHeading(text);
    if (!line && /^\s/.test(text)) return above ? readPacket(above, text) : isInPacket ? 'routine' : undefined;
    isInPacket = line !== undefined;
    if (!line) return REMARK.test(text) ? 'routine' : undefined;
    const [heading, rest] = line;
    if (rest !== '') return readPacket(heading, rest);
    waiting = heading;
    return 'routine';
  };
}

function readHeading(text: string): [heading: PacketHeading, rest: string] | undefined {
  const heading: PacketHeading = {};
  let rest = text;
  const take = (pattern: RegExp): boolean => {
    const found = pattern.exec(rest);
    Object.assign(heading, found?.groups);
    rest = rest.slice(found?.[0].length);
    return found !== null;
  };
  // With -t there is no time. An indented line without one is a packet that an ICMP error quotes.
  if (!take(TIME) && !PACKET_START.test(text)) return undefined;
  take(INTERFACE);
  if (!take(PF_RULE) && !take(LINK_LAYER)) return undefined;
  take(IP_HEADER);
  return [heading, rest];
}

function readPacket(heading: PacketHeading, text: string): FlowReading {
  const { from, to, content } = ENDS.exec(text)?.groups ?? {};
  if (!from || !to || !content) {
    const arp = ARP.exec(text)?.groups;
    return arp && flowRow(null, { ...heading, ...arp, protocol: 'arp' });
  }
  const tcp = TCP.exec(content);
  // The start of "Flags [S]" in a line that was cut would pass for UDP.
  if (!tcp && CUT_FLAGS.test(content)) return undefined;
  const { name, number } = NAMED_PROTOCOL.exec(content)?.groups ?? {};
  const hasPorts = !canonicalIp(from) && (name === 'sctp' || !(name ?? number));
  const [source, sourcePort] = hasPorts ? splitPort(from) : [from];
  const [destination, destinationPort] = hasPorts ? splitPort(to) : [to];
  const { bytes, dnsBytes } = LENGTH.exec(content)?.groups ?? {};
  return flowRow(actionIn(heading.action ?? ''), {
    ...heading,
    ...{ source, sourcePort, destination, destinationPort },
    // tcpdump names what a UDP packet carries, and not UDP itself.
    protocol: tcp ? 'tcp' : (name ?? number ?? (hasPorts ? 'udp' : heading.protocol)),
    flags: tcp?.groups?.flags ?? tcp?.groups?.oldFlags,
    bytes: bytes ?? dnsBytes,
  });
}

function splitPort(socket: string): [host: string, port?: string] {
  const dot = socket.lastIndexOf('.');
  return dot < 0 ? [socket] : [socket.slice(0, dot), socket.slice(dot + 1)];
}

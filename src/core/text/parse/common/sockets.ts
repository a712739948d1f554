import { MAX_PORT } from '../../../address/endpoint.js';
import { canonicalHostName, canonicalIp } from './addresses.js';

/** IANA's numbers of the protocols that firewalls log. */
const PROTOCOLS = new Map(
  Object.entries({
    1: 'icmp',
    2: 'igmp',
    4: 'ipip',
    6: 'tcp',
    17: 'udp',
    41: 'ipv6',
    47: 'gre',
    50: 'esp',
    51: 'ah',
    58: 'icmpv6',
    88: 'eigrp',
    89: 'ospf',
    103: 'pim',
    112: 'vrrp',
    132: 'sctp',
  }),
);
// icmp6, ipv6-icmp
const ICMP_V6 = /^(?:icmp6|ipv6-icmp)$/;
/** The names that tcpdump and Cisco print in place of common ports. */
const PORTS = new Map(
  Object.entries({
    'ftp-data': 20,
    ftp: 21,
    ssh: 22,
    telnet: 23,
    smtp: 25,
    domain: 53,
    bootps: 67,
    bootpc: 68,
    tftp: 69,
    http: 80,
    www: 80,
    kerberos: 88,
    pop3: 110,
    sunrpc: 111,
    ntp: 123,
    'netbios-ns': 137,
    'netbios-dgm': 138,
    'netbios-ssn': 139,
    imap: 143,
    snmp: 161,
    snmptrap: 162,
    bgp: 179,
    ldap: 389,
    https: 443,
    'microsoft-ds': 445,
    isakmp: 500,
    syslog: 514,
    'dhcpv6-client': 546,
    'dhcpv6-server': 547,
    submission: 587,
    ldaps: 636,
    imaps: 993,
    pop3s: 995,
    openvpn: 1194,
    'ms-sql-s': 1433,
    radius: 1812,
    ssdp: 1900,
    nfs: 2049,
    mysql: 3306,
    'ms-wbt-server': 3389,
    'ipsec-nat-t': 4500,
    sip: 5060,
    mdns: 5353,
    postgresql: 5432,
    redis: 6379,
    'http-alt': 8080,
  }),
);
// web1.example.com. The last label begins with a letter, which tells a name from an address that was cut.
const HOST_NAME = /^(?=.{1,253}$)(?:[\w-]+\.)*[a-z_][\w-]*\.?$/i;

/** In lower case. A number that has no well-known name stays a number. */
export function protocolName(written: string): string {
  const name = written.toLowerCase();
  return PROTOCOLS.get(name) ?? (ICMP_V6.test(name) ? 'icmpv6' : name);
}

/** `null` for a name that is not known, and for what is no port. */
export function portNumber(written: string | undefined): number | null {
  if (!written) return null;
  const port = Number(written);
  return Number.isInteger(port) && port >= 0 && port <= MAX_PORT ? port : (PORTS.get(written) ?? null);
}

/** A canonical address, or the name that a program printed in its place. */
export function addressOrName(written: string): string | undefined {
  return canonicalIp(written) ?? (HOST_NAME.test(written) ? canonicalHostName(written) : undefined);
}

/** The address of `192.0.2.1:443`, `[2001:db8::1]:443` or `2001:db8::1:443`. */
export function addressOfSocket(socket: string): string | undefined {
  const address = socket.slice(0, Math.max(0, socket.lastIndexOf(':')));
  return canonicalIp(address.startsWith('[') ? address.slice(1, -1) : address);
}

import { NetdeskError } from '../../../errors.js';
import { listOf, quote } from '../../../words.js';
import type { Format } from '../format.js';
import { access } from './access.js';
import { arp } from './arp.js';
import { csv } from './csv.js';
import { dig } from './dig.js';
import { flows } from './flows.js';
import { haproxy } from './haproxy.js';
import { ifconfig } from './ifconfig.js';
import { iis } from './iis.js';
import { ipAddr } from './ip-addr.js';
import { ipconfig } from './ipconfig.js';
import { json } from './json.js';
import { jsonl } from './jsonl.js';
import { kv } from './kv.js';
import { log } from './log.js';
import { mail } from './mail.js';
import { mssql } from './mssql.js';
import { pingFormat } from './ping.js';
import { routes } from './routes.js';
import { sections } from './sections.js';
import { sshd } from './sshd.js';
import { tableFormat } from './table.js';
import { traceroute } from './traceroute.js';

/** Of two formats that fit equally well, the earlier wins. Those of large logs come first, which spares trials. */
export const FORMATS: readonly Format[] = [
  sshd, // OpenSSH logins
  access, // Apache, nginx, and AWS load balancers and S3
  iis, // W3C extended logs
  haproxy, // HTTP and TCP logs
  flows, // firewalls, AWS VPC flow logs, tcpdump
  mssql, // SQL Server login failures
  pingFormat, // Linux, BusyBox, macOS, the BSDs, Solaris, Windows, Cisco
  traceroute, // and tracert
  ipconfig, // Windows
  ifconfig, // net-tools, BusyBox, macOS, the BSDs, Solaris
  ipAddr, // ip addr and ip link
  arp, // and ip neigh
  routes, // ip route, route print, show ip route
  dig, // and kdig and drill
  mail, // message headers
  jsonl, // one JSON object a line
  json, // a JSON document over several lines
  kv, // key=value lines, firewall logs, connection strings
  sections, // key : value reports
  tableFormat, // fixed-width or bordered columns
  csv, // commas, semicolons, tabs or bars
  log, // any other log whose entries have a time
];

export const FORMAT_NAMES = FORMATS.map(({ name }) => name);

export function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known.name === name);
  if (format) return format;
  throw new NetdeskError('usage', `There is no format ${quote(name)}. The formats are ${listOf(FORMAT_NAMES)}.`);
}

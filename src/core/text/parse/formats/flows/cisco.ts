import { canonicalIp } from '../../common/addresses.js';
import type { FirewallAction } from '../../common/firewall.js';
import { type FlowReading, flowRow, timeBefore } from './flow-row.js';

// %ASA-4-106023:, %ASA-session-5-106100:, and from IOS %SEC-6-IPACCESSLOGP:
const MNEMONIC = /%(?:(?:ASA|FTD|PIX|FWSM)-(?:[a-z]+-)?\d-\d{6}|\w{3,10}-\d-\w{0,5}ACCESSLOG\w{0,3}):? +/;

// outside:203.0.113.9/50122 (198.51.100.1/50122)(LOCAL\ann)
const end = (name: string): string => String.raw`(?<${name}>[\w.:-]+)(?:/(?<${name}Port>[\w-]+))?(?: ?\([^()]*\)){0,2}`;
// inside/10.8.4.7(2241)(LOCAL\ann), and from IOS 10.8.4.7(2241) (Gi0/1 0000.5e00.5301)
const listEnd = (name: string, device = ''): string =>
  String.raw`(?:(${device}[^\s/]+)/)?(?<${name}>[\w.:-]+)(?:\((?<${name}Port>\d+)\))?(?: ?\([^()]*\))?`;
const [SOURCE, DESTINATION] = [end('source'), end('destination')];
const PROTOCOL = String.raw`(?:protocol )?(?<protocol>[\w-]+)`;
// flags FIN ACK  on interface outside
const FLAGS_AND_INTERFACE = String.raw`(?: flags (?<flags>[A-Z]+(?: [A-Z]+)*))?(?: +on interface (?<interface>\S+))?`;

/** Each message with what it means. In an outbound connection, the ASA names the destination first. */
const MESSAGES: readonly (readonly [action: FirewallAction, pattern: RegExp])[] = (
  [
    // Deny tcp src outside:203.0.113.9/50122 dst inside:10.8.4.7/22 by access-group "edge"
    [
      'deny',
      String.raw`Deny (?:inbound )?(?:\(No xlate\) )?${PROTOCOL} src ${SOURCE} dst ${DESTINATION}(?:.*? by access-group "?(?<rule>[^\s"]+))?`,
    ],
    // Built inbound TCP connection 71 for outside:203.0.113.9/50122 (203.0.113.9/50122) to inside:10.8.4.7/443 (…)
    [
      'allow',
      String.raw`Built inbound ${PROTOCOL} (?:state-bypass )?connection \d+ (?:for|from) ${SOURCE} to ${DESTINATION}`,
    ],
    [
      'allow',
      String.raw`Built outbound ${PROTOCOL} (?:state-bypass )?connection \d+ (?:for|from) ${DESTINATION} to ${SOURCE}`,
    ],
    // Built inbound ICMP connection for faddr 203.0.113.9/1 gaddr 192.0.2.1/0 laddr 10.8.4.7/0
    ['allow', String.raw`Built inbound ${PROTOCOL} connection for faddr ${SOURCE} gaddr \S+ laddr ${DESTINATION}`],
    ['allow', String.raw`Built outbound ${PROTOCOL} connection for faddr ${DESTINATION} gaddr \S+ laddr ${SOURCE}`],
    // access-list edge denied udp inside/10.8.4.7(1039) -> outside/192.0.2.10(53) hit-cnt 1
    ['deny', accessListEntry('denied')],
    ['allow', accessListEntry('permitted|est-allowed')],
    // Deny TCP (no connection) from 203.0.113.9/443 to 10.8.4.7/50122 flags RST  on interface outside
    [
      'deny',
      String.raw`Deny (?:inbound )?${PROTOCOL} (?:[\w() ]{1,40} )?from \(?${SOURCE}\)? to ${DESTINATION}${FLAGS_AND_INTERFACE}`,
    ],
    // Inbound TCP connection denied from …, TCP access denied by ACL from …, UDP request discarded from …
    [
      'deny',
      `(?:Inbound )?${PROTOCOL} (?:connection denied|access denied by ACL|request discarded) from ${SOURCE} to ${DESTINATION}${FLAGS_AND_INTERFACE}`,
    ],
    ['allow', `${PROTOCOL} access permitted from ${SOURCE} to ${DESTINATION}`],
    // Denied ICMP type=0, from laddr 10.8.4.7 on interface inside to 192.0.2.10: no matching session
    [
      'deny',
      String.raw`Denied ${PROTOCOL} type=\d+, (?:code=\d+ )?from (?:laddr )?${SOURCE}${FLAGS_AND_INTERFACE}(?: to (?<destination>\S+): )?`,
    ],
    // Shunned packet: 203.0.113.9 ==> 10.8.4.7 on interface outside
    ['deny', `Shunned packet: ${SOURCE} ==> ${DESTINATION}${FLAGS_AND_INTERFACE}`],
  ] as const
).map(([action, source]) => [action, new RegExp(source, 'y')]);

/** A teardown does not say which side began the connection, and its `Built` line has counted it. */
const ROUTINE = /Teardown |Built (?:(?:dynamic|static) (?:\w+ )?translation|local-host|\w+ +stub) /y;

function accessListEntry(verbs: string): string {
  const ends = `${listEnd('source', '?<interface>')} -> ${listEnd('destination')}`;
  const count = String.raw`(?: hit-cnt|,) (?<packets>\d+)`;
  return String.raw`(?:.{0,30} )?(?:access-)?list (?<rule>\S+) (?:${verbs}) ${PROTOCOL} (?:for user '[^']*' )?${ends}${count}`;
}

/** Cisco ASA, FTD and PIX, and the access lists of IOS. */
export function readCisco(text: string): FlowReading {
  const mnemonic = MNEMONIC.exec(text);
  if (!mnemonic) return undefined;
  const start = mnemonic.index + mnemonic[0].length;
  ROUTINE.lastIndex = start;
  if (ROUTINE.test(text)) return 'routine';
  for (const [action, pattern] of MESSAGES) {
    pattern.lastIndex = start;
    const groups = pattern.exec(text)?.groups;
    if (!groups) continue;
    const [entry, source] = splitInterface(groups.source);
    const [, destination] = splitInterface(groups.destination);
    const time = timeBefore(text, mnemonic.index);
    return flowRow(action, { ...groups, time, source, destination, interface: groups.interface ?? entry });
  }
  return undefined;
}

/** The colon after an interface's name looks like those in an IPv6 address. */
function splitInterface(written: string | undefined): [device: string | undefined, host: string | undefined] {
  const colon = written?.indexOf(':') ?? -1;
  if (!written || colon < 0 || canonicalIp(written)) return [undefined, written];
  return [written.slice(0, colon), written.slice(colon + 1)];
}

import { after, anyOf, isAt } from '../../../sticky-patterns.js';
import { unitAt } from '../characters.js';

// Where a number after an address is a port, although it could be read as something else.

const SPACE = 0x20;
const NINE = 0x39;

// tcp4  0  0  192.0.2.1.631, or IP 192.0.2.1.5353 > 192.0.2.9.53
const PROTOCOL_BEFORE = /(?<=(?<![\w-])(?:tcp|udp)(?:4|6|46)? .{0,120}|\bIP |[<>] )/y;
// 192.0.2.1.631  192.0.2.9.50122  ESTABLISHED
const PEER_OR_STATE_AFTER = /\S{1,260} +(?:[<>] |(?:\S{1,260} +)?(?:LISTEN|ESTABLISHED|\w{1,9}_WAIT))/y;

/** Whether a token stands where BSD's netstat and tcpdump print `address.port`. */
export function isSocket(text: string, start: number): boolean {
  return isAt(PROTOCOL_BEFORE, text, start) || isAt(PEER_OR_STATE_AFTER, text, start);
}

// tcp6  0  0  ::1:631  :::*  LISTEN
const IN_SOCKET_COLUMN =
  /(?<=(?:(?:tcp|udp|raw)6?|LISTEN|ESTAB|UNCONN|WAIT) {1,12}\d{1,9} {1,12}\d{1,9} {1,40}(?:[\w:.%*-]{3,60} {1,40})?)[\da-f:]{1,39}(?=:\d{1,5}(?!\S))/y;

/** Linux's netstat puts a port after an IPv6 address with no brackets. Returns where the address ends, or 0. */
export function endBeforeColonPort(text: string, start: number): number {
  const mayBeColumn = unitAt(start - 1) === SPACE && unitAt(start - 2) <= NINE;
  return mayBeColumn && isAt(IN_SOCKET_COLUMN, text, start) ? IN_SOCKET_COLUMN.lastIndex : 0;
}

const ADDRESS = String.raw`[\da-f:.]{3,45}`;
/** A number that is too large for a prefix length. */
const SURE_PORT = String.raw`(?:\.\d{1,3}\/(?:3[3-9]|[4-9]\d|\d{3,5})|\/(?:1[3-9]\d|[2-9]\d\d|\d{4,5}))(?!\d)`;
const TOWARDS = String.raw`(?: ?(?:<?--?>|<-) ?| (?:to|dst) (?:[\w-]{1,40}:)?)`;
/** Tested at the slash. */
const OTHER_END_HAS_PORT = anyOf(
  new RegExp(`(?<=${SURE_PORT}${TOWARDS}${ADDRESS})`), // 10.8.0.24/50122->203.0.113.7/22
  new RegExp(String.raw`\/\d{1,3}${TOWARDS}${ADDRESS}${SURE_PORT}`), // 203.0.113.7/22 --> 10.8.0.24/50122
  /\/\d{1,3};(?:tcp|udp|icmp)/, // 203.0.113.7/22;tcp
);
const ON_FIREWALL_LINE = after(/(?:%(?:ASA|PIX|FTD|FWSM)-|RT_(?:FLOW|NAT|UTM|IDP)).{0,400}/);

/** Firewalls write `address/port`. `isNetwork` tells whether the address would be the first of its subnet. */
export function isPortAfterSlash(text: string, slash: number, isNetwork: boolean): boolean {
  return isAt(OTHER_END_HAS_PORT, text, slash) || (!isNetwork && isAt(ON_FIREWALL_LINE, text, slash));
}

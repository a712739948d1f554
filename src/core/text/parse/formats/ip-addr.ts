import { canonicalIp, canonicalMac } from '../common/addresses.js';
import { INTERFACE_FIELDS, Interfaces } from '../common/interfaces.js';
import type { Format, FormatReader, Trial } from '../format.js';

// 2: eth0@if7: <BROADCAST,UP> mtu 1500 state UP. What follows "@" is the parent or the peer, and no part of the name.
const HEADER = /^\d+: (?<name>[^\s@]+)(?:@\S+)?: <(?<flags>[\w,-]*)>(?<settings>.*)$/;
const STATE = / state (?<state>UP|DOWN|DORMANT|LOWERLAYERDOWN)\b/;
const MTU = / mtu (?<mtu>\d+)/;
// inet 192.0.2.1/24 brd 192.0.2.255 scope global. A prefix of one digit at the end of a line was more likely cut.
const ADDRESS =
  /^inet6? (?<address>[\da-f.:]+)(?: peer [\da-f.:]+)?(?<prefix>\/\d+)?(?: (?:brd|scope|metric)\b|(?<=\/(?:8|\d\d+))$)/;
// link/ether 00:00:5e:00:53:01 brd ff:ff:ff:ff:ff:ff
const MAC_LINE = /^link\/(?:ether|ieee802\S*) (?<mac>\S{17})(?: |$)/;
// 2: eth0    inet 192.0.2.1/24 scope global eth0
const ONE_LINE = /^\d+: (?<owner>\S+) +(?<detail>inet6? .*)$/;
// eth0   UP   192.0.2.1/24
const BRIEF = /^(?<name>[^\s@]+)(?:@\S+)? +(?<state>UP|DOWN|UNKNOWN|DORMANT|LOWERLAYERDOWN)(?: +(?<rest>.*))?$/;
const BRIEF_EXTRAS = /<[\w,-]*>|metric \d+|peer \S+/g;
/** Counters and settings that the rows have no field for. */
const DETAIL = /^(?:valid_lft |altname |alias |link\/(?!ether)|[RT]X: |vf \d|vlan |bridge|bond|veth |vxlan |tun )/;

export const ipAddr: Format = {
  name: 'ip-addr',
  maxLineLength: 4000,
  fit,
  open(sink): FormatReader {
    const interfaces = new Interfaces(sink);
    return {
      fields: INTERFACE_FIELDS,
      // With --oneline, a backslash stands for each line break.
      read: (text) =>
        text
          .split('\\ ')
          .map((part) => readPart(part.trim(), interfaces))
          .every(Boolean),
      finish: () => interfaces.finding(),
    };
  },
};

/** Other programs print "inet 192.0.2.1/24" too, so addresses without an interface must be most of the text. */
function fit({ rows, share }: Trial): number {
  if (rows.some(({ mac, mtu }) => mac ?? mtu)) return share;
  return rows.some(({ name, ipv4, ipv6 }) => `${ipv4}${ipv6}` && (name !== null || share >= 0.6)) ? share : 0;
}

function readPart(text: string, interfaces: Interfaces): boolean {
  const { name, flags = '', settings = '' } = HEADER.exec(text)?.groups ?? {};
  if (name) {
    const state = STATE.exec(settings)?.groups?.state;
    const isUp = state ? state === 'UP' : /\bUP\b/.test(flags) && !flags.includes('NO-CARRIER');
    const mtu = Number(MTU.exec(settings)?.groups?.mtu) || null;
    Object.assign(interfaces.begin(name), { state: isUp ? 'up' : 'down', mtu });
    return true;
  }
  const { owner, detail = text } = ONE_LINE.exec(text)?.groups ?? {};
  const { address, prefix = '' } = ADDRESS.exec(detail)?.groups ?? {};
  if (owner && address) interfaces.resume(owner);
  if (address) return interfaces.addAddress(address + prefix);
  const mac = MAC_LINE.exec(text)?.groups?.mac;
  return mac ? interfaces.setMac(mac) : DETAIL.test(text) || readBrief(text, interfaces);
}

function readBrief(text: string, interfaces: Interfaces): boolean {
  const { name, state, rest = '' } = BRIEF.exec(text)?.groups ?? {};
  const values = rest.replace(BRIEF_EXTRAS, '').split(' ').filter(Boolean);
  const isValue = (value: string): unknown => canonicalIp(value.replace(/\/\d+$/, '')) ?? canonicalMac(value);
  // A bare address is too little to tell this from any other list of states.
  if (!name || !values.every(isValue) || (values.length > 0 && !/[/<]/.test(rest))) return false;
  interfaces.begin(name).state = state === 'UNKNOWN' ? null : state === 'UP' ? 'up' : 'down';
  return values.every((value) => interfaces.addAddress(value) || interfaces.setMac(value));
}

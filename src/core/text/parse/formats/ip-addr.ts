import { canonicalIp, canonicalMac } from '../common/addresses.js';
import { INTERFACE_FIELDS, Interfaces } from '../common/interfaces.js';
import { type Format, type FormatReader, fitByRows } from '../format.js';

/** What follows `@` is the parent or the peer, and no part of the name. */
const HEADER = /^\d+: ([^\s@]+)(?:@\S+)?: <([\w,-]*)>(.*)$/;
/** A prefix of one digit at the end of a line was more likely cut. */
const ADDRESS = /^inet6? ([\da-f.:]+)(?: peer [\da-f.:]+)?(\/\d+)?(?: (?:brd|scope|metric)\b|(?<=\/(?:8|\d\d+))$)/;
const ONE_LINE = /^\d+: (\S+) +(inet6? .*)$/;
const BRIEF = /^([^\s@]+)(?:@\S+)? +(UP|DOWN|UNKNOWN|DORMANT|LOWERLAYERDOWN)(?: +(.*))?$/;
const DETAIL = /^(?:valid_lft |altname |alias |link\/(?!ether)|[RT]X: |vf \d|vlan |bridge|bond|veth |vxlan |tun )/;

export const ipAddr: Format = {
  name: 'ip-addr',
  maxLineLength: 4000,
  fit: (trial) =>
    trial.rows.some(({ mac, mtu, ipv4, ipv6 }) => mac ?? mtu ?? `${ipv4}${ipv6}`) ? fitByRows(trial) : 0,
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

function readPart(text: string, interfaces: Interfaces): boolean {
  const [, name, flags = '', settings = ''] = HEADER.exec(text) ?? [];
  if (name) {
    const state = / state (UP|DOWN|DORMANT|LOWERLAYERDOWN)\b/.exec(settings)?.[1];
    const isUp = state ? state === 'UP' : /\bUP\b/.test(flags) && !flags.includes('NO-CARRIER');
    const mtu = Number(/ mtu (\d+)/.exec(settings)?.[1]) || null;
    Object.assign(interfaces.begin(name), { state: isUp ? 'up' : 'down', mtu });
    return true;
  }
  const [, owner, detail = text] = ONE_LINE.exec(text) ?? [];
  const [, address, prefix = ''] = ADDRESS.exec(detail) ?? [];
  if (owner && address) interfaces.resume(owner);
  if (address) return interfaces.addAddress(address + prefix);
  const mac = /^link\/(?:ether|ieee802\S*) (\S{17})(?: |$)/.exec(text)?.[1];
  return mac ? interfaces.setMac(mac) : DETAIL.test(text) || readBrief(text, interfaces);
}

function readBrief(text: string, interfaces: Interfaces): boolean {
  const [, name, state, rest = ''] = BRIEF.exec(text) ?? [];
  const values = rest
    .replace(/<[\w,-]*>|metric \d+|peer \S+/g, '')
    .split(' ')
    .filter(Boolean);
  const isValue = (value: string): unknown => canonicalIp(value.replace(/\/\d+$/, '')) ?? canonicalMac(value);
  // A bare address is too little to tell this from any other list of states.
  if (!name || !values.every(isValue) || (values.length > 0 && !/[/<]/.test(rest))) return false;
  interfaces.begin(name).state = state === 'UNKNOWN' ? null : state === 'UP' ? 'up' : 'down';
  return values.every((value) => interfaces.addAddress(value) || interfaces.setMac(value));
}

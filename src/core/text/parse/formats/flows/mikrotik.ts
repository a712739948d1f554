import { actionIn } from '../../common/firewall.js';
import { type FlowReading, flowRow, timeBefore } from './flow-row.js';

// 203.0.113.9:50122 or [2001:db8::1]:50122
const end = (name: string): string =>
  String.raw`\[?(?<${name}>[\d.]{7,15}|[\da-f:.]{2,45}(?=\])|[\da-f:]{2,45})\]?(?::(?<${name}Port>\d+))?`;
// : in:ether1 out:(unknown 0), connection-state:new proto TCP (SYN), 203.0.113.9:50122->192.0.2.1:22, len 40
const PACKET = new RegExp(
  String.raw`: in:(?<interface>.{1,80}?) out:.{1,200}? proto (?<protocol>[\w-]+)(?: \((?<flags>[^()]*)\))?, ` +
    String.raw`${end('source')}->${end('destination')},.{0,200}? len (?<bytes>\d+)`,
);
// firewall,info drop-in input
const TOPICS = /\bfirewall,[a-z,]+ /;

/** RouterOS logs no action. Only the prefix that the rule was given, or the name of its chain, can tell it. */
export function readMikroTik(text: string): FlowReading {
  const packet = PACKET.exec(text);
  if (!packet?.groups) return undefined;
  const before = text.slice(0, packet.index);
  const topics = TOPICS.exec(before);
  // Without the topics, the prefix is taken for one word. It could also be the router's name.
  const rule = topics
    ? before.slice(topics.index + topics[0].length)
    : before.split(' ').slice(-2).filter(isWord).join(' ');
  const { interface: device, protocol, flags } = packet.groups;
  return flowRow(actionIn(rule), {
    ...packet.groups,
    time: timeBefore(text, packet.index),
    interface: device?.startsWith('(') ? undefined : device,
    rule,
    flags: protocol === 'TCP' ? flags : undefined,
  });
}

function isWord(text: string): boolean {
  return /[a-z]{2}/i.test(text);
}

import type { FirewallAction, Flow } from '../../common/firewall.js';
import { numberOrNull } from '../../common/numbers.js';
import { addressOrName, portNumber, protocolName } from '../../common/sockets.js';
import { findTimeStamp } from '../../common/time-stamps.js';

export type FlowRow = { time: string | null } & Flow & {
    interface: string | null;
    rule: string | null;
    packets: number | null;
    bytes: number | null;
    flags: string | null;
  };

export const FLOW_FIELDS = [
  'time',
  'action',
  'protocol',
  'source',
  'sourcePort',
  'destination',
  'destinationPort',
  'interface',
  'rule',
  'packets',
  'bytes',
  'flags',
];

/** A row; or `routine` for a line of the program that tells of no new flow; or `undefined` for any other line. */
export type FlowReading = FlowRow | 'routine' | undefined;

/** The parts of a row as they were written. A pattern's named groups are one. */
export type WrittenFlow = { readonly [Field in Exclude<keyof FlowRow, 'action'>]?: string };

const PROTOCOL_WITHOUT_PORTS = /^(?:icmp|igmp|gre|esp|ah|ospf|vrrp)/;

/** `undefined` if an address is faulty, as in a line that was cut. */
export function flowRow(action: FirewallAction | null, written: WrittenFlow): FlowRow | undefined {
  const source = addressOrName(written.source ?? '');
  const destination = written.destination === undefined ? null : addressOrName(written.destination);
  if (source === undefined || destination === undefined) return undefined;
  const protocol = written.protocol ? protocolName(written.protocol) : null;
  // Firewalls put ICMP's type or identifier, or a zero, where a port would be.
  const hasPorts = !PROTOCOL_WITHOUT_PORTS.test(protocol ?? '');
  return {
    time: written.time ?? null,
    action,
    protocol,
    source,
    sourcePort: hasPorts ? portNumber(written.sourcePort) : null,
    destination,
    destinationPort: hasPorts ? portNumber(written.destinationPort) : null,
    interface: written.interface || null,
    rule: written.rule || null,
    packets: numberOrNull(written.packets),
    bytes: numberOrNull(written.bytes),
    flags: written.flags?.trim() || null,
  };
}

/** The time in what stands before a firewall's message. */
export function timeBefore(text: string, messageStart: number): string | undefined {
  return findTimeStamp(text.slice(0, messageStart))?.text;
}

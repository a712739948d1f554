import { actionIn } from '../../common/firewall.js';
import { type FlowReading, flowRow, timeBefore } from './flow-row.js';

// 5,,,1000000103,em0,match,block,in,4,
const HEAD =
  /(?<=^|[\s:])\d{1,10},\d{0,10},[^,\s]{0,80},(?<rule>[\w-]{0,40}),(?<interface>[\w.-]{1,40}),[\w()-]{1,30},(?<action>[a-z-]{3,15}),(?:in|out),(?<version>[46]),/;
/** Where the protocol's number and the length stand after the head. The addresses and ports follow the length. */
const POSITIONS = { ipv4: { protocol: 6, length: 8 }, ipv6: { protocol: 4, length: 5 } };
const HAS_PORTS = /^(?:6|17|132)$/;

/** The `filterlog` of pfSense and OPNsense. */
export function readPfSense(text: string): FlowReading {
  const head = HEAD.exec(text);
  if (!head?.groups) return undefined;
  const cells = text.slice(head.index + head[0].length).split(',');
  const positions = head.groups.version === '4' ? POSITIONS.ipv4 : POSITIONS.ipv6;
  const protocol = cells[positions.protocol] ?? '';
  const [bytes, source, destination, ...rest] = cells.slice(positions.length);
  const [sourcePort, destinationPort, payloadLength, flags] = HAS_PORTS.test(protocol) ? rest : [];
  // Without the cell after it, the port may have been cut.
  if (destination === undefined || (sourcePort && payloadLength === undefined)) return undefined;
  return flowRow(actionIn(head.groups.action ?? ''), {
    ...head.groups,
    ...{ protocol, source, sourcePort, destination, destinationPort, bytes, flags },
    time: timeBefore(text, head.index),
  });
}

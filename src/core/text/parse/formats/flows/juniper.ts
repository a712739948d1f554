import { detach } from '../../../../table/table.js';
import { type FlowReading, flowRow, timeBefore } from './flow-row.js';

// RT_FLOW_SESSION_CLOSE: session closed TCP FIN: 10.8.4.7/50122->192.0.2.10/443
const SESSION = new RegExp(
  String.raw`RT_FLOW_SESSION_(?<event>CREATE|CLOSE|DENY)(?:_LS)?:? (?:Lsys \S+: )?session (?:created|denied|closed[^:]{0,60}:) ` +
    String.raw`(?<ends>(?<source>[\da-f.:]+)/(?<sourcePort>\d+)->(?<destination>[\da-f.:]+)/(?<destinationPort>\d+))(?= )`,
  'i',
);
/** The fields before the protocol differ between releases of Junos, but none is a bare number: ` 6(0) deny-all`. */
const PROTOCOL_AND_POLICY = / (?<protocol>\d{1,3})(?:\(\d+\))? (?<rule>\S+)/;
// N/A(N/A) ge-0/0/0.0
const INTERFACE = /\) (?<interface>[a-z]+[\d/-]*\.\d+)(?: |$)/;
const MAX_OPEN_SESSIONS = 100_000;

/** The session log of a Juniper SRX. A policy may log a session's start, its end, or both, and it counts once. */
export function juniperReader(): (text: string) => FlowReading {
  const open = new Set<string>();
  return (text) => {
    const session = SESSION.exec(text);
    if (!session?.groups) return undefined;
    const { event, ends = '' } = session.groups;
    const rest = text.slice(session.index + session[0].length);
    const isCounted = event === 'CLOSE' && open.delete(ends);
    if (event === 'CREATE' && open.size < MAX_OPEN_SESSIONS) open.add(detach(ends));
    return flowRow(event === 'DENY' ? 'deny' : isCounted ? null : 'allow', {
      ...session.groups,
      ...PROTOCOL_AND_POLICY.exec(rest)?.groups,
      ...INTERFACE.exec(rest)?.groups,
      time: timeBefore(text, session.index),
    });
  };
}

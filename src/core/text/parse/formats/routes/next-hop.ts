import { canonicalIp } from '../../common/addresses.js';
import { numberOrNull } from '../../common/numbers.js';
import type { Route } from './route.js';

// [110/20], or [1]
const PREFERENCE = /\[(?<distance>\d+)(?:\/(?<metric>\d+))?\]/;
// (recursive), (!), <- a reader's own remark
const ASIDE = /\([^()]{0,80}\)| <-.*$/g;
// via 192.0.2.1, via Null0, via VTEP 192.0.2.1 VNI 100, via hub1 tunnel 192.0.2.1
const VIA = /^via (?:VTEP )?(?<first>\S+)(?: tunnel (?<peer>\S+))?(?: .*)?$/;
const NO_GATEWAY = /^(?:is )?(?:directly connected|a summary|connected by \w+|(?<discard>unreachable|blackhole))$/;
// 00:04:23, 3d17h, 03w2d20h
const AGE = /^\d+(?::\d+)+$|^(?:\d+[ywdhms])+$/;
// eth0, Gi0/1.100 onlink, 1/1/28
const INTERFACE = /^(?<name>[\w/.:-]+)(?: (?:onlink|linkdown|inactive))*$/;
const COST = /^cost (?<cost>\d+)$/;
// ospf-UNDERLAY, bgp-64500, direct
const PROTOCOL =
  /^(?<name>direct|connected|local|static|ospf|bgp|eigrp|isis|rip|hsrp|vrrp|hmm|am|lisp)(?:v\d|_\w+)?(?:-.*)?$/;
const DISCARDING_INTERFACE = /^null\d*$/i;
// via 192.0.2.1 dev eth0 linkdown
const UNUSABLE = / (?<state>linkdown|inactive)\b/;

export function readPreference(text: string): Partial<Route> {
  const { distance, metric } = PREFERENCE.exec(text)?.groups ?? {};
  return distance === undefined ? {} : { distance: Number(distance), metric: numberOrNull(metric) };
}

/** The text without its preference and its remarks, in the pieces that commas set apart. */
export function piecesOf(text: string): string[] {
  const pieces = text.replace(PREFERENCE, '').replace(ASIDE, '').split(',');
  return pieces.map((piece) => piece.trim().replace(/\s+/g, ' ')).filter(Boolean);
}

/** "[110/20] via 192.0.2.1, 3d17h, Gi0/1", with the pieces after the first in any order. */
export function readNextHop(text: string, namesProtocol: boolean): Partial<Route> | undefined {
  const [way = '', ...details] = piecesOf(text);
  const hop = readWay(way);
  if (!hop) return undefined;
  Object.assign(hop, readPreference(text));
  for (const piece of details.filter((detail) => !AGE.test(detail))) {
    const protocol = namesProtocol ? PROTOCOL.exec(piece)?.groups?.name : undefined;
    if (protocol) {
      hop.protocol = protocol === 'direct' ? 'connected' : protocol;
      break;
    }
    hop.metric ??= numberOrNull(COST.exec(piece)?.groups?.cost) ?? undefined;
    hop.interface ??= INTERFACE.exec(piece)?.groups?.name;
  }
  // IOS XR marks a path that takes over after a failure with "(!)".
  if (/\(!\)|\bbackup\b/.test(text)) hop.state = 'backup';
  hop.state ??= DISCARDING_INTERFACE.test(hop.interface ?? '') ? 'blackhole' : UNUSABLE.exec(text)?.groups?.state;
  return Object.fromEntries(Object.entries(hop).filter(([, value]) => value !== undefined));
}

function readWay(text: string): Partial<Route> | undefined {
  const direct = NO_GATEWAY.exec(text);
  if (direct) return { state: direct.groups?.discard };
  const { first, peer = '' } = VIA.exec(text)?.groups ?? {};
  if (!first) return undefined;
  const via = canonicalIp(first.replace(/%.*/, ''));
  if (via) return { via };
  // What looks like the start of an address and is none was cut off.
  return /^[\d.]+$|^[\da-f]*:[\da-f:]*$/i.test(first) ? undefined : { via: canonicalIp(peer), interface: first };
}

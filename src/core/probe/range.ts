import { blockAround, formatBlock, hostRangeOf, parseBlock } from '../address/block.js';
import { highestBit } from '../address/block-sets.js';
import { bitsOf, formatIp, type Ip, type IpVersion, parseIp } from '../address/ip.js';
import { embeddedIpv4 } from '../address/scope.js';
import { unmapped } from '../address/socket-address.js';
import { NetdeskError } from '../errors.js';
import { type Refusal, refusalOf, type TargetPolicy } from '../policy/targets.js';
import { formatCount, quote } from '../words.js';

/** The addresses to sweep, from `first` to `last`. */
export interface SweepRange {
  readonly label: string;
  readonly version: IpVersion;
  readonly first: bigint;
  readonly last: bigint;
}

// 192.0.2, 192.0.2.* or 192.0.2.x
const THREE_OCTETS = /^(?<octets>\d+\.\d+\.\d+)(?:\.[*x]?)?$/i;
// db1.example.com: before any colon, it has a letter that is no hex digit.
const HOST_NAME_START = /^[^:]*[g-z]/i;

/** Reads a block (its usable hosts), `first-last`, `a.b.c.d-e`, `a.b.c`, `a.b.c.*` or one address. */
export function parseRange(text: string): SweepRange {
  if (text.includes('%')) throw new NetdeskError('invalid', `${quote(text)} has a zone, which a sweep cannot use.`);
  const [from = '', to, extra] = text.replace(THREE_OCTETS, '$<octets>.0/24').split('-');
  if (extra !== undefined || HOST_NAME_START.test(from.split('/', 1)[0] ?? '')) {
    throw new NetdeskError('invalid', `${quote(text)} is not a subnet, a range of addresses, or three octets.`);
  }
  if (to === undefined) {
    const block = parseBlock(from);
    const [first, last] = hostRangeOf(block);
    return { label: formatBlock(block), version: block.version, first, last };
  }
  const first = parseIp(from);
  const last = parseIp(first.version === 4 && /^\d+$/.test(to) ? from.replace(/\d+$/, to) : to);
  if (first.version !== last.version) throw new NetdeskError('invalid', `${quote(text)} mixes IPv4 and IPv6.`);
  if (first.value > last.value) throw new NetdeskError('invalid', `${quote(text)} ends before it begins.`);
  return {
    label: `${formatIp(first)}-${formatIp(last)}`,
    version: first.version,
    first: first.value,
    last: last.value,
  };
}

export interface SweepPlan {
  /** In address order, each once, and all past the target policy. */
  readonly targets: readonly Ip[];
  /** Addresses inside the ranges that the policy keeps out. */
  readonly skipped: readonly (Refusal & { readonly ip: Ip })[];
}

/** Refuses ranges that are too big, or that chat may not sweep. Denied addresses inside a good range are skipped. */
export function planSweep(ranges: readonly SweepRange[], policy: TargetPolicy, maxHosts: number): SweepPlan {
  if (new Set(ranges.map(({ version }) => version)).size > 1) {
    throw new NetdeskError('usage', 'Sweep IPv4 and IPv6 separately.');
  }
  const spans = withoutOverlaps(ranges);
  const size = spans.reduce((sum, { first, last }) => sum + last - first + 1n, 0n);
  if (size > maxHosts) {
    const limit = `a sweep takes at most ${formatCount(maxHosts)} (NETDESK_SWEEP_MAX_HOSTS)`;
    throw new NetdeskError('limit', `That is ${formatCount(size)} addresses; ${limit}.`);
  }
  const targets: Ip[] = [];
  const skipped: SweepPlan['skipped'][number][] = [];
  for (const { version, first, last } of spans) {
    for (let value = first; value <= last; value++) {
      const ip = { version, value };
      const refusal = refusalOf(ip, policy);
      if (refusal?.rule === 'unlisted') throw unlisted(ip, refusal, ranges);
      if (refusal) skipped.push({ ...refusal, ip });
      else targets.push(unmapped(ip));
    }
  }
  const [firstSkipped] = targets.length === 0 ? skipped : [];
  if (firstSkipped)
    throw new NetdeskError('refused', `Nothing is left to sweep. ${formatIp(firstSkipped.ip)} ${firstSkipped.reason}.`);
  return { targets, skipped };
}

function withoutOverlaps(ranges: readonly SweepRange[]): SweepRange[] {
  let next = 0n;
  return ranges
    .toSorted((a, b) => (a.first < b.first ? -1 : 1))
    .flatMap((range) => {
      if (range.last < next) return [];
      const first = range.first > next ? range.first : next;
      next = range.last + 1n;
      return [{ ...range, first }];
    });
}

/** Names the smallest block that would allow the whole range, unless the fault lies behind a translated address. */
function unlisted(ip: Ip, { reason }: Refusal, ranges: readonly SweepRange[]): NetdeskError {
  const range = ranges.find(({ first, last }) => first <= ip.value && ip.value <= last);
  if (!range || embeddedIpv4(ip)) return new NetdeskError('refused', `${formatIp(ip)} ${reason}.`);
  const differingBits = highestBit(range.first ^ range.last) + 1;
  const block = formatBlock(blockAround(ip, bitsOf(ip.version) - differingBits));
  const remedy = `To allow ${range.label}, the operator can add ${block} to it`;
  return new NetdeskError('refused', `From chat, sweep reaches only what NETDESK_PROBE_ALLOW lists. ${remedy}.`);
}

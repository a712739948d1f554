import { blockAround, formatBlock, parseBlock } from '../../core/address/block.js';
import { formatIp, type Ip } from '../../core/address/ip.js';
import { vendorOf } from '../../core/address/mac-vendor.js';
import { scopeOf } from '../../core/address/scope.js';
import type { Json } from '../../core/json.js';
import type { Lookups } from '../../core/lookup/lookups.js';
import { forEachPaced, mapPaced } from '../../core/paced.js';
import { maskSecrets } from '../../core/secrets/mask.js';
import { ipOfValue, scopeOfValue } from '../../core/text/extract/addresses.js';
import type { Extraction } from '../../core/text/extract/extractor.js';
import { type Counted, VALUE_TYPES, type ValueType } from '../../core/text/extract/values.js';

export type ValueRow = { type: ValueType; value: string; count: number; firstLine: number; [field: string]: Json };

export type NetworkRow = { cidr: string; addresses: number; count: number; label?: string | null };

/** What is known beyond the text. A field is in the rows only if its source is here. */
export interface AddressContext extends Lookups {
  /** Reverse names by canonical address. */
  readonly names?: ReadonlyMap<string, string>;
  readonly loose?: boolean;
  /** Whether to hide the passwords and tokens inside URLs. */
  readonly masksSecrets?: boolean;
}

/** A list for each type that was searched for. */
export async function rowsOf({ values }: Extraction, known: AddressContext): Promise<Map<ValueType, ValueRow[]>> {
  const lists = new Map<ValueType, ValueRow[]>();
  for (const type of VALUE_TYPES) {
    const found = values[type];
    if (found) lists.set(type, await mapPaced(found, (counted) => rowOf(type, counted, known)));
  }
  return lists;
}

function rowOf(type: ValueType, { value, count, firstLine, lookalike }: Counted, known: AddressContext): ValueRow {
  const row: ValueRow = { type, value, count, firstLine };
  if (type === 'ipv4' || type === 'ipv6') addAddressFields(row, ipOfValue(value), known);
  if (type === 'cidr') addBlockFields(row, known);
  if (type === 'url' && known.masksSecrets) row.value = maskSecrets(value);
  if (type === 'mac') row.vendor = vendorOf({ hex: value.replaceAll(':', '') });
  if (known.loose) row.lookalike = lookalike ?? null;
  return row;
}

function addAddressFields(row: ValueRow, ip: Ip, { labels, asn, names }: AddressContext): void {
  row.scope = scopeOf(ip);
  if (labels) row.label = labels.labelOf(blockAround(ip));
  if (names) row.name = names.get(formatIp(ip)) ?? null;
  if (asn) Object.assign(row, asn.originOf(ip));
}

function addBlockFields(row: ValueRow, { labels }: AddressContext): void {
  const block = parseBlock(row.value);
  row.scope = scopeOfValue(row.value);
  row.network = formatBlock(block);
  if (labels) row.label = labels.labelOf(block);
}

/** The /24s and /64s that hold more than one of the addresses, the busiest first. */
export async function rollUp(addresses: readonly ValueRow[], { labels }: AddressContext): Promise<NetworkRow[]> {
  const networks = new Map<string, NetworkRow>();
  await forEachPaced(addresses, ({ value, count }) => {
    const cidr = networkOf(value);
    const network = networks.get(cidr) ?? { cidr, addresses: 0, count: 0 };
    network.addresses++;
    network.count += count;
    networks.set(cidr, network);
  });
  return [...networks.values()]
    .filter((network) => network.addresses > 1)
    .sort((a, b) => b.count - a.count)
    .map((network) => (labels ? { ...network, label: labels.labelOf(parseBlock(network.cidr)) } : network));
}

function networkOf(value: string): string {
  const dot = value.lastIndexOf('.');
  if (dot < 0) return formatBlock(blockAround(ipOfValue(value), 64));
  return `${value.slice(value.lastIndexOf(':') + 1, dot)}.0/24`;
}

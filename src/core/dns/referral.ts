import { type DnsServer, plainServer } from '../address/dns-server.js';
import { parseIp } from '../address/ip.js';
import { referralIn } from './answer.js';
import { canonicalName, isWithin, zonesThatMayHold } from './names.js';
import type { DnsMessage, DnsQuestion } from './wire/message.js';

const MAX_ADDRESSES = 64;

export interface ZoneServers {
  readonly zone: string;
  /** One for each address. One without an address came without glue. */
  readonly servers: readonly DnsServer[];
}

/** A referral counts only if it leads down towards the name, and glue only for names inside the server's own zone. */
export function delegationIn(zone: string, { name, type }: DnsQuestion, message: DnsMessage): ZoneServers | undefined {
  const referral = referralIn(message);
  const child = referral[0]?.name ?? zone;
  if (child === zone || !isWithin(child, zone) || !zonesThatMayHold(name, [type]).includes(child)) return undefined;
  const hosts = new Set(referral.filter((record) => record.name === child).map(({ value }) => canonicalName(value)));
  const addresses = message.additionals.filter(
    (record) => ['A', 'AAAA'].includes(record.type) && isWithin(record.name, zone),
  );
  const servers = [...hosts].sort().flatMap((host) => {
    const glue = addresses.filter((record) => record.name === host);
    return glue.length > 0
      ? glue.map(({ value }) => plainServer({ host, ip: parseIp(value) }))
      : [plainServer({ host })];
  });
  return { zone: child, servers: servers.slice(0, MAX_ADDRESSES) };
}

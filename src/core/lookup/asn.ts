import { readFile } from 'node:fs/promises';
import { Reader } from 'mmdb-lib';
import { formatIp, type Ip } from '../address/ip.js';
import { NetdeskError } from '../errors.js';

export type Origin = { asn: number | null; org: string | null; country: string | null };

/** The fields of MaxMind's, DB-IP's and IPinfo's databases, which name the same things differently. */
interface AsnRecord {
  readonly autonomous_system_number?: number;
  readonly autonomous_system_organization?: string;
  readonly asn?: string | number;
  readonly as_name?: string;
  readonly name?: string;
  readonly country_code?: string;
  readonly country?: string | { readonly iso_code?: string };
  readonly registered_country?: { readonly iso_code?: string };
}

/** Who announces an address, and where, from the operator's MMDB file. */
export class AsnDatabase {
  constructor(private readonly reader: Reader<never>) {}

  /** The kind of database, as its file gives it. */
  get type(): string {
    return this.reader.metadata.databaseType;
  }

  originOf(ip: Ip): Origin {
    const entry = ip.version > this.reader.metadata.ipVersion ? {} : this.entryOf(ip);
    const asn = entry.autonomous_system_number ?? Number(String(entry.asn).replace(/^AS/i, ''));
    const country = typeof entry.country === 'string' ? entry.country : entry.country?.iso_code;
    return {
      asn: asn || null,
      org: entry.autonomous_system_organization ?? entry.as_name ?? entry.name ?? null,
      country: entry.country_code ?? country ?? entry.registered_country?.iso_code ?? null,
    };
  }

  private entryOf(ip: Ip): AsnRecord {
    try {
      return this.reader.get(formatIp(ip)) ?? {};
    } catch {
      throw new NetdeskError('settings', 'NETDESK_ASN_FILE is wrong. The database is damaged.');
    }
  }
}

export async function loadAsnDatabase(path: string): Promise<AsnDatabase> {
  try {
    const bytes = await readFile(path);
    const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
    if (!isPacked) return new AsnDatabase(new Reader<never>(bytes));
  } catch {
    throw new NetdeskError('settings', 'NETDESK_ASN_FILE is wrong. It cannot be read as an MMDB database.');
  }
  throw new NetdeskError('settings', 'NETDESK_ASN_FILE is wrong. It is a gzip archive: unpack the .mmdb file first.');
}

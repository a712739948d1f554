import { readMask } from '../../../address/mask.js';
import { formatCount, plural } from '../../../words.js';
import type { Finding, RowSink } from '../format.js';
import { canonicalIp, canonicalMac } from './addresses.js';

export type Interface = {
  /** `null` where the paste begins below the name. */
  name: string | null;
  mac: string | null;
  ipv4: string[];
  ipv6: string[];
  gateways: string[];
  dns: string[];
  state: string | null;
  mtu: number | null;
};

export const INTERFACE_FIELDS = ['name', 'mac', 'ipv4', 'ipv6', 'gateways', 'dns', 'state', 'mtu'];
const NAMED_IN_TITLE = 2;
/** Loopback, link-local and unset addresses, which say nothing about where a host is. */
const LOCAL_ONLY = /^(?:127\.|::1(?:\/|$)|fe80:|0\.0\.0\.0)/;

/** Gathers one interface after another, for all the programs that list them. */
export class Interfaces {
  private open: Interface | undefined;
  private count = 0;
  private addressed = 0;
  private hasAnyAddress = false;
  private readonly states = { up: 0, down: 0 };
  private readonly highlights: string[] = [];

  constructor(private readonly sink: RowSink) {}

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  get current(): Interface {
    return this.open ?? this.begin(null);
  }

  begin(name: string | null): Interface {
    this.close();
    this.open = { name, mac: null, ipv4: [], ipv6: [], gateways: [], dns: [], state: null, mtu: null };
    return this.open;
  }

  /** For programs that repeat the name on every line. */
  resume(name: string): Interface {
    return this.open?.name === name ? this.open : this.begin(name);
  }

  /** `written` may end in `/prefix`. False if the address or its mask is not one. */
  addAddress(written: string, mask?: string): boolean {
    const [host = '', length = mask] = written.split('/');
    const address = canonicalIp(host);
    const version = address?.includes(':') ? 6 : 4;
    const reading = length === undefined ? undefined : readMask(length, version);
    if (!address || typeof reading === 'string') return false;
    this.current[version === 4 ? 'ipv4' : 'ipv6'].push(reading ? `${address}/${reading.prefix}` : address);
    return true;
  }

  /** All zeros is what interfaces without a MAC show. */
  setMac(written: string): boolean {
    const mac = canonicalMac(written);
    if (mac && mac !== '00:00:00:00:00:00') this.current.mac = mac;
    return mac !== undefined;
  }

  close(): void {
    if (!this.open) return;
    const { name, ipv4, ipv6, state } = this.open;
    this.hasAnyAddress ||= ipv4.length + ipv6.length > 0;
    if (state === 'up' || state === 'down') this.states[state]++;
    const address = [...ipv4, ...ipv6].find((own) => !LOCAL_ONLY.test(own));
    if (address && this.addressed++ < NAMED_IN_TITLE) this.highlights.push(name ? `${name} ${address}` : address);
    this.sink.row(this.open);
    this.count++;
    this.open = undefined;
  }

  finding(): Finding {
    this.close();
    const { count, addressed, highlights } = this;
    const more = addressed > highlights.length ? ` and ${addressed - highlights.length} more with an address` : '';
    return {
      title: `${plural(count, 'interface')}: ${highlights.join(', ') || this.describeWithoutAddresses()}${more}`,
      summary: { interfaces: count },
      columns: ['name', 'ipv4', 'mac', 'state', 'gateways', 'dns', 'ipv6'],
    };
  }

  /** `ip link` prints no addresses, which does not mean that there are none. */
  private describeWithoutAddresses(): string {
    if (this.hasAnyAddress) return 'no address beyond loopback and link-local';
    const known = Object.entries(this.states).filter(([, count]) => count > 0);
    return known.map(([state, count]) => `${formatCount(count)} ${state}`).join(', ') || 'no address shown';
  }
}

import { cellText, fieldOf, type Row } from '../../../table/table.js';
import { canonicalIp } from './addresses.js';
import { actionIn, type FirewallAction, type Flow } from './firewall.js';
import { portNumber, protocolName } from './sockets.js';

/** What netfilter, Fortinet, Sophos, Check Point, SonicWall, Juniper, Windows, CEF and LEEF call each part of a flow. */
const KEY_NAMES: Readonly<Record<keyof Flow, RegExp>> = {
  source: /^(?:src(?:[_-]?ip|addr)?|source[_ -]?(?:ip|address))$/i,
  destination: /^(?:dst(?:[_-]?ip|addr)?|dest(?:ination)?[_ -]?(?:ip|address))$/i,
  protocol: /^proto(?:col)?(?:-id)?$/i,
  destinationPort: /^(?:dpt|dport|(?:dst|dest|destination)[_ -]?port)$/i,
  action: /^(?:act(?:ion)?|fw_action|disposition|log_subtype)$/i,
  sourcePort: /^(?:spt|sport|s_port|(?:src|source)[_ -]?port)$/i,
};
/** Keys differ from line to line, and a hostile text could bring a new one on each. */
const MAX_KNOWN_KEYS = 2000;
// SonicWall's 192.0.2.1:50122:X1
const WITH_PORT = /^(?<ip>[\d.]{7,15}|(?=:\d)):(?<port>\d{1,5})?(?::|$)/;
/** How Fortinet says that a session, which it had allowed, ended. */
const ENDED = /^(?:close|timeout|(?:client|server)-rst)$/;

/** Finds the parts of a flow in rows whose keys are a firewall's own. */
export class FirewallKeys {
  private readonly partByKey = new Map<string, keyof Flow | null>();
  /** The first key that was seen for each part. */
  private readonly firstKeys: Partial<Record<keyof Flow, string>> = {};

  /** The keys that suit a phone. */
  get columns(): string[] {
    const { source, destination, protocol, destinationPort, action } = this.firstKeys;
    return [source, destination, protocol, destinationPort, action].filter((key) => key !== undefined);
  }

  /** Whether a table with these fields has a source, a destination and an action. */
  areFirewallLog(fields: readonly string[]): boolean {
    const parts = fields.map((field) => this.partOf(field));
    return parts.includes('source') && parts.includes('destination') && parts.includes('action');
  }

  /** `undefined` unless the row has a source and a destination. */
  flowOf(row: Row): Flow | undefined {
    const cells: Partial<Record<keyof Flow, string>> = {};
    for (const key in row) {
      const part = this.partOf(key);
      if (part) cells[part] ??= cellText(fieldOf(row, key));
    }
    if (cells.source === undefined || cells.destination === undefined) return undefined;
    const [source, sourcePort] = readEnd(cells.source);
    const [destination, destinationPort] = readEnd(cells.destination);
    return {
      action: cells.action === undefined ? null : readAction(cells.action),
      // SonicWall writes tcp/https.
      protocol: cells.protocol ? protocolName(cells.protocol.split('/', 1)[0] ?? '') : null,
      source,
      sourcePort: portNumber(cells.sourcePort ?? sourcePort),
      destination,
      // Check Point calls the port the service.
      destinationPort: portNumber(cells.destinationPort ?? destinationPort ?? cellText(fieldOf(row, 'service'))),
    };
  }

  private partOf(key: string): keyof Flow | null {
    const known = this.partByKey.get(key);
    if (known !== undefined) return known;
    const part = (Object.keys(KEY_NAMES) as (keyof Flow)[]).find((name) => KEY_NAMES[name].test(key)) ?? null;
    if (this.partByKey.size < MAX_KNOWN_KEYS) this.partByKey.set(key, part);
    if (part) this.firstKeys[part] ??= key;
    return part;
  }
}

function readEnd(written: string): [address: string | null, port?: string] {
  const { ip = written, port } = WITH_PORT.exec(written)?.groups ?? {};
  return [canonicalIp(ip) ?? (ip || null), port];
}

function readAction(written: string): FirewallAction | null {
  return ENDED.test(written) ? 'allow' : actionIn(written);
}

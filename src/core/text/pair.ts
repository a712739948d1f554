import { parseHostName } from '../address/host-name.js';
import { formatIp, parseIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';

export type Pairing = { ip: string | null; host: string | null };

export interface Paired {
  readonly rows: readonly Pairing[];
  /** The lengths of the two lists, gaps included. */
  readonly addresses: number;
  readonly hosts: number;
  readonly unparsedLines: number;
}

type ListKind = 'ip' | 'host';
/** `null` is a gap. */
type Item = string | null;

/** "IPs:", `"hostnames":`, "$hosts =". An IPv6 address has a second colon soon after its first. */
const LABEL =
  /(?<=^|[\s,;{])["'$]?(?<label>\p{L}[\p{L}\d_-]{0,30}(?: (?:address|name)\p{L}{0,2})?)["']? ?(?:=|:(?![\da-f]{0,4}:))/giu;
const HEADING = /^(?:ips?|ipv[46]|(?:ip[ _-]?)?address(?:es)?|host[ _-]?names?|hosts?|names?|fqdns?)$/i;
const GAP = /^(?:|-|\?|null|none|nil|n\/a)$/i;
const SEPARATOR = /[,;|\t]/;
// PowerShell's @(, a bracket or a bullet
const LIST_OPENING = /^(?:@?[[({] *)+|^[*•] +/;
// "db1"
const QUOTED_CELL = /^(?<quote>["'`])(?<cell>.*)\k<quote>$/;

/** Lines up a list of addresses with a list of names by position. Either may come first. */
export function pair(text: string): Paired {
  const lists = new Lists();
  const straight = text.replace(/[“”„]/g, '"').replace(/[‘’]/g, "'");
  for (const line of straight.split('\n')) {
    // The pieces between labels alternate with the labels themselves.
    const [start = '', ...rest] = line.split(LABEL);
    if (rest.length === 0 || start.trim() !== '') lists.read(start);
    for (const [index, piece] of rest.entries()) {
      if (index % 2 === 0) lists.begin(piece);
      else if (piece.trim() !== '') lists.read(piece.trimStart(), true);
    }
  }
  const { ip: addresses, host: hosts, unparsedLines } = lists;
  if (addresses.length === 0 || hosts.length === 0) {
    const absent = addresses.length === 0 ? 'addresses' : 'host names';
    throw new NetdeskError(
      'invalid',
      `pair needs a list of addresses and a list of host names, and found no ${absent}.`,
    );
  }
  const length = Math.max(addresses.length, hosts.length);
  const rows = Array.from({ length }, (_, index) => ({ ip: addresses[index] ?? null, host: hosts[index] ?? null }));
  return { rows, addresses: addresses.length, hosts: hosts.length, unparsedLines };
}

/** A value says by itself which list it is in. A gap has to go by its neighbours, or by the label above. */
class Lists {
  readonly ip: Item[] = [];
  readonly host: Item[] = [];
  unparsedLines = 0;
  private kind: ListKind | undefined;
  private leadingGaps = 0;
  /** Blank lines since the last item of a column. If the column goes on, they were its empty cells. */
  private blanks: number | undefined;
  private isSideBySide = false;

  begin(label: string): void {
    this.kind = /ip|addr/i.test(label) ? 'ip' : /host|name/i.test(label) ? 'host' : undefined;
    this.blanks = undefined;
  }

  read(line: string, isLabelled = false): void {
    const items = itemsOf(line);
    const kinds = items.flatMap((item) => (item === null ? [] : kindOf(item)));
    if (items.length === 0) {
      if (this.blanks !== undefined && line.trim() === '') this.blanks++;
    } else if (HEADING.test(line.trim())) {
      this.begin(line);
    } else if (items.length === 2 && items.every((item) => HEADING.test(item ?? ''))) {
      this.isSideBySide = true;
    } else if (!(isLabelled && this.kind) && isSentence(line, items)) {
      this.unparsedLines++;
    } else if (items.length <= 2 && (this.isSideBySide || new Set(kinds).size === 2)) {
      this.addRow(items);
    } else {
      this.addItems(items, kinds[0]);
    }
  }

  /** An address and a name on one line belong together, whatever came before. */
  private addRow(items: readonly Item[]): void {
    this.isSideBySide = true;
    const position = Math.max(this.ip.length, this.host.length);
    for (const list of [this.ip, this.host]) while (list.length <= position) list.push(null);
    for (const item of items) if (item !== null) this[kindOf(item)][position] = canonical(item);
  }

  private addItems(items: readonly Item[], firstKind: ListKind | undefined): void {
    let kind = firstKind ?? this.kind;
    if (!kind) {
      this.leadingGaps += items.length;
      return;
    }
    const gaps = this.leadingGaps + (kind === this.kind && items.length === 1 ? (this.blanks ?? 0) : 0);
    for (const item of [...Array<Item>(gaps).fill(null), ...items]) {
      if (item !== null) kind = kindOf(item);
      this[kind].push(item === null ? null : canonical(item));
    }
    [this.kind, this.leadingGaps, this.blanks] = [kind, 0, items.length === 1 ? 0 : undefined];
  }
}

function itemsOf(line: string): Item[] {
  // Tabs separate the cells of a spreadsheet's row, and are only indentation anywhere else.
  const bare = (/[,;"[\]]/.test(line) || line.trim() === '' ? line.trim() : line)
    .replace(LIST_OPENING, '')
    .replace(/[\])}]{1,3}[,;]?$/, '');
  if (bare.trim() === '') return [];
  // A list that goes on in the next line ends in a comma, which is no gap.
  const cells = SEPARATOR.test(bare) ? bare.replace(/[,;]$/, '').split(SEPARATOR) : (bare.match(/"[^"]*"|\S+/g) ?? []);
  return cells
    .map((cell) => cell.trim().replace(QUOTED_CELL, '$<cell>').trim())
    .map((cell) => (GAP.test(cell) ? null : cell));
}

function kindOf(item: string): ListKind {
  return /^[\d.]+$|:/.test(item) ? 'ip' : 'host';
}

/** Plain words with spaces between them are talk. Host names in such a list have dots, digits or hyphens. */
function isSentence(line: string, items: readonly Item[]): boolean {
  if (/[,;|\t"]/.test(line)) return items.some((item) => /\p{L} \p{L}/u.test(item ?? '')) && !/\d\.\d|"/.test(line);
  const plain = items.filter((item) => /^\p{L}+[.!?]?$/u.test(item ?? ''));
  return items.length > 1 && plain.length > items.length / 2;
}

function canonical(item: string): string {
  return kindOf(item) === 'ip' ? formatIp(parseIp(item)) : parseHostName(item, { dnsLabels: true });
}

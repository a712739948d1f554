import { parseMac } from '../../../address/mac.js';
import { vendorOf } from '../../../address/mac-vendor.js';
import { plural } from '../../../words.js';
import { canonicalHostName, canonicalIp, canonicalMac } from '../common/addresses.js';
import { PendingLines } from '../common/pending-lines.js';
import type { Finding, Format, FormatReader } from '../format.js';

const MAC = String.raw`(?<mac>[\da-fA-F]{1,2}(?::[\da-fA-F]{1,2}){5})`;
const NO_MAC = String.raw`[<(](?<state>[^\d>)]{2,30})[>)]`;
const ADDRESS = String.raw`(?<address>[\da-fA-F.:]{3,45}(?:%\S+)?)`;
const NEIGHBOUR_STATE = '(?<state>REACHABLE|STALE|DELAY|PROBE|FAILED|INCOMPLETE|PERMANENT|NOARP|NONE)';

/** Runs of spaces are one space by now. */
const ENTRIES = [
  // arp -a on Linux, BusyBox, macOS, the BSDs and AIX. "at" and "on" may be translated.
  // gw (192.0.2.1) at 00:00:5e:00:53:01 [ether] on eth0
  String.raw`(?<name>\S+) \(${ADDRESS}\) \S+ (?:${MAC}|${NO_MAC})(?:.*? on (?<interface>\S+).*| .*stored in bucket \d+|(?: \[\w+\])?(?: [A-Z]+)* ?\S+ (?<last>\S+)|)`,
  // arp on Linux, which gives a name in place of the address where it has one: gw ether 00:00:5e:00:53:01 C eth0
  String.raw`(?<host>[\w.-]+) (?:[a-z]+ ${MAC} [CMP]+(?: \*)?|${NO_MAC}) (?<interface>\S+)`,
  // Windows: 192.0.2.1 00-00-5e-00-53-01 dynamic
  String.raw`${ADDRESS} (?<mac>[\da-fA-F]{2}(?:-[\da-fA-F]{2}){5}) (?<state>[\p{L} ()]{2,30})`,
  // ip neigh: 192.0.2.1 dev eth0 lladdr 00:00:5e:00:53:01 STALE
  String.raw`${ADDRESS}(?: dev (?<interface>\S+))?(?: lladdr ${MAC})?(?: (?:router|proxy|extern_learn|ref \d+|used [\d/]+|probes \d+))* ${NEIGHBOUR_STATE}(?: proto \S+)?`,
  // /proc/net/arp: 192.0.2.1 0x1 0x2 00:00:5e:00:53:01 * eth0
  String.raw`${ADDRESS} 0x\w+ 0x\w+ ${MAC} \* (?<interface>\S+)`,
  // OpenBSD's arp, and ndp: 192.0.2.1 00:00:5e:00:53:01 em0 19m58s
  String.raw`(?<host>\S+) (?:${MAC}|${NO_MAC}) (?<interface>[a-z]+\d\S*) (?:permanent|static|expired|(?:\d+[dhms])+)(?: \w+)*`,
  // Solaris: net0 gw 255.255.255.255 SPLA 00:00:5e:00:53:01
  String.raw`(?<interface>[a-z]\w*\d) (?<host>\S+) 255\.255\.255\.255(?: [A-Za-z]+)? ${MAC}`,
  // Cisco IOS: Internet 192.0.2.1 94 0000.5e00.5301 ARPA Vlan10
  String.raw`Internet ${ADDRESS} (?:\d+|-) (?:(?<mac>[\da-f.]{14})|(?<state>Incomplete)) ARPA(?: (?<interface>\S+))?`,
].map((entry) => new RegExp(`^${entry}$`, 'u'));
/** "Interface: 192.0.2.10 --- 0x4". */
const WINDOWS_INTERFACE = /^[^\d]{2,30}[:：] ?(?<address>[\d.]+) (?:---|on Interface) 0x[\da-f]+$/;
// AIX lists its hash table after the entries: "bucket:    2     contains:    1 entries".
const AIX_BUCKET = /^bucket: \d+ contains: \d+ entries$|^There are \d+ entries in the arp table/;
/** Padded words without a digit, a rule, or Solaris's title. */
const COLUMN_HEADS = /^[^\d]*\S {2,}\S[^\d]*$|^[- ]+$|^Net to Media Table/;

/** A few entries inside a long report do not make it a list of neighbours. */
const MIN_SHARE = 0.2;

export const arp: Format = {
  name: 'arp',
  maxLineLength: 500,
  fit: ({ rows, share }) => (share >= MIN_SHARE && rows.some(({ mac, interface: name }) => mac ?? name) ? share : 0),
  open(sink): FormatReader {
    const heads = new PendingLines(sink, 3);
    let windowsInterface: string | undefined;
    let [count, unresolved] = [0, 0];
    return {
      fields: ['address', 'mac', 'interface', 'vendor', 'name', 'state'],
      read(written, number): boolean {
        const text = written.trim().replace(/\s+/g, ' ');
        if (count > 0 && AIX_BUCKET.test(text)) return true;
        const own = canonicalIp(WINDOWS_INTERFACE.exec(text)?.groups?.address ?? '');
        windowsInterface = own ?? windowsInterface;
        const row = readEntry(text, windowsInterface);
        if (!row) return own !== undefined || (COLUMN_HEADS.test(written) && heads.add(written, number));
        heads.accept();
        count++;
        if (row.mac === null) unresolved++;
        sink.row(row);
        return true;
      },
      finish(): Finding {
        heads.reject();
        return {
          title: `${plural(count, 'neighbour')}${unresolved > 0 ? `, ${unresolved} without a MAC` : ''}`,
          summary: { entries: count, unresolved },
          columns: ['address', 'mac', 'interface', 'vendor'],
        };
      },
    };
  },
};

function readEntry(text: string, windowsInterface?: string): Record<string, string | null> | undefined {
  const found = ENTRIES.reduce<RegExpExecArray | null>((match, entry) => match ?? entry.exec(text), null)?.groups;
  if (!found) return undefined;
  const { host, address: written = host ?? '', name = host, state } = found;
  const ip = canonicalIp(written);
  const isNamed = name !== undefined && /[a-z]/i.test(name) && !canonicalIp(name);
  const read = canonicalMac(found.mac ?? '');
  if ((!ip && !(host && isNamed)) || (found.mac && !read)) return undefined;
  const mac = read === undefined || read === '00:00:00:00:00:00' ? null : read;
  return {
    address: ip ?? canonicalHostName(written),
    mac,
    interface: found.interface ?? found.last ?? windowsInterface ?? null,
    vendor: mac && vendorOf(parseMac(mac)),
    name: isNamed ? canonicalHostName(name) : null,
    state: state?.toLowerCase() ?? null,
  };
}

import { findIp } from '../common/addresses.js';
import { INTERFACE_FIELDS, Interfaces } from '../common/interfaces.js';
import { isPrompt } from '../common/prompt.js';
import { type Finding, type Format, type FormatReader, fitIfCertain, type RowSink } from '../format.js';

export const ifconfig: Format = {
  name: 'ifconfig',
  maxLineLength: 1000,
  fit: fitIfCertain,
  open: (sink) => new IfconfigReader(sink),
};

// eth0: flags=4163<UP,BROADCAST,RUNNING,MULTICAST>  mtu 1500
const HEADER =
  /^\s*(?!member: )(?<name>\S+?): \p{L}+=(?:0x)?(?<bits>[\da-f]+)[\da-f,]*<(?<flags>[^>]*)>(?<settings>.*)$/u;
/** Old net-tools and BusyBox: "eth0      Link encap:Ethernet  HWaddr …", with the words translated. */
const OLD_HEADER = /^\s*(?<name>\S+) +(?:Link[ -]?encap|Lien encap|Encapsulamento do Link|Linkinkapselung) ?:/i;
const MAC = /(?<![\w:-])[\da-f]{1,2}(?::[\da-f]{1,2}){5}(?![\w:-])/i;
/** "inet", "inet addr:", "inet Adresse:", "Direc. inet:", "adr inet6:", "endereço inet6:", "inet alias". */
const BEFORE_ADDRESS = /^(?!tunnel)(?:\S+ )?inet6?(?:[ -]\S+)?[ :：]*$/;
/** A prefix; a value after a word for "mask"; and in other languages a last value that starts with 255, or a length. */
const MASKS = [
  /^\/(?<mask>\d+)/,
  /(?:m[aá]s[ckq]\S*?|prefixlen|маска|掩码|マスク)[ :：]+(?<mask>0x[\da-f]+|[\da-f]{8}|[\d.]+)(?: |$)/i,
  /[ :](?<mask>255\.[\d.]+)$/,
  /^ +\S+ (?<mask>\d{1,3}) /,
];
/** Counters and settings that the rows have no field for. Unknown ones pass too, if they are indented alike. */
const DETAIL =
  /^(?:[RT]X |collisions|Interrupt|loop |unspec |media:|status:|options=|nd6 |groups:|device |[A-Z ]+ MTU)/;
// ether 00:00:5e:00:53:01
const MAC_LINE = /^(?<label>ether|lladdr|address:|hwaddr) (?<mac>\S+)/;
/** It is not "inet autoconf", which is a setting. */
const ADDRESS_LINE = /^inet6?\b(?! [a-z]{5})/;
const MTU = / mtu (?<mtu>\d+)/i;
// UP BROADCAST RUNNING MULTICAST  MTU:1500  Metric:1
const OLD_SETTINGS = /^(?<flags>\D*?) ?MTU ?[:：](?<mtu>\d+) /;
const NO_LINK = /^status: (?:inactive|no carrier|no network)/;
// UP,BROADCAST,RUNNING,MULTICAST
const UP_AND_RUNNING = /\bUP\b.*\bRUNNING\b/;
// /24 brd 192.0.2.255 scope global eth0
const IP_ADDR_ENDING = /^\/\d+ (?:brd|scope) /;
// UP BROADCAST RUNNING MULTICAST
const LINK_KIND_FLAG = /BROADCAST|LOOPBACK|POINTOPOINT/;

class IfconfigReader implements FormatReader {
  readonly fields = INTERFACE_FIELDS;
  private readonly interfaces: Interfaces;
  private isCertain = false;
  private isInBlock = false;

  constructor(sink: RowSink) {
    this.interfaces = new Interfaces(sink);
  }

  read(written: string): boolean {
    if (this.readHeader(written)) {
      this.isCertain = this.isInBlock = true;
      return true;
    }
    const text = written.trimStart();
    const found = text.includes('inet') ? findIp(text) : undefined;
    if (found && BEFORE_ADDRESS.test(found.before)) return this.readAddress(found.address, found.after);
    const { label, mac } = MAC_LINE.exec(text)?.groups ?? {};
    // FreeBSD adds the factory's address after the one in use.
    if (mac)
      return (
        (label === 'hwaddr' && this.interfaces.isOpen && Boolean(this.interfaces.current.mac)) ||
        this.interfaces.setMac(mac)
      );
    if (ADDRESS_LINE.test(text) || isPrompt(text)) return false;
    if (this.interfaces.isOpen) this.readSettings(text);
    return DETAIL.test(text) || (this.isInBlock && text !== written);
  }

  blank(): void {
    this.isInBlock = false;
  }

  finish(): Finding {
    return { ...this.interfaces.finding(), isCertain: this.isCertain };
  }

  private readHeader(text: string): boolean {
    const { name, bits = '', flags = '', settings = '' } = HEADER.exec(text)?.groups ?? {};
    if (name) {
      // Solaris lists an interface once for each IP version.
      const current = this.interfaces.resume(name);
      // The lowest bit is UP. Where the flags' names are translated, that is all there is to go by.
      const isTranslated = /[13579bdf]$/.test(bits) && !/\bUP\b/.test(flags);
      current.state = isTranslated ? null : UP_AND_RUNNING.test(flags) ? 'up' : 'down';
      current.mtu = Number(MTU.exec(settings)?.groups?.mtu) || null;
      return true;
    }
    const oldName = OLD_HEADER.exec(text)?.groups?.name;
    if (!oldName) return false;
    this.interfaces.begin(oldName);
    this.interfaces.setMac(MAC.exec(text)?.[0] ?? '');
    return true;
  }

  private readAddress(address: string, after: string): boolean {
    // `ip addr` has such lines too, with a scope after the prefix.
    if (IP_ADDR_ENDING.test(after)) return false;

    const mask = MASKS.map((pattern) => pattern.exec(after)?.groups?.mask).find(Boolean);
    // With no mask after it, the address itself may have been cut.
    if (mask === undefined) return false;
    const isCut = /^[1-9]\d{0,2}$/.test(mask) && !address.includes(':') && !after.startsWith('/');
    const isRead = !isCut && this.interfaces.addAddress(address, mask.replace(/^0x0$/, '0'));
    this.isCertain ||= isRead && after.includes(' ');
    this.isInBlock ||= isRead;
    return isRead;
  }

  private readSettings(text: string): void {
    const { current } = this.interfaces;
    const { flags, mtu } = OLD_SETTINGS.exec(text)?.groups ?? {};
    if (mtu) current.mtu = Number(mtu);
    if (flags !== undefined && LINK_KIND_FLAG.test(flags)) current.state = flags.includes('RUNNING') ? 'up' : 'down';
    if (NO_LINK.test(text)) current.state = 'down';
  }
}

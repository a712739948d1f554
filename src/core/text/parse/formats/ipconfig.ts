import { readMask } from '../../../address/mask.js';
import { canonicalIp } from '../common/addresses.js';
import { INTERFACE_FIELDS, Interfaces } from '../common/interfaces.js';
import { PendingLines } from '../common/pending-lines.js';
import { isPrompt } from '../common/prompt.js';
import { type Finding, type Format, type FormatReader, fitIfCertain, type RowSink } from '../format.js';
import { adapterName } from './ipconfig/adapter-names.js';

export const ipconfig: Format = {
  name: 'ipconfig',
  maxLineLength: 400,
  fit: fitIfCertain,
  open: (sink) => new IpconfigReader(sink),
};

// Default Gateway . . . . . : 192.0.2.1
const DOTTED_FIELD = /^(?<label>.*?\S) ?\. ?:(?: +(?<value>.*))?$/;
// Ethernet adapter Lab:
const PLAIN_FIELD = /^(?<label>.*?\S) *:(?: +(?<value>.*))?$/;
// Windows IP Configuration
const TITLE = /^(?=.*Windows)(?=.*IP)[^:\d]{10,50}$/;
const DISCONNECTED = /disconnected|getrennt|déconnecté|desconectad|disconness|недоступна|断开|接続されていません|끊김/;
const MAC = /^(?:[\da-f]{2}-){5}[\da-f]{2}$/i;
/** What looks like the start of an address and is none was cut off. */
const CUT_ADDRESS = /^(?:\d{1,3}(?:\.\d{0,3}){1,3}|[\da-f]{4}:[\da-f:%]*)$/;
// DHCP Server, DNS Servers
const OTHER_HOST_LABEL = /DNS|DHCP|WINS|Net[bB]/i;

/** Labels are translated, but DNS, DHCP, WINS and IP are not, and the one other label with an address is the gateway's. */
class IpconfigReader implements FormatReader {
  readonly fields = INTERFACE_FIELDS;
  private readonly interfaces: Interfaces;
  private readonly heading: PendingLines;
  private label: string | undefined;
  /** An IPv4 address whose mask may be on the next line. */
  private awaitsMask = false;
  private hasDottedLabels = false;
  private hasAdapter = false;

  constructor(sink: RowSink) {
    this.interfaces = new Interfaces(sink);
    this.heading = new PendingLines(sink);
  }

  read(written: string, number: number): boolean {
    const text = written.trimStart();
    if (isPrompt(text)) return false;
    if (TITLE.test(text) && !text.includes('. .')) {
      this.heading.reject();
      this.interfaces.close();
      this.awaitsMask = false;
      return true;
    }
    if (this.label !== undefined && addressIn(text)) return this.readValue(this.label, text);
    // A label may hold a colon itself, so the one after the dots is tried first.
    const dotted = DOTTED_FIELD.exec(text);
    const { label, value = '' } = (dotted ?? PLAIN_FIELD.exec(text))?.groups ?? {};
    const isIndented = text !== written;
    if (label === undefined) return this.label !== undefined && /^\s{8}/.test(written) && !/^[\d.]+$|::/.test(text);
    if (!dotted && value === '' && (adapterName(label) || (!isIndented && !label.includes('DNS')))) {
      this.label = undefined;
      return this.heading.add(label, number);
    }
    if (!dotted && !isIndented && !/IP|DNS|DHCP/.test(label)) return false;
    this.hasDottedLabels ||= text.includes('. . ');
    this.label = label;
    this.beginAdapter();
    return this.readValue(label, value);
  }

  finish(): Finding {
    this.heading.reject();
    return { ...this.interfaces.finding(), isCertain: this.hasDottedLabels && this.hasAdapter };
  }

  private beginAdapter(): void {
    for (const heading of this.heading.accept()) {
      const name = adapterName(heading);
      this.hasAdapter ||= name !== undefined;
      this.interfaces.begin(name ?? heading);
      this.awaitsMask = false;
    }
  }

  private readValue(label: string, value: string): boolean {
    const { interfaces, awaitsMask } = this;
    this.awaitsMask = false;
    if (interfaces.isOpen && DISCONNECTED.test(value)) interfaces.current.state = 'down';
    if (MAC.test(value)) return interfaces.setMac(value);
    const address = addressIn(value);
    const isOwn = /IP|Ip/.test(label) && !OTHER_HOST_LABEL.test(label);
    if (!address) return !CUT_ADDRESS.test(value);
    if (/DHCP|WINS/i.test(label)) return true;
    this.hasAdapter = true;
    if (/DNS/i.test(label)) interfaces.current.dns.push(address);
    else if (isOwn) this.awaitsMask = interfaces.addAddress(address) && !address.includes(':');
    else if (address.startsWith('255.') || (awaitsMask && address === '0.0.0.0'))
      return awaitsMask && this.addMask(address);
    else interfaces.current.gateways.push(address);
    return true;
  }

  private addMask(written: string): boolean {
    const mask = readMask(written, 4);
    const { ipv4 } = this.interfaces.current;
    if (typeof mask !== 'string') ipv4.push(`${ipv4.pop()}/${mask.prefix}`);
    return typeof mask !== 'string';
  }
}

/** An address may be followed by its state: "(Preferred)". */
function addressIn(value: string): string | undefined {
  return canonicalIp(value.replace(/ ?[(（].*$/, ''));
}

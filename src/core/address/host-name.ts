import { domainToASCII, domainToUnicode } from 'node:url';
import { quote } from '../words.js';
import { type Reading, valueOrThrow, valueOrUndefined } from './reading.js';

// xn--bcher-kva
const PUNYCODE_LABEL = /(?<=^|\.)xn--[^.]+/g;

export interface HostName {
  /** ASCII, in lower case, without a final dot. */
  readonly name: string;
}

export interface NameRules {
  /** Allow what DNS holds but no host is called: `_sip._tcp`, `*.example.com`, `0/26.2.0.192.in-addr.arpa`. */
  readonly dnsLabels?: boolean;
  /** Allow a label to begin or end with a hyphen: `trail-.example.com`. */
  readonly edgeHyphens?: boolean;
}

/** For a name that is looked up, where only DNS can say whether it exists. */
export const ANY_DNS_NAME: NameRules = { dnsLabels: true, edgeHyphens: true };

// example.123 or example.0x7f
const NUMERIC_LAST_LABEL = /(?:^|\.)(?:\d+|0x[\da-f]+)$/;

export function parseHostName(text: string, rules?: NameRules): string {
  return valueOrThrow(readHostName(text, rules), text, 'a host name').name;
}

export function tryParseHostName(text: string, rules?: NameRules): string | undefined {
  return valueOrUndefined(readHostName(text, rules))?.name;
}

export function readHostName(text: string, rules: NameRules = {}): Reading<HostName> {
  const bare = text.replace(/[。．｡]/g, '.').replace(/\.$/, '');
  if (bare === '') return 'it is empty';
  const labels: string[] = [];
  for (const [index, written] of bare.split('.').entries()) {
    const label = readLabel(written, rules);
    if (typeof label === 'string') return `label ${index + 1} ${label}`;
    labels.push(label.name);
  }
  const name = labels.join('.');
  if (name.length > 253) return `it has ${name.length} characters, more than 253`;
  if (NUMERIC_LAST_LABEL.test(name)) return 'its last label is a number';
  return { name };
}

function readLabel(written: string, { dnsLabels, edgeHyphens }: NameRules): Reading<HostName> {
  if (written === '') return 'is empty';
  if (written.length > 253) return `has ${written.length} characters, more than 63`;
  const stray = (dnsLabels ? /[^\w*/\-\u0080-\uffff]/ : /[^a-z\d\-\u0080-\uffff]/i).exec(written)?.[0];
  if (stray) return `has ${stray === ' ' ? 'a space' : `the character ${quote(stray)}`}`;
  if (!edgeHyphens && (written.startsWith('-') || written.endsWith('-'))) return 'begins or ends with a hyphen';
  // The added label keeps the URL parser from reading full-width digits as an IPv4 address.
  const isInternational = /^xn--|[\u0080-\uffff]/i.test(written);
  const name = isInternational ? domainToASCII(`${written}.x`).slice(0, -2) : written.toLowerCase();
  if (isInternational && !/^[a-z\d-]+$/.test(name)) return 'is not a valid international label';
  return name.length > 63 ? `has ${name.length} characters, more than 63` : { name };
}

export function unicodeOf(name: string): string {
  return name.replace(PUNYCODE_LABEL, (label) => domainToUnicode(label) || label);
}

import { DOTTED_IPV4, formatIp, tryParseIp } from '../../../address/ip.js';
import { formatMac, tryParseMac } from '../../../address/mac.js';

/** A word that is made of the characters of an address. */
const IP_CANDIDATE = /(?<![\w.-])[\da-f:][\da-f:.]{1,45}(?![\w-]|\.\w)/gi;
// 192.0.2.1 in "192.0.2.1:22", but not in "Chrome/120.0.0.0", or 2001:db8::1 in "[2001:db8::1]:22"
const IP_IN_LOG =
  /(?<![\w.]|[a-z]\/(?=[\d.]+\.0\b))\d{1,3}(?:\.\d{1,3}){3}(?!\w|\.\d)|(?<![\w:.])(?=[\da-f:]{0,38}\d)[\da-f]{0,4}(?::[\da-f]{0,4}){1,6}:[\da-f]{1,4}(?!\w|\.\d)/gi;
// the "gw.example.com [" of "Pinging gw.example.com [192.0.2.1]"
const NAME_BEFORE_BRACKET = /(?<name>[\w.-]{1,253}) ?\[$/;

/** The canonical form without the zone, if the whole text is an address. */
export function canonicalIp(text: string): string | undefined {
  if (DOTTED_IPV4.test(text)) return text;
  const ip = text.length <= 80 && text.includes(':') ? tryParseIp(text.replace(/%.*/, '')) : undefined;
  return ip && formatIp(ip);
}

export function canonicalMac(text: string): string | undefined {
  const mac = text.length <= 17 && /[:.-]/.test(text) ? tryParseMac(text) : undefined;
  return mac && formatMac(mac);
}

export function canonicalHostName(text: string): string {
  return text.toLowerCase().replace(/\.$/, '');
}

export interface FoundIp {
  readonly address: string;
  /** The text on either side. */
  readonly before: string;
  readonly after: string;
}

/** The first address in a sentence of any language. */
export function findIp(text: string): FoundIp | undefined {
  for (const { 0: candidate, index } of text.matchAll(IP_CANDIDATE)) {
    for (const written of [candidate, candidate.replace(/[:.]$/, '')]) {
      const address = canonicalIp(written);
      if (!address) continue;
      return {
        address,
        before: text.slice(0, index),
        after: text.slice(index + written.length).replace(/^%[\w.-]+/, ''),
      };
    }
  }
  return undefined;
}

/** Every address in a line of a log. One that is followed by a port, or stands in a URL, counts too. */
export function findIps(text: string): string[] {
  return (text.match(IP_IN_LOG) ?? []).flatMap((written) => canonicalIp(written) ?? []);
}

/** The name in Windows' `name [address]`, or else the address. */
export function bracketedTarget({ before, address }: FoundIp): string {
  return canonicalHostName(NAME_BEFORE_BRACKET.exec(before)?.groups?.name ?? address);
}

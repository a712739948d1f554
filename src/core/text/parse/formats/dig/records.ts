import { canonicalHostName, canonicalIp } from '../../common/addresses.js';

export type DigRecord = { name: string; ttl: number | null; type: string; value: string };

// example.com.  300  IN  A  192.0.2.10. The options +nottlid and +noclass each leave out one field.
const RECORD =
  /^\s*(?<name>\S*\.)\s+(?:(?<ttl>\d{1,10}|(?:\d{1,10}[wdhms]){1,5})\s+)?(?:(?<dnsClass>IN|CH|HS|ANY|CLASS\d+)\s+)?(?<type>[A-Z][A-Z\d-]{0,11})\s+(?<value>\S.*)$/;
/** Without the class, only a well-known type shows that a line is a record. */
const COMMON_TYPE = /^(?:A|AAAA|CNAME|MX|NS|PTR|SOA|SRV|TXT|CAA|DS|DNSKEY|RRSIG|HTTPS)$/;
const TTL_PART = /(?<count>\d+)(?<unit>[wdhms]?)/g;
const SECONDS: Readonly<Record<string, number>> = { w: 604_800, d: 86_400, h: 3600, m: 60 };
const QUOTED_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|\\.|;.*/g;
const QUOTED_OR_BRACKET = /"(?:[^"\\]|\\.)*"?|\\.|[()\s]+/g;

export function readRecord(text: string): DigRecord | undefined {
  const { name, ttl, dnsClass, type = '', value = '' } = RECORD.exec(text)?.groups ?? {};
  if (!name || name.startsWith(';') || (!dnsClass && !(ttl && COMMON_TYPE.test(type)))) return undefined;
  const written = withoutComment(value);
  const read = type === 'A' || type === 'AAAA' ? canonicalIp(written) : written;
  if (!read) return undefined;
  return { name: canonicalHostName(name) || '.', ttl: ttl === undefined ? null : secondsOf(ttl), type, value: read };
}

/** With +ttlunits, a TTL is written as "1h30m". */
function secondsOf(ttl: string): number {
  const parts = [...ttl.matchAll(TTL_PART)];
  return parts.reduce((sum, { groups }) => sum + Number(groups?.count) * (SECONDS[groups?.unit ?? ''] ?? 1), 0);
}

export function withoutComment(text: string): string {
  return text.replace(QUOTED_OR_COMMENT, (found) => (found.startsWith(';') ? '' : found)).trim();
}

/** With +multiline, a bracket outside quotes keeps a record open. */
export function hasBracket(text: string, bracket: '(' | ')'): boolean {
  return text.replace(QUOTED_OR_COMMENT, '').includes(bracket);
}

/** The value of a record of several lines, as dig would print it on one. */
export function onOneLine(value: string): string {
  return value.replace(QUOTED_OR_BRACKET, (found) => (/^["\\]/.test(found) ? found : ' ')).trim();
}

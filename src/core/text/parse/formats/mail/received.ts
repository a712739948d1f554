import { instantOf, readCellTime } from '../../../../table/cell-time.js';
import { canonicalHostName, canonicalIp } from '../../common/addresses.js';
import { blankComments } from './headers.js';

export interface Received {
  readonly from: string | null;
  readonly ip: string | null;
  readonly by: string | null;
  readonly protocol: string | null;
  readonly time: string | null;
  /** Milliseconds since 1970, if the time has a zone. */
  readonly instant: number | undefined;
}

// from desk.example.net
const FROM = /^from (?<name>[^\s(;]*)/i;
// by mx.example.com
const BY = /(?<=^|\s)by +(?<name>[^\s;]+)/i;
// with ESMTPS, or with Microsoft SMTP Server
const WITH = /\swith +(?<name>Microsoft SMTP Server|[\w-]+)/i;
// Tue, 4 Mar 2025 10:15:01 +0000, which some servers put after no semicolon
const DATE =
  /(?:\b[a-z]{3}, *)?\b(?:\d\d? [a-z]{3} \d{2,4}|\d{4}-\d\d-\d\d) \d\d?:\d\d(?::[\d.]{2,12})?(?: [+-]\d\d:?\d\d\b| [A-Z]{2,4}\b)?/gi;
/** The name that a client gave for itself may be any address: `helo=[10.0.0.5]`, `HELO 10.0.0.5`. */
const GREETING = /\b(?:helo|ehlo)[= ]\S+/gi;
// [198.51.100.7], [IPv6:2001:db8::1], (198.51.100.7), (ann@198.51.100.7 with login)
const ADDRESS = /(?<=[[( @])(?:IPv6:)?(?<address>[\da-f.:]{3,45})(?=[\])% ])/gi;
// (qmail 411 invoked by uid 89)
const LOCAL_DELIVERY = /^\((?:\w+ \d+ invoked|from \S+@)/;

/** `undefined` if the value is not what a mail server writes. */
export function readReceived(value: string): Received | undefined {
  const plain = blankComments(value);
  const [from, by] = [FROM.exec(value), BY.exec(plain)];
  const time = [...plain.matchAll(DATE)].at(-1)?.[0];
  const isHop = time ? from || by || LOCAL_DELIVERY.test(value) : from && by?.groups?.name?.includes('.');
  if (!isHop) return undefined;
  const name = from?.groups?.name;
  const aboutSender = from ? value.slice(from[0].length, by?.index ?? plain.lastIndexOf(';')) : '';
  const written = time ? readCellTime(time) : undefined;
  return {
    from: name ? hostOf(name) : null,
    ip: addressIn(aboutSender.replace(GREETING, '')) ?? addressIn(` ${name} `) ?? null,
    by: by?.groups?.name ? hostOf(by.groups.name) : null,
    protocol: WITH.exec(plain)?.groups?.name ?? null,
    time: time ?? null,
    instant: written?.zoneMinutes === undefined ? undefined : instantOf(written),
  };
}

function hostOf(name: string): string {
  return addressIn(` ${name} `) ?? canonicalHostName(name);
}

function addressIn(text: string): string | undefined {
  return [...text.matchAll(ADDRESS)].map(({ groups }) => canonicalIp(groups?.address ?? '')).find(Boolean);
}

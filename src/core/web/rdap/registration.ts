import * as z from 'zod';
import { formatIp, tryParseIp } from '../../address/ip.js';
import { countryCodeIn, readContacts } from './contacts.js';
import { itemsOf, memberOf, textIn, textsIn } from './fields.js';
import type { RdapQuery } from './query.js';

const text = z.string().nullable();
/** An address, or an AS number. */
const bound = z.union([z.string(), z.number()]).nullable();

export const registrationSchema = z.object({
  kind: z.enum(['domain', 'network', 'as']),
  handle: text,
  name: text,
  organisation: text,
  /** The first line of the registry's remarks, which often names a holder that has no contact. */
  description: text,
  first: bound,
  last: bound,
  country: text,
  abuse: text,
  registrar: text,
  registered: text,
  changed: text,
  expires: text,
  nameServers: z.array(z.string()).nullable(),
  /** Whether the registry publishes a DS record for the domain. */
  dnssec: z.boolean().nullable(),
  status: z.array(z.string()),
});

export type Registration = z.output<typeof registrationSchema>;

const OBJECT_CLASSES = { domain: 'domain', network: 'ip network', as: 'autnum' } as const;
// 2015-03-26T13:58:18-04:00, 2022-10-12T18:54:01.785057Z, or with no zone or no time
const EVENT_DATE =
  /^(?<day>\d{4}-\d\d-\d\d)(?:[T ](?<time>\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?<zone>Z|[+-]\d\d:?\d\d)?)?$/i;
// The zeros of 074.125.000.000, as ARIN has written addresses. They are decimal.
const PADDING = /\b0+(?=\d)/g;
const FINAL_DOT = /\.$/;

export function blankRegistration(kind: RdapQuery['kind']): Registration {
  const nulls = Object.keys(registrationSchema.shape).map((key) => [key, null]);
  return { ...Object.fromEntries(nulls), kind, status: [] };
}

/** Reads an answer of RFC 9083. `undefined` if it is not about the kind of thing that was asked for. Never throws. */
export function readRegistration(answer: unknown, kind: RdapQuery['kind']): Registration | undefined {
  const field = (key: string): unknown => memberOf(answer, key);
  const contacts = readContacts(answer);
  const signed = memberOf(field('secureDNS'), 'delegationSigned');
  const readBound = kind === 'as' ? asNumberIn : addressIn;
  const registration: Registration = {
    ...blankRegistration(kind),
    ...contacts,
    handle: textIn(field('handle')),
    country: countryCodeIn(field('country')) ?? contacts.country,
    registered: eventDate(answer, 'registration'),
    changed: eventDate(answer, 'last changed'),
    expires: eventDate(answer, 'expiration'),
    status: textsIn(field('status')),
    ...(kind === 'domain'
      ? {
          name: domainNameOf(answer),
          nameServers: [...new Set(itemsOf(field('nameservers')).flatMap((server) => domainNameOf(server) ?? []))],
          dnssec: typeof signed === 'boolean' ? signed : null,
        }
      : {
          name: textIn(field('name')),
          description: descriptionOf(answer),
          first: readBound(field(kind === 'as' ? 'startAutnum' : 'startAddress')),
          last: readBound(field(kind === 'as' ? 'endAutnum' : 'endAddress')),
        }),
  };
  // Older answers have no class.
  const objectClass = textIn(field('objectClassName'))?.toLowerCase() ?? OBJECT_CLASSES[kind];
  const isAboutSomething = (registration.handle ?? registration.name ?? registration.first) !== null;
  return objectClass === OBJECT_CLASSES[kind] && isAboutSomething ? registration : undefined;
}

function domainNameOf(object: unknown): string | null {
  const name = textIn(memberOf(object, 'ldhName')) ?? textIn(memberOf(object, 'unicodeName'));
  return name?.toLowerCase().replace(FINAL_DOT, '') || null;
}

/** RIPE has written a prefix length after the address. */
function addressIn(value: unknown): string | null {
  const written = textIn(value)?.split('/', 1)[0] ?? '';
  const ip = tryParseIp(written.includes(':') ? written : written.replace(PADDING, ''));
  return ip ? formatIp(ip) : null;
}

function asNumberIn(value: unknown): number | null {
  const number = typeof value === 'number' ? value : Number(textIn(value) ?? Number.NaN);
  return Number.isSafeInteger(number) && number > 0 ? number : null;
}

function eventDate(answer: unknown, action: string): string | null {
  const event = itemsOf(memberOf(answer, 'events')).find(
    (one) => textIn(memberOf(one, 'eventAction'))?.toLowerCase() === action,
  );
  const { day, time = '00:00', zone = 'Z' } = EVENT_DATE.exec(textIn(memberOf(event, 'eventDate')) ?? '')?.groups ?? {};
  // Date would turn the 30th of February into a day in March.
  const isRealDay = day !== undefined && new Date(day).toJSON()?.startsWith(day);
  return isRealDay ? new Date(`${day}T${time}${zone.toUpperCase()}`).toJSON() : null;
}

function descriptionOf(answer: unknown): string | null {
  const remark = itemsOf(memberOf(answer, 'remarks')).find(
    (one) => (textIn(memberOf(one, 'title')) ?? 'description') === 'description',
  );
  return textsIn(memberOf(remark, 'description'))[0] ?? null;
}

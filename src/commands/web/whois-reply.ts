import { button, type Facts, facts, note, picture, type Reply } from '../../core/bot/reply.js';
import type { RdapResult } from '../../core/web/rdap/look-up.js';
import type { RdapQuery } from '../../core/web/rdap/query.js';
import { blankRegistration, type Registration } from '../../core/web/rdap/registration.js';
import { formatDuration, plural } from '../../core/words.js';

const DAY_MS = 86_400_000;
const EXPIRY_WARNING_DAYS = 30;
/** RFC 8056: with these, the registry takes the domain out of DNS. */
const OUT_OF_DNS = ['client hold', 'server hold', 'redemption period', 'inactive'];

export function whoisReply(query: RdapQuery, result: RdapResult): Reply {
  const blank = { query: query.text, ...blankRegistration(query.kind), server: null, cached: false, ageSeconds: null };
  if (result.finding !== 'answer') {
    const hint = result.finding === 'no-service' && query.kind === 'domain';
    return {
      title: result.message,
      state: 'not looked up',
      outcome: 'negative',
      parts: [
        hint &&
          note(
            "Some countries' registries offer only their own web page. An ending that is not public has no registry.",
          ),
      ],
      data: { ...blank, finding: result.finding },
    };
  }
  const { server, registration, ageMs } = result;
  const ageSeconds = ageMs === null ? null : Math.floor(ageMs / 1000);
  const source = note(`From ${server}${ageSeconds === null ? '' : `, cached, ${formatDuration(ageSeconds)} old`}.`);
  const finding = registration ? 'registered' : 'not-registered';
  const data = { ...blank, ...registration, server, cached: ageMs !== null, ageSeconds, finding };
  const buttons = [button('Refresh', 'whois', query.text, '--fresh')];
  if (!registration) {
    return {
      title: `The registry has no record of ${query.text}`,
      state: 'not registered',
      outcome: 'negative',
      parts: [source],
      buttons,
      data,
    };
  }
  return {
    title: headline(query.text, registration),
    state: stateOf(registration),
    parts: [
      registrationFacts(registration),
      listPicture('Name servers', registration.nameServers ?? []),
      query.kind === 'domain' && listPicture('Status', registration.status),
      ...warningsOn(registration).map(note),
      query.kind === 'domain' &&
        query.host !== query.text &&
        note(`Asked for ${query.text}, the registered domain of ${query.host}.`),
      source,
    ],
    buttons,
    data,
  };
}

/** A renewal, a transfer, a hold and new name servers each change it. */
function stateOf({ organisation, registrar, name, expires, status, nameServers }: Registration): string {
  const details = [
    organisation ?? registrar ?? name,
    expires && `until ${expires.slice(0, 10)}`,
    holdIn(status),
    ...(nameServers ?? []).toSorted(),
  ];
  return `registered (${details.filter(Boolean).join(', ')})`;
}

function holdIn(status: readonly string[]): string | undefined {
  return status.find((one) => OUT_OF_DNS.includes(one.toLowerCase()));
}

function daysUntil(date: string): number {
  return Math.floor((Date.parse(date) - Date.now()) / DAY_MS);
}

function headline(
  subject: string,
  { kind, organisation, name, handle, registrar, country, expires }: Registration,
): string {
  const where = country ? ` (${country})` : '';
  if (kind !== 'domain') {
    return organisation
      ? `${subject} is held by ${organisation}${where}`
      : `${subject} is registered as ${name ?? handle ?? 'a range without a name'}${where}`;
  }
  const holder = organisation ? `held by ${organisation}` : `registered${registrar ? ` through ${registrar}` : ''}`;
  return `${subject} is ${holder}${expires ? `, and ${daysUntil(expires) < 0 ? 'expired' : 'expires'} on ${expires.slice(0, 10)}` : ''}`;
}

function registrationFacts(registration: Registration): Facts {
  const { kind, name, handle, organisation, first, last, registered, changed, expires, dnssec } = registration;
  const range = first === last ? first : `${first ?? '?'} - ${last ?? '?'}`;
  return facts({
    Name: kind !== 'domain' && name,
    Holder: organisation ?? (kind === 'domain' && 'not published by the registry'),
    About: !organisation && registration.description,
    Range: (kind === 'network' || first !== last) && range,
    Handle: kind !== 'domain' && handle !== range && handle,
    Registrar: registration.registrar,
    Abuse: registration.abuse ?? 'no address is listed',
    Registered: registered?.slice(0, 10),
    Changed: changed?.slice(0, 10),
    Expires: expires?.slice(0, 10),
    DNSSEC: dnssec !== null && (dnssec ? 'signed' : 'not signed'),
  });
}

function listPicture(title: string, items: readonly string[]): Reply['parts'][number] {
  return items.length > 0 && picture([title, ...items].join('\n  '));
}

function warningsOn({ kind, status, expires }: Registration): string[] {
  if (kind !== 'domain') return [];
  const days = expires ? daysUntil(expires) : Number.NaN;
  const hold = holdIn(status);
  return [
    ...(hold ? [`With the status "${hold}", the domain is not in DNS. Its holder must ask the registrar.`] : []),
    ...(days >= 0 && days < EXPIRY_WARNING_DAYS
      ? [`It expires ${days === 0 ? 'within a day' : `in ${plural(days, 'day')}`}, unless it is renewed.`]
      : []),
  ];
}

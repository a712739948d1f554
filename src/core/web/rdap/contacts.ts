import { itemsOf, memberOf, textIn, textsIn } from './fields.js';

const MAX_DEPTH = 4;
// What stands in the place of a withheld name: "REDACTED FOR PRIVACY", "Data Protected", "Not Disclosed"
const WITHHELD = /\bredacted\b|\bdata protected\b|\bnot disclosed\b|\bnon-public data\b|\bgdpr masked\b/i;
// abuse@example.net, also after mailto:
const EMAIL = /^(?:mailto:)?(?<address>[^\s@<>]+@[^\s@<>]+\.[^\s@<>]+)$/i;
const COUNTRY_CODE = /^[a-z]{2}$/i;
/** The place of the country among the parts of a vCard address. */
const COUNTRY_PART = 6;

/** One line of a jCard (RFC 7095), which is written `[name, parameters, type, value]`. */
interface CardProperty {
  readonly name: string | undefined;
  readonly parameters: unknown;
  readonly value: unknown;
}

interface Contact {
  readonly handle: string | null;
  readonly roles: readonly string[];
  readonly card: readonly CardProperty[];
}

export type Contacts = Record<'organisation' | 'country' | 'registrar' | 'abuse', string | null>;

export function readContacts(answer: unknown): Contacts {
  const levels = contactsByDepth(answer);
  const inRole = (role: string, contacts = levels[0] ?? []): Contact[] =>
    contacts.filter(({ roles }) => roles.includes(role));
  // RIPE also lists as registrants the accounts that may edit the record. Their only name is their handle.
  const holders = inRole('registrant').filter((one) => isOrganisation(one) || nameOf(one) !== one.handle);
  const holder = holders.find(isOrganisation) ?? holders.find(nameOf) ?? holders[0];
  return {
    organisation: holder ? nameOf(holder) : null,
    country: holder ? countryOf(holder) : null,
    registrar: inRole('registrar').map(nameOf).find(Boolean) ?? null,
    // ARIN puts this contact inside the holder, and domain registries inside the registrar.
    abuse: inRole('abuse', levels.flat()).map(abuseEmailOf).find(Boolean) ?? null,
  };
}

/** The answer's own contacts, then their contacts, and so on. */
function contactsByDepth(answer: unknown): Contact[][] {
  const levels: Contact[][] = [];
  for (let parents = [answer]; levels.length < MAX_DEPTH; ) {
    parents = itemsOf(parents.flatMap((parent) => itemsOf(memberOf(parent, 'entities'))));
    levels.push(parents.map(readContact));
  }
  return levels;
}

function readContact(entity: unknown): Contact {
  const card = itemsOf(itemsOf(memberOf(entity, 'vcardArray'))[1]).map((property) => {
    const [name, parameters, , value] = itemsOf(property);
    return { name: textIn(name)?.toLowerCase(), parameters, value };
  });
  const roles = textsIn(memberOf(entity, 'roles')).map((role) => role.toLowerCase());
  return { handle: textIn(memberOf(entity, 'handle')), roles, card };
}

function propertiesOf({ card }: Contact, name: string): CardProperty[] {
  return card.filter((property) => property.name === name);
}

function valuesOf(contact: Contact, name: string): string[] {
  return propertiesOf(contact, name).flatMap(({ value }) => textsIn(value));
}

function isOrganisation(contact: Contact): boolean {
  return valuesOf(contact, 'kind').includes('org');
}

/** The name of an organisation is its full name. For a person, the employer says more. */
function nameOf(contact: Contact): string | null {
  const order = isOrganisation(contact) ? ['fn', 'org'] : ['org', 'fn'];
  return order.flatMap((name) => valuesOf(contact, name)).find((text) => !WITHHELD.test(text)) ?? null;
}

export function countryCodeIn(value: unknown): string | null {
  return COUNTRY_CODE.exec(textIn(value) ?? '')?.[0].toUpperCase() ?? null;
}

function countryOf(contact: Contact): string | null {
  const candidates = propertiesOf(contact, 'adr').flatMap(({ parameters, value }) => [
    memberOf(parameters, 'cc'),
    itemsOf(value)[COUNTRY_PART],
  ]);
  return candidates.map(countryCodeIn).find(Boolean) ?? null;
}

/** Of several addresses, RIPE marks the one for reports with the type "abuse", and APNIC with a preference of 1. */
function abuseEmailOf(contact: Contact): string | undefined {
  const rank = ({ parameters }: CardProperty): number =>
    textsIn(memberOf(parameters, 'type')).includes('abuse')
      ? 2
      : Number(['1', 1].includes(memberOf(parameters, 'pref') as string));
  return propertiesOf(contact, 'email')
    .sort((a, b) => rank(b) - rank(a))
    .map(({ value }) => EMAIL.exec(textIn(value) ?? '')?.groups?.address)
    .find(Boolean);
}

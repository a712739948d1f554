import fc from 'fast-check';
import { expect, test } from 'vitest';
import { whoisReply } from '../../../src/commands/web/whois-reply.js';
import { parseIp } from '../../../src/core/address/ip.js';
import { findRegistry, readBootstrap } from '../../../src/core/web/rdap/bootstrap.js';
import { parseRdapQuery } from '../../../src/core/web/rdap/query.js';
import { readRegistration, registrationSchema } from '../../../src/core/web/rdap/registration.js';
import { RDAP_ANSWERS } from '../../support/rdap.js';

const QUERIES = { domain: 'example.com', 'ip network': '9.9.9.9', autnum: 'AS1' };
const junk = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(undefined, '', 'x'.repeat(5000), '2021-02-30T25:00:00Z', 1e308),
);

/** Each object or list in the value, with each of its keys. */
function placesIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

test('a damaged answer gives a well-formed record or none, and never an exception', () => {
  const damages = fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 8 });
  let read = 0;
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(RDAP_ANSWERS)), damages, (sound, changes) => {
      const answer = JSON.parse(JSON.stringify(sound));
      const places = placesIn(answer);
      for (const [index, value] of changes) {
        const [parent, key] = places[index % places.length];
        parent[key] = value;
      }
      const query = parseRdapQuery(QUERIES[sound.objectClassName]);
      const registration = readRegistration(answer, query.kind);
      if (!registration) return;
      read++;
      expect(registrationSchema.parse(JSON.parse(JSON.stringify(registration)))).toEqual(registration);
      const { registered, changed, expires, first, last, abuse } = registration;
      for (const date of [registered, changed, expires]) if (date) expect(new Date(date).toISOString()).toBe(date);
      for (const bound of [first, last]) if (typeof bound === 'string') parseIp(bound);
      expect(abuse ?? '@').toContain('@');
      const reply = whoisReply(query, { finding: 'answer', server: 'rdap.test', registration, ageMs: null });
      expect(reply.title).not.toMatch(/undefined|NaN|\[object|\n/);
      expect(reply.title.length).toBeLessThan(300);
    }),
    { numRuns: 1000 },
  );
  expect(read).toBeGreaterThan(500);
});

test('any JSON at all is survived, as an answer and as a bootstrap file', () => {
  const queries = Object.values(QUERIES).map(parseRdapQuery);
  const entry = fc.tuple(
    fc.array(fc.oneof(fc.string(), fc.constantFrom('com', '9.0.0.0/8', '1'))),
    fc.array(fc.string()),
  );
  fc.assert(
    fc.property(
      fc.jsonValue(),
      fc.array(fc.oneof(entry, fc.jsonValue())),
      fc.constantFrom(...queries),
      (json, services, query) => {
        expect(readRegistration(json, query.kind)).toBeUndefined();
        expect(findRegistry(readBootstrap({ services }), query)).toBeUndefined();
      },
    ),
  );
});

test('contacts that nest without end are read only so far', () => {
  const answer = JSON.parse(`${'{"handle":"a","entities":['.repeat(2000)}${']}'.repeat(2000)}`);
  expect(readRegistration(answer, 'network')).toMatchObject({ handle: 'a', abuse: null });
});

test.each([
  ['2020-01-02T03:04:05', '2020-01-02T03:04:05.000Z'],
  ['2020-01-02T03:04:05+0100', '2020-01-02T02:04:05.000Z'],
  ['2020-01-02', '2020-01-02T00:00:00.000Z'],
  ['2021-02-30T00:00:00Z', null],
  ['01/02/2020', null],
])('the date %s is %s', (eventDate, expires) => {
  expect(
    readRegistration({ ldhName: 'a.com', events: [{ eventAction: 'expiration', eventDate }] }, 'domain').expires,
  ).toBe(expires);
});

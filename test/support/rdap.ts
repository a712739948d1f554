import { createServer, type RequestListener } from 'node:http';
import { loopbackServers } from './web.js';

// These answers are made up. Each has the shape and the spelling of recorded answers of the registry that it is named after.

const line = (name: string, value: unknown, parameters = {}) => [name, parameters, 'text', value];
const event = (eventAction: string, eventDate: string) => ({ eventAction, eventDate });
const NO_ADDRESS = ['', '', '', '', '', '', ''];

function entity(handle: string | undefined, roles: string[], card?: unknown[], entities?: unknown[]) {
  const vcardArray = card && ['vcard', [line('version', '4.0'), ...card]];
  return { objectClassName: 'entity', handle, roles, vcardArray, entities };
}

const arinHolder = entity(
  'EXCO',
  ['registrant'],
  [
    line('fn', 'Example Cloud, Inc.'),
    line('adr', NO_ADDRESS, { label: '1 Main St\nUnited States' }),
    line('kind', 'org'),
  ],
  [
    entity('NOC1-ARIN', ['noc', 'technical'], [line('fn', 'NOC'), line('email', 'noc@cloud.example')]),
    entity('ABUSE1-ARIN', ['abuse'], [line('fn', 'Abuse'), line('org', 'Abuse'), line('email', 'abuse@cloud.example')]),
  ],
);

export const RDAP_ANSWERS = {
  arin: {
    objectClassName: 'ip network',
    handle: 'NET-74-125-0-0-1',
    startAddress: '074.125.000.000',
    endAddress: '074.125.255.255',
    name: 'EXAMPLE-CLOUD',
    events: [event('last changed', '2021-12-14T20:28:53-05:00'), event('registration', '2007-03-13T22:09:54-04:00')],
    entities: [arinHolder],
    status: ['active'],
  },
  arinIpv6: {
    objectClassName: 'ip network',
    handle: 'NET6-2001-4860-1',
    startAddress: '2001:4860:0000:0000:0000:0000:0000:0000',
    endAddress: '2001:4860:FFFF:FFFF:FFFF:FFFF:FFFF:FFFF',
    entities: [arinHolder],
  },
  arinAs: {
    objectClassName: 'autnum',
    handle: 'AS64496',
    startAutnum: 64_496,
    endAutnum: 64_496,
    name: 'EXAMPLENET',
    remarks: [{ title: 'Registration Comments', description: ['Use our form'] }],
    entities: [arinHolder],
  },
  ripe: {
    objectClassName: 'ip network',
    handle: '130.59.0.0 - 130.59.255.255',
    startAddress: '130.59.0.0/32',
    endAddress: '130.59.255.255/32',
    name: 'CAMPUS-LAN',
    country: 'CH',
    remarks: [{ description: ['Zürich'] }],
    entities: [
      entity('CAMPUS-MNT', ['registrant'], [line('fn', 'CAMPUS-MNT'), line('kind', 'individual')]),
      entity('LEGACY-MNT', ['registrant']),
      entity('ORG-CA1-RIPE', ['registrant'], [line('fn', 'Campus Zürich AG'), line('kind', 'org')]),
      entity(
        'AR1-RIPE',
        ['abuse'],
        [
          line('email', 'office@campus.example', { type: 'email' }),
          line('email', 'abuse@campus.example', { type: 'abuse' }),
        ],
        [entity('CAMPUS-MNT', ['registrant'])],
      ),
    ],
  },
  apnic: {
    objectClassName: 'ip network',
    handle: '1.1.1.0 - 1.1.1.255',
    startAddress: '1.1.1.0',
    endAddress: '1.1.1.255',
    name: 'EXAMPLE-LABS',
    country: 'AU',
    remarks: [
      { title: 'remarks', description: ['---------'] },
      { title: 'description', description: ['Example Labs research', 'Second line'] },
    ],
    entities: [
      entity(
        'EL1-AP',
        ['administrative', 'technical'],
        [line('fn', 'Labs staff'), line('email', 'staff@labs.example')],
      ),
      entity(
        'IRT-LABS-AU',
        ['abuse'],
        [line('email', 'help@labs.example'), line('email', 'irt@labs.example', { pref: '1' })],
      ),
    ],
  },
  lacnic: {
    objectClassName: 'ip network',
    handle: '2801:10:c000::',
    startAddress: '2801:10:c000:0:0:0:0:0',
    endAddress: '2801:10:c000:ffff:ffff:ffff:ffff:ffff',
    entities: [
      entity(
        'RED1',
        ['administrative', 'technical', 'abuse'],
        [line('fn', 'Redes'), line('email', 'redes@uni.example')],
      ),
      entity(
        'CO-UNEJ-LACNIC',
        ['registrant'],
        [
          line('fn', 'Universidad Ejemplo'),
          line('kind', 'org'),
          line('adr', ['', '', 'Calle 1', 'Cali', '', '-', 'CO']),
        ],
        [entity('RED1', ['administrative', 'registrant'], [line('fn', 'Redes'), line('kind', 'individual')])],
      ),
    ],
  },
  verisign: {
    objectClassName: 'domain',
    handle: '1234_DOMAIN_COM-VRSN',
    ldhName: 'EXAMPLE.COM',
    links: [{ rel: 'related', type: 'application/rdap+json', href: '/registrar/domain/EXAMPLE.COM' }],
    status: ['client transfer prohibited'],
    entities: [
      entity(
        '292',
        ['registrar'],
        [line('fn', 'Example Registrar LLC')],
        [entity(undefined, ['abuse'], [line('fn', ''), line('email', 'abuse@registrar.example')])],
      ),
    ],
    events: [event('registration', '1995-08-14T04:00:00Z'), event('expiration', '2099-08-13T04:00:00Z')],
    secureDNS: { delegationSigned: true },
    nameservers: [{ ldhName: 'A.NS.EXAMPLE.NET' }, { ldhName: 'B.NS.EXAMPLE.NET' }],
  },
  afnic: {
    objectClassName: 'domain',
    handle: 'DOM1-FRNIC',
    ldhName: 'exemple.fr',
    entities: [
      entity('T1-FRNIC', ['technical'], [line('fn', 'Service technique'), line('org', 'Hébergeur')]),
      entity(
        'H1-FRNIC',
        ['registrant'],
        [
          line('fn', 'Société Exemple'),
          line('org', ''),
          line('adr', ['', '', ['1 rue A', 'Hall 2'], 'Lyon', '', '69001', 'FR']),
        ],
      ),
      entity(
        'RAR1-FRNIC',
        ['registrar', 'sponsor'],
        [line('fn', 'Bureau Exemple'), line('email', 'aide@bureau.example')],
      ),
    ],
    events: [event('expiration', '2021-10-12T18:54:01.785057Z')],
    status: ['server hold'],
    nameservers: [
      { ldhName: 'ns1.exemple.fr.', entities: [entity('RAR2-FRNIC', ['registrar'], [line('fn', 'Autre')])] },
    ],
  },
  uniregistry: {
    objectClassName: 'domain',
    ldhName: 'example.click',
    entities: [
      entity(
        undefined,
        ['registrant'],
        [
          line('fn', 'REDACTED FOR PRIVACY'),
          line('org', 'Example Corp'),
          line('adr', ['', '', '', '', 'WA', '', 'US']),
        ],
      ),
    ],
  },
};

const PATHS = {
  '/a/ip/74.125.1.1': RDAP_ANSWERS.arin,
  '/a/ip/74.125.0.0/24': RDAP_ANSWERS.arin,
  '/a/ip/2001:4860::8888': RDAP_ANSWERS.arinIpv6,
  '/a/autnum/64496': RDAP_ANSWERS.arinAs,
  '/b/ip/130.59.31.80': RDAP_ANSWERS.ripe,
  '/b/ip/1.1.1.1': RDAP_ANSWERS.apnic,
  '/b/ip/2801:10:c000::1': RDAP_ANSWERS.lacnic,
  '/a/domain/example.com': RDAP_ANSWERS.verisign,
  '/b/domain/exemple.fr': RDAP_ANSWERS.afnic,
  '/b/domain/example.click': RDAP_ANSWERS.uniregistry,
};

/**
 * The bootstrap files under /boot, and two registries under /a and /b. `handlers` takes over a path, and
 * `asked` lists the paths that were requested. `publish` changes the address that the bootstrap gives.
 */
export async function startRdap(publish = (origin: string) => origin) {
  const servers = loopbackServers();
  const asked: string[] = [];
  const handlers: Record<string, RequestListener> = {
    '/a/ip/130.59.31.80': (_, response) => response.writeHead(301, { location: '/b/ip/130.59.31.80' }).end(),
  };
  const port = await servers.listen(
    createServer((request, response) => {
      asked.push(request.url);
      if (handlers[request.url]) return handlers[request.url](request, response);
      const json = documents[request.url];
      response.writeHead(json ? 200 : 404).end(JSON.stringify(json ?? { errorCode: 404 }));
    }),
  );
  const origin = publish(`http://127.0.0.1:${port}`);
  const bootstrap = (a: string[], b: string[]) => ({
    version: '1.0',
    services: [[a, [`${origin}/a/`]], 'damaged', [b, [`${origin}/b`]]],
  });
  const documents = {
    ...PATHS,
    '/boot/dns.json': bootstrap(['com', 'uk', 'io'], ['fr', 'click']),
    '/boot/ipv4.json': bootstrap(['0.0.0.0/0'], ['1.0.0.0/8']),
    '/boot/ipv6.json': bootstrap(['2001:4800::/23'], ['2800::/12']),
    '/boot/asn.json': bootstrap(['1-1876', '64000-65999'], ['2043', '196608-213403']),
  };
  return { env: { NETDESK_RDAP_URL: `${origin}/boot` }, origin, asked, handlers, close: servers.close };
}

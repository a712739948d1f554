import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';
import { runInside } from '../support/inside.js';
import { createNamespace, type Namespace } from '../support/namespace.js';
import { startNsd, zoneHead } from '../support/nsd.js';
import { lacks } from '../support/tools.js';
import { startUnbound } from '../support/unbound.js';

const delegate = (zone: string, servers: Record<string, string>) =>
  Object.entries(servers)
    .map(([host, address]) => `${zone} NS ${host}.${zone}\n${host}.${zone} A ${address}\n`)
    .join('');
const zone = (name: string, records: string, serial = 1) =>
  `${zoneHead({ serial, ns: `ns1.${name}.` })}ns1 A 127.0.3.1\n${records}`;
const signature = (type: string, labels: number) =>
  `RRSIG ${type} 13 ${labels} 300 20370101000000 20200101000000 1 bogus.test. AAEC`;

const PARENT = `${zoneHead({ ns: 'ns.test.' })}ns A 127.0.2.1
${['example', 'bogus', 'hidden'].map((name) => delegate(name, { ns1: '127.0.3.1' })).join('')}
${delegate('moved', { ns1: '127.0.3.1', old: '127.0.3.9' })}${delegate('glue', { ns1: '127.0.3.9' })}${delegate('extra', { ns1: '127.0.3.1', ns2: '127.0.3.1' })}`;
const EXAMPLE = `www A 127.0.9.1\nalias CNAME www\ntext TXT "x"\ntext.b A 127.0.9.7\ngone.test.b A 127.0.9.2\nwww.example.test.b A 127.0.9.3
db.a A 127.0.9.4\ndb.b A 127.0.9.5\ndb.prod.b A 127.0.9.6\ntext.a TXT "x"\nwww.hidden.test.b A 127.0.9.8`;

/** 127.0.3.9 is a former name server, with old data. The signatures of bogus.test are wrong. */
const NAME_SERVERS = {
  '127.0.1.1': { '.': `${zoneHead({ ns: 'ns.root.' })}ns.root A 127.0.1.1\ntest NS ns.test\nns.test A 127.0.2.1` },
  '127.0.2.1': { test: PARENT },
  '127.0.3.1': {
    'example.test': zone('example.test', EXAMPLE),
    'bogus.test': zone(
      'bogus.test',
      `@ DNSKEY 257 3 13 AAEC\n@ ${signature('DNSKEY', 2)}\n@ ${signature('SOA', 2)}\nwww A 192.0.2.2\nwww ${signature('A', 3)}`,
    ),
    'hidden.test': zone('hidden.test', 'www A 192.0.2.2'),
    'moved.test': zone('moved.test', 'www A 192.0.2.2', 2),
    'glue.test': zone('glue.test', 'www A 192.0.2.2', 2),
    'extra.test': zone('extra.test', 'www A 192.0.2.2'),
  },
  '127.0.3.9': {
    'moved.test': zone('moved.test', 'www A 192.0.2.1'),
    'glue.test': zone('glue.test', 'www A 192.0.2.1'),
  },
};
/** The resolver asks the wrong server for hidden.test, so it gives SERVFAIL there. */
const STUBS = { '.': '127.0.1.1', 'moved.test': '127.0.3.1', 'glue.test': '127.0.3.1', 'hidden.test': '127.0.3.9' };
const RESOLVER = `ede: yes
nsid: "ascii_resolver-1"
identity: "resolver.example"
access-control: 127.0.0.0/8 allow_snoop
trust-anchor: "bogus.test. DS 1 13 2 ${'ab'.repeat(32)}"
local-zone: "refused.test." always_refuse
local-data: "short.example.test. CNAME text.example.test."
${Object.entries(STUBS)
  .map(([name, address]) => `stub-zone:\nname: "${name}"\nstub-addr: ${address}`)
  .join('\n')}`;

describe.skipIf(lacks('nsd', 'unbound', 'dig', 'getent', 'ip', 'nsenter', 'namespaces'))(
  'behind a real resolver',
  () => {
    let namespace: Namespace;
    const folder = scratchFolder();
    beforeAll(async () => {
      namespace = await createNamespace();
      const { prefix } = namespace;
      const files = {
        'resolv.conf': 'nameserver 127.0.0.53\n',
        hosts: '127.0.9.9 printer\n',
        'nsswitch.conf': 'hosts: files dns\n',
      };
      for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
      await namespace.sh(
        `for file in ${Object.keys(files).join(' ')}; do mount --bind ${folder}/$file /etc/$file; done`,
      );
      const servers = await Promise.all(
        Object.entries(NAME_SERVERS).map(([address, zones]) =>
          startNsd(zones, { prefix, addresses: [address], port: 53 }),
        ),
      );
      const stopResolver = await startUnbound(namespace, '127.0.0.53', RESOLVER);
      return () => Promise.all([stopResolver(), ...servers.map(({ stop }) => stop()), namespace.close()]);
    });

    const env = { NETDESK_DNS_SERVERS: '' };
    const run = (line: string) => runCli(line.split(' '), { prefix: namespace.prefix, env });
    const answersTo = (lines: readonly string[]) =>
      runInside(namespace.prefix, `return Promise.all(${JSON.stringify(lines)}.map((line) => ask(line)))`, env);

    describe('with dig as the judge', () => {
      it.each([
        '+short alias.example.test',
        '+short www.bogus.test +cd +dnssec',
        '+short -c CH -t txt id.server',
        '+short no.example.test',
      ])('dig %s prints the same', async (words) => {
        expect((await run(`dig ${words}`)).stdout).toBe(await namespace.sh(`dig -r ${words}`));
      });

      it('gives the extended error of a failure, and the id of the server', async () => {
        const judged = await namespace.sh('dig -r www.bogus.test +nsid');
        const [query] = (await run('dig www.bogus.test +nsid --json')).json().queries;
        expect(query).toMatchObject({ status: 'SERVFAIL', nsid: 'resolver-1' });
        const [{ queries }] = await answersTo(['dig www.bogus.test']);
        expect(judged).toContain('("resolver-1")');
        expect(await namespace.sh('dig -r www.bogus.test')).toContain(`EDE: ${queries[0].extendedErrors[0].code} (`);
      });

      it("shows a referral's servers and glue", async () => {
        const judged = await namespace.sh('dig -r @127.0.2.1 moved.test NS +norec +noall +authority +additional');
        const { json, exitCode } = await run('dig @127.0.2.1 moved.test NS +norec --json');
        const [{ authority, additional }] = json().queries;
        const lines = [...authority, ...additional].map(
          ({ name, ttl, type, value }) => `${name}. ${ttl} IN ${type} ${value}`,
        );
        expect(lines).toEqual(
          judged
            .trim()
            .split('\n')
            .map((line) => line.replace(/\s+/g, ' ')),
        );
        expect(exitCode).toBe(0);
        const recursive = await run('dns www.moved.test @127.0.2.1');
        expect(recursive.stdout).toMatch(/does not recurse.*Authority.*NS +old.moved.test\..*Additional.*127.0.3.9/s);
      });
    });

    it.each([
      ['dns no.example.test @127.0.3.1', 1, /Resolvers cache this negative answer for up to 1 min/],
      ['dns text.example.test', 1, /The resolver may cache this negative answer for (1 min|\d+ s) more/],
      ['dns short.example.test A', 1, /is an alias of text.example.test, which has no A record/],
      ['dns www.bogus.test A @127.0.3.1 --dnssec', 0, /RRSIG.*signed, but not validated/s],
      [
        'dns www.moved.test A @127.0.3.1 @127.0.3.9',
        0,
        /2 servers give different answers.*@127.0.3.1.*192.0.2.2.*@127.0.3.9.*192.0.2.1/s,
      ],
      [
        'dns www.moved.test A --compare',
        1,
        /1 of 3 servers gives another answer.*old.moved.test +≠ 1 +≠ 192.0.2.1.*Only the parent zone lists old.moved.test/s,
      ],
      ['dns www.glue.test A --compare', 1, /ns1.glue.test 127.0.3.9 +≠ 1.*gives 127.0.3.9 for ns1.glue.test \(glue\)/s],
      ['dns www.extra.test A --compare', 0, /agree, but the parent zone lists other name servers/],
      ['dns www.hidden.test A --compare', 2, /ns1.hidden.test +1 +192.0.2.2\n127.0.0.53 +SERVFAIL/],
      ['dns www.bogus.test A --compare', 2, /ns1.bogus.test +1 +192.0.2.2\n127.0.0.53 +SERVFAIL/],
      ['dns www.glue.test A --compare @127.0.0.53 @127.0.3.9', 1, /\n127.0.0.53 +2 .*\n127.0.3.9 +≠ 1/],
    ])('%s', async (line, exitCode, pattern) => {
      const result = await run(line);
      expect(result.stdout).toMatch(pattern);
      expect(result.exitCode).toBe(exitCode);
    });

    it('compares from the root when the resolver fails for every name', async () => {
      onTestFinished(await startUnbound(namespace, '127.0.0.54', 'stub-zone:\nname: "."\nstub-addr: 127.0.3.9'));
      const settings = { NETDESK_DNS_SERVERS: '127.0.0.54', NETDESK_DNS_ROOT_HINTS: '127.0.1.1' };
      const { servers } = await runInside(namespace.prefix, "return ask('dns www.moved.test A --compare')", settings);
      expect(servers.map(({ server, answer }) => `${server} ${answer}`)).toEqual([
        'ns1.moved.test 192.0.2.2',
        'old.moved.test 192.0.2.1',
        '127.0.0.54 null',
      ]);
    });

    it('says in JSON who lists each name server', async () => {
      const [{ servers, nameServers }] = await answersTo(['dns www.moved.test --compare']);
      expect(nameServers).toEqual({ parent: ['ns1.moved.test', 'old.moved.test'], zone: ['ns1.moved.test'] });
      expect(servers.map(({ listedBy }) => listedBy)).toEqual(['both', 'parent', null]);
    });

    describe("with the system's own resolver as the judge", () => {
      const NAMES =
        `db db. db.prod db.prod. text printer printer. gone.test gone.test. www.example.test www.example.test.
      www.hidden.test nothing`.split(/\s+/);

      it.each([
        'search a.example.test b.example.test',
        'search a.example.test b.example.test\noptions ndots:5',
        'search a.example.test . b.example.test\noptions ndots:3 ndots:5',
        'search hidden.test b.example.test',
        'search refused.test b.example.test\noptions ndots:5',
        'search a.example.test\ndomain b.example.test\noptions ndots:0',
      ])('ping finds the same addresses under %j', async (settings) => {
        writeFileSync(join(folder, 'resolv.conf'), `nameserver 127.0.0.53\n${settings}\n`);
        const judged = await namespace.sh(
          `for name in ${NAMES.join(' ')}; do echo $(getent -A ahostsv4 $name | head -1 | cut -d' ' -f1); done`,
        );
        const answers = await answersTo(NAMES.map((name) => `ping ${name}:1 -c 1`));
        const byName = (addresses: string[]) =>
          Object.fromEntries(NAMES.map((name, index) => [name, addresses[index]]));
        expect(byName(answers.map(({ hosts }) => hosts[0].address ?? ''))).toEqual(byName(judged.split('\n')));
        expect(judged).toContain('127.0.9.9');
      });

      it('shows the name that was used', async () => {
        writeFileSync(join(folder, 'resolv.conf'), 'nameserver 127.0.0.53\nsearch hidden.test b.example.test\n');
        expect((await run('ping db.prod:1 -c 1')).stdout).toContain(
          "db.prod is db.prod.b.example.test, by the system's search list",
        );
        expect((await run('nslookup db.prod')).stdout).toMatch(
          /^db.prod.b.example.test is 127.0.9.6.*No answer for db.prod.hidden.test/s,
        );
      });
    });
  },
);

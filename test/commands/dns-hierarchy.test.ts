import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';
import { runInside } from '../support/inside.js';
import { createNamespace, type Namespace } from '../support/namespace.js';
import { startNsd, zoneHead } from '../support/nsd.js';
import { lacks } from '../support/tools.js';

const PRIMARY = 'ns1.example.test.';
const child = (serial: number, www: string) => `${zoneHead({ serial, ns: PRIMARY })}@ NS ns2
ns1 A 127.0.3.1\nns2 A 127.0.3.2\nwww A ${www}\nsame A 192.0.2.9\nalias CNAME www\nwiki A 127.0.9.1\ndb.prod A 127.0.9.2`;
const ROOT = `${zoneHead({ ns: 'ns.root.' })}ns.root A 127.0.1.1\ntest NS ns.test\nns.test A 127.0.2.1`;
const PARENT = `${zoneHead({ ns: 'ns.test.' })}ns A 127.0.2.1
example NS ns1.example\nexample NS ns2.example\nns1.example A 127.0.3.1\nns2.example A 127.0.3.2
example DS 1 13 2 ${'ab'.repeat(32)}
glueless NS ns1.elsewhere.
lame NS a.lame\nlame NS b.lame\nlame NS ns1.example\na.lame A 127.0.4.1\nb.lame A 127.0.1.1
circle NS ns.circle`;
const ELSEWHERE = `${zoneHead({ ns: 'ns.test.' })}ns1 A 127.0.3.1`;
const LEAF = `${zoneHead({ ns: PRIMARY })}@ A 192.0.2.7`;

/** The second name server is out of date, and the "resolver" holds a current copy of every zone. */
const SERVERS = {
  '127.0.1.1': { '.': `${ROOT}\nelsewhere NS ns.test` },
  '127.0.2.1': { test: PARENT, elsewhere: ELSEWHERE },
  '127.0.3.1': { 'example.test': child(2, '192.0.2.2'), 'glueless.test': LEAF, 'lame.test': LEAF },
  '127.0.3.2': { 'example.test': child(2 ** 32 - 1, '192.0.2.1') },
  '127.0.0.53': { '.': ROOT, test: PARENT, 'example.test': child(2, '192.0.2.2') },
};
const SETTINGS = { NETDESK_DNS_SERVERS: '127.0.0.53', NETDESK_DNS_ROOT_HINTS: '127.0.1.1' };

describe.skipIf(lacks('nsd', 'ip', 'nsenter', 'namespaces'))('dns in a sealed hierarchy', () => {
  let namespace: Namespace;
  let servers: Awaited<ReturnType<typeof startNsd>>[];
  beforeAll(async () => {
    namespace = await createNamespace();
    const { prefix } = namespace;
    const starts = Object.entries(SERVERS).map(([address, zones]) =>
      startNsd(zones, { prefix, addresses: [address], port: 53 }),
    );
    servers = await Promise.all(starts);
  });
  afterAll(() => Promise.all([...servers.map(({ stop }) => stop()), namespace.close()]));

  const run = (line: string, env = {}) =>
    runCli(line.split(' '), { prefix: namespace.prefix, env: { ...SETTINGS, ...env } });
  const json = async (line: string, env = {}) => (await run(`${line} --json`, env)).json();
  const chat = (line: string, env = {}) =>
    runInside(namespace.prefix, `return chat('${line}')`, { ...SETTINGS, ...env });

  describe('--compare', () => {
    it('marks the server that is out of date, though its serial has wrapped round', async () => {
      const { stdout, exitCode } = await run('dns www.example.test A --compare');
      expect(stdout).toContain('www.example.test A: 1 of 3 servers gives another answer');
      expect(stdout).toMatch(
        /ns1.example.test +2 +192.0.2.2\nns2.example.test +≠ 4294967295 +≠ 192.0.2.1\n127.0.0.53 +2 /,
      );
      expect(exitCode).toBe(1);
    });

    it('tells another serial from another answer', async () => {
      const { agree, zone, servers, queries } = await json('dns alias.example.test --compare');
      expect({ agree, zone, queries: queries.length }).toEqual({ agree: false, zone: 'example.test', queries: 6 });
      expect(servers[1]).toMatchObject({
        answer: 'CNAME www.example.test.',
        answerDiffers: false,
        serialDiffers: true,
      });
    });

    it('finds agreement, and looks for a DS record in the parent', async () => {
      const { stdout, exitCode } = await run('dns example.test DS --compare');
      expect(stdout).toMatch(/all 2 servers agree.*Zone: test\n/s);
      expect(exitCode).toBe(0);
    });

    it('asks no name server that the policy forbids, and then claims no agreement', async () => {
      const { servers, agree, error } = await chat('dns www.example.test --compare', {
        NETDESK_PROBE_ALLOW: '127.0.3.1',
      });
      expect(servers.map(({ answer }) => answer)).toEqual(['192.0.2.2', null, '192.0.2.2']);
      expect(agree).toBeNull();
      expect(error).toEqual({
        code: 'refused',
        message: expect.stringContaining('127.0.3.2/32 to NETDESK_PROBE_ALLOW'),
      });
    });
  });

  describe('--trace', () => {
    const path = ({ steps }) => steps.map(({ zone, address, result }) => `${zone} ${address} ${result}`);

    it('walks from the root', async () => {
      const walk = await json('dns www.example.test --trace');
      expect(path(walk)).toEqual(['. 127.0.1.1 referral', 'test 127.0.2.1 referral', 'example.test 127.0.3.1 answer']);
      expect(walk.steps[1].nameServers).toEqual(['ns1.example.test', 'ns2.example.test']);
      expect(walk.queries).toMatchObject([
        { type: 'A', records: [{ value: '192.0.2.2' }] },
        { type: 'AAAA', records: [] },
      ]);
    });

    it('finds a name server that came without glue', async () => {
      expect(path(await json('dns glueless.test --trace')).at(-1)).toBe('glueless.test 127.0.3.1 answer');
    });

    it('passes over a dead server, and one that refers back up', async () => {
      expect(path(await json('dns lame.test --trace')).slice(2)).toEqual([
        'lame.test 127.0.4.1 failed',
        'lame.test 127.0.1.1 failed',
        'lame.test 127.0.3.1 answer',
      ]);
    });

    it('ends where a name server can be found only through itself', async () => {
      const { stdout, exitCode } = await run('dns circle.test --trace');
      expect(stdout).toMatch(/No name server of circle.test gave an answer.*came with no glue/s);
      expect(exitCode).toBe(2);
    });

    it('ends at the zone that knows there is no such name', async () => {
      const { stdout, exitCode } = await run('dns www.nothing.test --trace');
      expect(stdout).toMatch(/does not exist.*\ntest +ns.test +[\d.]+ +answer/s);
      expect(exitCode).toBe(1);
    });

    it('holds glue to the policy', async () => {
      const walk = await chat('dns www.example.test --trace', { NETDESK_PROBE_ALLOW: '127.0.2.0/24' });
      expect(path(walk).slice(2)).toEqual(['example.test 127.0.3.1 not asked', 'example.test 127.0.3.2 not asked']);
      expect(walk.error.code).toBe('refused');
    });

    it('starts from the real roots, which this network has no route to', async () => {
      const { steps, error } = await json('dns example.test --trace', { NETDESK_DNS_ROOT_HINTS: '' });
      expect(steps[0]).toMatchObject({ server: 'a.root-servers.net', problem: expect.stringContaining('no route') });
      expect(error.message).toBe('No name server of the root gave an answer.');
    });
  });

  describe("with the system's resolvers", () => {
    const SYSTEM = { NETDESK_DNS_SERVERS: '' };
    beforeAll(async () => {
      const folder = scratchFolder();
      writeFileSync(
        join(folder, 'resolv.conf'),
        '# ours\ndomain old.test\nnameserver 127.0.0.53\nsearch no.test example.test\n',
      );
      writeFileSync(join(folder, 'hosts'), '127.0.9.3 Printer www.example.test # pinned\n');
      await namespace.sh(`for file in resolv.conf hosts; do mount --bind ${folder}/$file /etc/$file; done`);
    });

    it('follows the search list for a bare name, and says so', async () => {
      const { stdout } = await run('dns wiki', SYSTEM);
      expect(stdout).toMatch(
        /^wiki.example.test is 127.0.9.1.*127.0.0.53.*search list.*wiki.no.test and wiki.example.test/s,
      );
    });

    it('follows the hosts file for a bare name, and mentions it for any other', async () => {
      expect((await run('dns printer', SYSTEM)).stdout).toMatch(/^printer is 127.0.9.3.*in the hosts file/s);
      expect((await run('dns www.example.test', SYSTEM)).stdout).toMatch(/is 192.0.2.2.*hosts file.* as 127.0.9.3/s);
    });

    it('follows neither after a final dot, with @server, or with configured resolvers', async () => {
      const answers = await Promise.all([
        json('dns wiki.', SYSTEM),
        json('dns printer @127.0.0.53', SYSTEM),
        json('dns wiki'),
      ]);
      expect(answers.map(({ queries }) => queries[0].status)).toEqual(['NXDOMAIN', 'NXDOMAIN', 'NXDOMAIN']);
    });

    it('gives ping the address that any other program would get', async () => {
      const { hosts } = await json('ping wiki db.prod www.example.test localhost -c 1', SYSTEM);
      expect(hosts.map(({ address }) => address)).toEqual(['127.0.9.1', '127.0.9.2', '127.0.9.3', '127.0.0.1']);
    });
  });
});

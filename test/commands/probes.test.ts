import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { runInside } from '../support/inside.js';
import { createLab, LAB_TOOLS, type Rights } from '../support/lab.js';
import { serveInside } from '../support/namespace.js';
import { startNsd } from '../support/nsd.js';
import { lacks } from '../support/tools.js';

const ZONES = {
  'example.test':
    'both A 10.9.0.1\nboth AAAA fd00:9::1\nsix AAAA fd00:9::1\nwrapped AAAA ::ffff:10.9.0.1\nempty TXT "x"',
  '10.in-addr.arpa': '1.1.0 PTR near.example.test.\n1.0.9 PTR both.example.test.',
};

/** A lab for the tests of one `describe`, with a name server beside the bot and a listener on 10.9.0.1:80. */
function useLab(rights: Rights) {
  let lab: Awaited<ReturnType<typeof createLab>>;
  const env = { NETDESK_DNS_SERVERS: '127.0.0.1' };
  beforeAll(async () => {
    lab = await createLab(rights);
    const listener = "require('net').createServer((c) => c.destroy()).listen(80, '10.9.0.1', () => console.log('up'))";
    const [nsd, stopListener] = await Promise.all([
      startNsd(ZONES, { prefix: lab.bot.prefix, port: 53 }),
      serveInside(lab.hosts, listener),
    ]);
    return () => Promise.all([nsd.stop(), stopListener(), lab.close()]);
  });
  const run = (line: string, more = {}) => runCli(line.split(' '), { prefix: lab.prefix, env: { ...env, ...more } });
  return {
    run,
    json: async (line: string, more = {}) => (await run(`${line} --json`, more)).json(),
    script: (source: string, more = {}) => runInside(lab.prefix, source, { ...env, ...more }),
    /** How many packets the bot's machine sends towards the hosts during `work`. */
    async packetsDuring(work: () => Promise<unknown>) {
      await lab.bot.sh(
        "nft 'table ip count { chain out { type filter hook output priority 0; ip daddr 10.9.0.0/16 counter; }; }'",
      );
      await work();
      return Number(/packets (\d+)/.exec(await lab.bot.sh('nft list table ip count; nft delete table ip count'))?.[1]);
    },
  };
}

const isMissing = lacks('nsd', ...LAB_TOOLS);
const route = ({ hops }) => hops.map(({ hop, address }) => `${hop} ${address}`);

describe.skipIf(isMissing).each(['datagram', 'raw'] as const)('on a %s socket', (rights) => {
  const { json, script } = useLab(rights);

  it('reports its rights', async () => {
    expect(await script("return (await load('core/probe/prober.js')).icmpRights(services)")).toEqual({
      access: rights,
    });
  });

  it('pings over IPv4 and IPv6, with bytes and TTL', async () => {
    const { hosts } = await json(
      'ping 10.9.0.1 fd00:9::1 fe80::1%wire1 ::ffff:10.9.0.6 -c 2 --interval 50 --size 2001',
    );
    const replies = (ttl: number) => [1, 2].map((seq) => ({ seq, bytes: 2009, ttl, timeMs: expect.any(Number) }));
    expect(hosts).toMatchObject([
      {
        target: '10.9.0.1',
        address: '10.9.0.1',
        method: 'icmp',
        up: true,
        sent: 2,
        received: 2,
        lossPercent: 0,
        replies: replies(62),
      },
      { address: 'fd00:9::1', replies: replies(62) },
      { target: 'fe80::1%wire1', replies: replies(64) },
      { address: '10.9.0.6', replies: replies(62) },
    ]);
  });

  it('tells silence, loss, duplicates and notices apart', async () => {
    const { hosts } = await json(
      'ping 10.9.0.2 10.9.0.3 10.9.0.5 10.9.0.4 fd00:9::4 10.8.0.1 --interval 50 --timeout 400 --size 0',
    );
    const notices = (reason: string, from: string) => ({
      up: false,
      received: 0,
      misses: Array(4).fill({ reason, from }),
    });
    expect(hosts).toMatchObject([
      { state: 'down', up: false, lossPercent: 100, avgMs: null },
      { state: 'up', received: 2, lossPercent: 50 },
      { received: 4, duplicates: 4 },
      notices('host unreachable', '10.0.2.2'),
      notices('prohibited by a filter', 'fd00:2::2'),
      notices('TTL exceeded', '10.0.2.2'),
    ]);
  });

  it("keeps concurrent requests from seeing each other's replies", async () => {
    const sizes = Array.from({ length: 20 }, (_, index) => 100 + index);
    const pings = `return Promise.all(${JSON.stringify(sizes)}.map((size) => ask('ping 10.9.0.1 10.9.0.4 --interval 50 --size ' + size)))`;
    for (const answers of await Promise.all([script(pings), script(pings)])) {
      expect(
        answers.map(({ hosts: [live, barred] }) => [
          live.replies.map(({ bytes }) => bytes),
          live.duplicates,
          barred.misses.length,
        ]),
      ).toEqual(sizes.map((size) => [Array(4).fill(size + 8), 0, 4]));
    }
  });

  it('traces through two routers, with names', async () => {
    const [v4, v6] = await script(
      "return Promise.all([ask('trace both.example.test'), ask('trace both.example.test -6 --no-names')])",
    );
    expect(route(v4)).toEqual(['1 10.0.1.1', '2 10.0.2.2', '3 10.9.0.1']);
    expect(v4.hops.map(({ name, timesMs }) => [name, timesMs.length])).toEqual([
      ['near.example.test', 3],
      [null, 3],
      ['both.example.test', 3],
    ]);
    expect(route(v6)).toEqual(['1 fd00:1::1', '2 fd00:2::2', '3 fd00:9::1']);
  });

  it('sweeps a /22 in which three hosts in four are silent', async () => {
    const { probed, up } = await json('sweep 10.9.4.0/22 --timeout 300 --retries 0 --no-names', {
      NETDESK_PROBE_PER_SECOND: '5000',
    });
    expect(probed).toBe(1022);
    expect(up.map(({ address }) => address)).toEqual(
      Array.from({ length: 256 }, (_, n) => `10.9.${4 + (n >> 6)}.${(n & 63) * 4 + 1}`),
    );
  });
});

describe.skipIf(isMissing)('the probes', () => {
  const { run, script, packetsDuring } = useLab('datagram');

  it.each([
    ['ping 10.9.0.1 -c 2', 0, /^10.9.0.1 is up: [\d.]+ ms\n.*seq +bytes +ttl.*Min\/avg\/max.*Jitter.*Times +[▁-█]{2}/s],
    ['ping https://six.example.test/page -c1', 0, /^six.example.test is up.*Address +fd00:9::1/s],
    ['ping 10.9.0.1:80 -c 1', 0, /^10.9.0.1:80 is open/],
    ['ping [fd00:9::1]:82 -c 1', 1, /^\[fd00:9::1\]:82 refused the connection/],
    ['ping 10.9.0.1:81 -c 1 --timeout 200', 1, /^10.9.0.1:81 timed out/],
    ['ping 10.9.0.4:80 -c 1', 1, /^10.9.0.4:80 is unreachable: host unreachable/],
    ['ping 10.0.3.77 -c 1', 1, /^10.0.3.77 is unreachable: host unreachable, says 10.0.2.2/],
    ['ping 10.9.0.1,no.example.test -c 1', 1, /^1 of 2 hosts up.*no such name as no.example.test/s],
    ['ping six.example.test -4', 1, /has no IPv4 address/],
    ['ping example.net', 2, /could not be resolved. The DNS server 127.0.0.1 refused/],
    ['ping 192.0.2.1', 2, /Nothing was sent to 192.0.2.1: the bot's machine has no route/],
    ['ping 192.0.2.1:80', 2, /the bot's machine has no route/],
    ['ping 10.0.1.255', 2, /broadcast address/],
    ['trace 10.9.0.6 --timeout 300', 0, /^10.9.0.6 is 3 hops away.*\n +1 +\*\n +2 +10.0.2.2/s],
    ['trace 10.9.0.2 --timeout 200 -m 6', 1, /last answer is from hop 2.*Nothing answered from hop 3 to hop 6/s],
    ['trace 10.9.0.4', 1, /is unreachable: host unreachable, says 10.0.2.2/],
    ['trace 10.8.0.1 -m 7', 1, /the path loops/],
    ['trace 10.9.0.1 --csv --fields hop,name', 0, /^hop,name\s+1,near.example.test\s+2,\s+3,both/],
    ['trace 192.0.2.1', 2, /no route/],
    [
      'sweep 10.9.0.0 255.255.255.240 --timeout 200',
      0,
      /12 of 14 addresses up\n\n.0 {2}#\.#\.#{10}\n.*both.example.test/s,
    ],
    [
      'sweep 10.9.0.1 - 2 --timeout 200 --csv',
      0,
      /^address,timeMs,at,name\s+10.9.0.1,[\d.]+,\d{4}-.*Z,both.example.test\s+$/,
    ],
    ['sweep 10.9.0.1-10 --port 80 --timeout 200', 0, /1 of 10 addresses open on port 80.*hosts refused/s],
    ['sweep fd00:9::1-fd00:9::4 --timeout 200 --no-names', 0, /2 of 4 addresses up/],
    ['sweep 10.9.0.2 --timeout 100', 1, /0 of 1 address up/],
    ['sweep 192.0.2', 2, /Nothing was sent to 192.0.2.1 and 253 more/],
  ])('%s', async (line, exitCode, pattern) => {
    const result = await run(line);
    expect(result.stdout + result.stderr).toMatch(pattern);
    expect(result.exitCode).toBe(exitCode);
  });

  it('refuses what is past a limit or the policy before any packet leaves', async () => {
    const lines = {
      'ping 10.9.0.1 -c 101': 'limit',
      'ping 10.9.0.1 --size 9001': 'limit',
      [`ping ${Array.from({ length: 33 }, (_, n) => `10.9.1.${n}`).join(' ')}`]: 'limit',
      'sweep 10.9.0.0/19': 'limit',
      'sweep 10.9.16.0/20': 'limit',
      'ping 10.9.0.1 -4 -6': 'usage',
      'ping 10.9.0.1 -6': 'usage',
      'ping 10.9.0.0/24': 'invalid',
      'ping 010.9.0.1': 'invalid',
      'ping 10.9.16.1 both.example.test': 'refused',
      'ping wrapped.example.test:80': 'refused',
      'ping 10.9.16.9': 'refused',
      'trace both.example.test': 'refused',
      'sweep 10.9.0': 'refused',
    };
    const env = {
      NETDESK_PROBE_ALLOW: '10.9.16.0/20',
      NETDESK_PROBE_DENY: '10.9.16.9',
      NETDESK_PROBE_PER_SECOND: '10',
    };
    const packets = await packetsDuring(async () => {
      const answers = await script(`return Promise.all(${JSON.stringify(Object.keys(lines))}.map(chat))`, env);
      expect(answers.map(({ error }) => error?.code)).toEqual(Object.values(lines));
    });
    expect(packets).toBe(0);
  });

  // The lab has no route to these addresses, so a sweep that was wrongly allowed would send nothing.
  it('lets chat ping a public address, but not sweep a public range that is not listed', async () => {
    const lines = ['ping 100.128.0.1', 'sweep 100.128.0.0/30', 'sweep 100.128.1.0/30'];
    const env = { NETDESK_PROBE_ALLOW: '100.128.1.0/24' };
    const answers = await script(`return Promise.all(${JSON.stringify(lines)}.map(chat))`, env);
    expect(answers.map(({ error }) => error.code)).toEqual(['failed', 'refused', 'failed']);
  });

  it('sends nothing to a denied address inside a sweep', async () => {
    const packets = await packetsDuring(async () => {
      const env = { NETDESK_PROBE_ALLOW: '10.9.0.0/16', NETDESK_PROBE_DENY: '10.9.1.4/30' };
      expect(await script("return chat('sweep 10.9.1.1-10 --no-names')", env)).toMatchObject({ probed: 6, skipped: 4 });
    });
    expect(packets).toBe(6);
  });

  it('shares one series among those who ask at once, caches it, and checks the policy first', async () => {
    const packets = await packetsDuring(async () => {
      const [again, refused, fresh] = await script(`const line = 'ping 10.9.0.1 -c 2 --interval 50';
        await Promise.all([ask(line), ask(line), ask(line)]);
        return [await ask(line), await chat(line), await ask(line + ' --fresh')];`);
      expect([again.hosts[0].cached, refused.error.code, fresh.hosts[0].cached]).toEqual([true, 'refused', false]);
    });
    expect(packets).toBe(4);
  });

  it('holds all requests together to the packet rate', async () => {
    const sweeps = "await Promise.all([1, 2, 3].map((n) => ask('sweep 10.9.1' + n + '.1-40 --no-names')))";
    const ms = await script(`const start = performance.now(); ${sweeps}; return performance.now() - start`, {
      NETDESK_PROBE_PER_SECOND: '200',
    });
    expect(ms).toBeGreaterThan((120 / 200) * 1000 - 30);
  });

  it('stops the packets when it is told to, and gives what it has', async () => {
    let answers: Record<string, never>[] = [];
    const packets = await packetsDuring(async () => {
      answers = await script(
        `const stopAt = (count) => {
          const stop = new AbortController();
          return { signal: stop.signal, onProgress: ({ done }) => done >= count && stop.abort() };
        };
        const answers = [await ask('sweep 10.9.16.0/20', stopAt(20)), await ask('ping 10.9.0.1 -c 100 --interval 50', stopAt(2)), await ask('trace 10.9.0.2', stopAt(2))];
        await new Promise((resolve) => setTimeout(resolve, 300));
        return answers;`,
        { NETDESK_PROBE_PER_SECOND: '200' },
      );
    });
    const [sweep, ping, trace] = answers;
    expect(answers.map(({ stopped }) => stopped)).toEqual([true, true, true]);
    expect(sweep.up).toHaveLength(sweep.probed);
    expect(sweep.probed).toBeGreaterThanOrEqual(20);
    expect(ping.hosts[0]).toMatchObject({ up: true, lossPercent: 0 });
    expect(route(trace).slice(0, 2)).toEqual(['1 10.0.1.1', '2 10.0.2.2']);
    expect(packets).toBeLessThan(60);
  });

  it('neither loses nor delays a reply behind a busy event loop', async () => {
    const outcome = await script(`const { sendProbe } = await load('core/probe/prober.js');
      const probe = { ip: { version: 4, value: 0x0a090001n }, timeoutMs: 200 };
      await (await sendProbe(services, probe, new AbortController().signal)).outcome;
      await new Promise((resolve) => setTimeout(resolve, 100));
      const { outcome } = await sendProbe(services, probe, new AbortController().signal);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
      return outcome;`);
    expect(outcome.kind).toBe('reply');
    expect(outcome.timeMs).toBeLessThan(600);
  });

  it('pings by TCP where koffi is not installed', async () => {
    const hook = "export const resolve = (name, context, next) => next(name === 'koffi' ? 'not-installed' : name)";
    const { hosts } =
      await script(`(await import('node:module')).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
      return ask('ping 10.9.0.1 -c 1');`);
    expect(hosts).toMatchObject([
      { method: 'tcp', up: true, fallback: expect.stringContaining('optional package koffi') },
    ]);
  });
});

describe.skipIf(isMissing)('where ICMP is not permitted', () => {
  const { run } = useLab('none');

  it.each([
    ['ping 10.9.0.1 -c 1', 0, /is up.*by TCP.*TCP port 443 was tried instead/s],
    ['sweep 10.9.0.1-2 --timeout 200', 0, /1 of 2 addresses up.*TCP port 443/s],
    ['trace 10.9.0.1', 2, /trace needs ICMP/],
  ])('%s says so, and how to permit it', async (line, exitCode, pattern) => {
    const result = await run(line);
    expect(result.stdout + result.stderr).toMatch(pattern);
    expect(result.stdout + result.stderr).toMatch(/ping_group_range.*CAP_NET_RAW/);
    expect(result.exitCode).toBe(exitCode);
  });
});

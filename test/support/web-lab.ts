import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createAuthority } from './certificates.js';
import { scratchFolder } from './cli.js';
import { createLab, LAB_TOOLS } from './lab.js';
import { serveInside } from './namespace.js';
import { startNsd } from './nsd.js';
import { startUnbound } from './unbound.js';

export const WEB_LAB_TOOLS = [...LAB_TOOLS, 'nsd', 'unbound', 'openssl', 'curl', 'dig'];

/** Each name has one thing broken. The hosts in 10.9.0.0/24 behave as `createLab` says. */
const ZONE = `
www A 10.9.1.1
www AAAA fd00:9::1
shy A 10.9.1.2
expired A 10.9.1.3
plain A 10.9.1.4
filtered A 10.9.1.5
rejecting A 10.9.1.6
stalled A 10.9.1.7
garbled A 10.9.1.8
walled A 10.9.1.9
mutual A 10.9.1.10
by-name A 10.9.1.11
weak A 10.9.1.12
early A 10.9.1.13
barred A 10.9.1.14
dangling CNAME gone
router A 10.9.0.1
silent A 10.9.0.2
unreachable A 10.9.0.4
looping A 10.8.0.1
unplugged A 10.0.1.99
unrouted A 172.16.0.1
mail MX 10 www
blocked A 0.0.0.0
pool A 10.9.1.1
pool A 10.9.1.2
pool A 10.9.0.2
stale-pool A 10.9.1.1
stale-pool A 10.9.1.3
idle-pool A 10.9.1.1
idle-pool A 10.9.0.1
dead-pool A 10.9.1.3
dead-pool A 10.9.0.2
half A 10.9.1.1
half AAAA fd00:9::2
far6 A 10.9.1.1
far6 AAAA 2001:db8::1
far6-closed A 10.9.0.1
far6-closed AAAA 2001:db8::1`;

const FILTERS = `table ip web { chain in { type filter hook input priority 0;
  ip daddr 10.9.1.2 icmp type echo-request drop;
  ip daddr 10.9.1.5 tcp dport { 80, 443 } drop;
  ip daddr 10.9.1.6 tcp dport 443 reject with icmp admin-prohibited;
  ip daddr 10.9.1.9 reject with icmp host-prohibited; }; }`;

const SERVERS = `
process.removeAllListeners('warning');
function site(request, response) {
  const [, page, rest] = request.url.split(/^\\/(\\w*)\\/?/);
  if (page === 'status') response.writeHead(Number(rest)).end();
  else if (page === 'to') response.writeHead(302, { location: rest }).end();
  else if (page === 'loop') response.writeHead(302, { location: '/loop' }).end();
  else if (page === 'cut') response.writeHead(200, { 'content-length': 9 }).write('a', () => request.socket.destroy());
  else if (page === 'stream') response.write('a');
  else if (page === 'slow') setTimeout(() => response.write('a', () => setTimeout(() => response.end('b'), 40)), 60);
  else if (page !== 'mute') response.end('hello');
}
const secure = (identity) => require('http2').createSecureServer({ ...identity, allowHTTP1: true }, site);
const [plain, mute] = [() => require('http').createServer(site), () => require('net').createServer((socket) => socket.on('error', () => {}))];
const byName = secure({});
byName.addContext('by-name.example.test', good);
Promise.all([
  [secure(good), 443, '10.9.1.1'], [secure(good), 443, 'fd00:9::1'], [plain(), 80, '10.9.1.1'], [mute(), 5432, '10.9.1.2'],
  [secure(good), 993, '10.9.1.2'], [secure(good), 443, '10.9.1.2'], [secure(expired), 443, '10.9.1.3'], [secure(expired), 993, '10.9.1.3'],
  [plain(), 80, '10.9.1.4'], [mute(), 443, '10.9.1.7'], [plain(), 443, '10.9.1.8'], [plain(), 8080, '10.9.1.4'],
  [secure({ ...good, requestCert: true }), 443, '10.9.1.10'], [byName, 443, '10.9.1.11'], [secure(early), 443, '10.9.1.13'],
  [secure({ ...rsa, maxVersion: 'TLSv1.2', ciphers: 'DHE:@SECLEVEL=0', dhparam }), 443, '10.9.1.12'],
].map(([server, port, host]) => new Promise((resolve) => server.listen(port, host, resolve)))).then(() => console.log('ready'));`;

/** The lab of `createLab`, with web servers on its hosts, and nsd behind a validating unbound on the bot's machine. */
export async function createWebLab() {
  const lab = await createLab();
  const authority = createAuthority();
  const names = 'DNS:*.example.test';
  const material = {
    good: authority.serverFor(names),
    expired: authority.serverFor(names, { days: [-90, -2] }),
    early: authority.serverFor(names, { days: [2, 90] }),
    rsa: authority.serverFor(names, { rsaBits: 2048 }),
    dhparam: execFileSync('openssl', ['dhparam', '-dsaparam', '1024'], { encoding: 'utf8', stdio: 'pipe' }),
  };
  await lab.bot.sh('ip rule add to 10.9.1.14 ipproto tcp prohibit');
  await lab.hosts.sh(`nft '${FILTERS}'; echo 0 > /proc/sys/net/ipv4/icmp_ratemask`);
  // For curl, dig and ping. The mount is seen only inside the lab.
  const resolvConf = join(scratchFolder(), 'resolv.conf');
  writeFileSync(resolvConf, 'nameserver 127.0.0.53\nsearch example.test\n');
  await lab.bot.sh(`mount --bind ${resolvConf} /etc/resolv.conf`);
  const zones = { '.': '', 'example.test': ZONE, 'bogus.test': 'www A 10.9.1.1' };
  const nsd = await startNsd(zones, { prefix: lab.bot.prefix, port: 5300 });
  const lame = await startNsd({ 'other.test': '' }, { prefix: lab.bot.prefix, port: 5301 });
  const stops = await Promise.all([
    serveInside(lab.hosts, `const { ${Object.keys(material)} } = ${JSON.stringify(material)};${SERVERS}`),
    startResolver(lab.bot, '127.0.0.53', 'no'),
    startResolver(lab.bot, '127.0.0.54', 'yes'),
  ]);
  return {
    ...lab,
    authority,
    /** The resolver at 127.0.0.54 is the same, but sends extended errors. */
    env: { NETDESK_DNS_SERVERS: '127.0.0.53', NODE_EXTRA_CA_CERTS: authority.file },
    async close() {
      await Promise.all([nsd.stop(), lame.stop(), ...stops.map((stop) => stop())]);
      await lab.close();
    },
  };
}

/** bogus.test has a trust anchor but no signatures, and the name server of lame.test does not serve it. */
function startResolver(namespace, address: string, sendsErrors: 'yes' | 'no') {
  const ports = { '.': 5300, 'example.test': 5300, 'bogus.test': 5300, 'lame.test': 5301 };
  const settings = [
    `ede: ${sendsErrors}`,
    `trust-anchor: "bogus.test. DS 1 13 2 ${'ab'.repeat(32)}"`,
    ...Object.entries(ports).map(([zone, port]) => `stub-zone:\n name: "${zone}"\n stub-addr: 127.0.0.1@${port}`),
  ];
  return startUnbound(namespace, address, settings.join('\n'));
}

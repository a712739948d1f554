import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './cli.js';
import { freePort } from './ports.js';
import { TOOL_PATH } from './tools.js';

interface NsdOptions {
  /** Words before `nsd`, such as those that enter a network namespace. */
  prefix?: readonly string[];
  addresses?: readonly string[];
  port?: number;
}

/** Stops the program once standard input closes, which it does even if the test is killed. */
const TETHER = 'exec 3<&0; "$@" & child=$!; (read _ <&3; kill $child) >/dev/null 2>&1 & wait $child';

/** An SOA and an NS record, to put before a zone's own. Negative answers hold for 60 seconds. */
export function zoneHead({ serial = 1, ns = 'ns.invalid.' } = {}) {
  return `@ SOA ${ns} hostmaster.invalid. ${serial} 7200 900 86400 60\n@ NS ${ns}\n`;
}

/** A real name server, by default on a free loopback port. A zone with no SOA gets `zoneHead()`; TTLs default to 300. */
export async function startNsd(zones: Record<string, string>, options: NsdOptions = {}) {
  const { prefix = [], addresses = ['127.0.0.1'] } = options;
  const port = options.port ?? (await freePort());
  const config = writeConfig(zones, addresses, port);
  const [program = '', ...words] = [...prefix, 'sh', '-c', TETHER, 'sh', 'nsd', '-d', '-c', config];
  const child = spawn(program, words, { env: { PATH: TOOL_PATH }, stdio: ['pipe', 'ignore', 'pipe'] });
  const closed = once(child, 'close');
  const stop = async () => {
    child.stdin.end();
    await closed;
  };
  let log = '';
  await new Promise<void>((resolve) => {
    child.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('nsd started')) resolve();
    });
    closed.then(() => resolve());
  });
  if (!log.includes('nsd started') || /\berror: /.test(log)) {
    await stop();
    throw new Error(`nsd did not start cleanly:\n${log}`);
  }
  return { server: `${addresses[0]}:${port}`, port, stop };
}

function writeConfig(zones: Record<string, string>, addresses: readonly string[], port: number) {
  const folder = scratchFolder();
  const entries = Object.entries(zones).map(([origin, text], index) => {
    writeFileSync(join(folder, `${index}.zone`), `$TTL 300\n${/\sSOA\s/.test(text) ? '' : zoneHead()}${text}\n`);
    return `zone:\n  name: "${origin}"\n  zonefile: ${index}.zone`;
  });
  const settings = [
    ...addresses.map((address) => `ip-address: ${address}@${port}`),
    ...['username', 'chroot', 'database', 'pidfile', 'xfrdfile'].map((name) => `${name}: ""`),
    `zonesdir: "${folder}"`,
    `xfrdir: "${folder}"`,
    `zonelistfile: "${folder}/zone.list"`,
    'rrl-ratelimit: 0',
    'rrl-size: 1',
  ];
  const path = join(folder, 'nsd.conf');
  writeFileSync(
    path,
    `server:\n  ${settings.join('\n  ')}\nremote-control:\n  control-enable: no\n${entries.join('\n')}\n`,
  );
  return path;
}

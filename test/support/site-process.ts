import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { eventually } from './bot-process.js';
import { type CliOptions, spawnCli } from './cli.js';

/** `netdesk site` as a process. Resolves once it takes jobs. */
export async function startSite(name: string, env: Record<string, string>, options: CliOptions = {}) {
  const child = spawnCli(['site'], {
    ...options,
    env: { NETDESK_SITE: name, NETDESK_RATE_PER_MINUTE: '100000', ...env },
  });
  const exited = once(child, 'close').then(([code]) => code);
  const log = [];
  createInterface({ input: child.stdout }).on('line', (line) => log.push(JSON.parse(line)));
  child.stderr.on('data', (chunk) => process.stderr.write(chunk));
  await eventually(() => log.some(({ to, msg }) => to === 'site' && msg === 'connected'), `the site ${name}`);
  return {
    child,
    log,
    requests: () => log.filter(({ msg }) => msg === 'request'),
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

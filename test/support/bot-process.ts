import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CliOptions, spawnCli } from './cli.js';
import { freePort } from './ports.js';

/** Polls until `check` gives something. */
export async function eventually<T>(check: () => T | Promise<T>, what: string, limitMs = 30_000) {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await sleep(25)) {
    const found = await check();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${what}.`);
}

/** The built bot as a process, serving the platforms that `env` has tokens for. */
export async function startBot(env: Record<string, string | undefined>, options: CliOptions = {}) {
  const port = env.NETDESK_HTTP_PORT ?? String(await freePort());
  const settings = {
    NETDESK_HTTP_HOST: '127.0.0.1',
    NETDESK_HTTP_PORT: port,
    NETDESK_RATE_PER_MINUTE: '1000000',
    ...env,
  };
  const child = spawnCli([], { ...options, env: settings });
  const exited = once(child, 'close').then(([code]) => code);
  const log = [];
  let stderr = '';
  createInterface({ input: child.stdout }).on('line', (line) => log.push(JSON.parse(line)));
  child.stderr.on('data', (data) => {
    stderr += data;
  });

  return {
    child,
    log,
    exited,
    stderr: () => stderr,
    get: (path: string) => fetch(`http://127.0.0.1:${port}${path}`),
    /** Waits for a log line, at or after position `from`, whose JSON matches. */
    logged: (pattern: RegExp, from = 0) =>
      eventually(
        () => log.slice(from).find((line) => pattern.test(JSON.stringify(line))),
        `${pattern} in the log`,
      ).catch((error) => {
        throw new Error(`${error.message}\n${JSON.stringify(log.slice(-10))}\n${stderr}`);
      }),
    stop() {
      child.kill('SIGTERM');
      return exited;
    },
  };
}

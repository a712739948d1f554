import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { scratchFolder } from './cli.js';
import { freePort } from './ports.js';
import { TOOL_PATH } from './tools.js';

/** A real `redis-server` on a free loopback port. `configure` gives further options for that port. */
export async function startRedis(configure = (_port: number): string[] => []) {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const argv = [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--save',
    '',
    '--dir',
    scratchFolder(),
    ...configure(port),
  ];

  async function launch() {
    const child = spawn('redis-server', argv, { env: { PATH: TOOL_PATH } });
    let output = '';
    await new Promise((resolve, reject) => {
      child.stdout.on('data', (data) => {
        output += data;
        if (output.includes('Ready to accept connections')) resolve(undefined);
      });
      child.on('error', reject).on('exit', () => reject(new Error(`redis-server ended: ${output}`)));
    });
    return child;
  }
  let server = await launch();

  return {
    url,
    port,
    async call(command: string, ...args: (string | number)[]) {
      const client = new Redis(url);
      return client.call(command, ...args).finally(() => client.disconnect());
    },
    hang: () => server.kill('SIGSTOP'),
    resume: () => server.kill('SIGCONT'),
    async stop() {
      if (server.kill('SIGKILL')) await once(server, 'exit');
    },
    async restart() {
      server = await launch();
    },
  };
}

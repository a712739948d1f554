import { execFile } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { runInside } from './inside.js';
import { TOOL_PATH } from './tools.js';

/** Servers on loopback that all stop together, with whatever connections they still have. */
export function loopbackServers() {
  const servers: Server[] = [];
  const sockets: Socket[] = [];
  return {
    /** Gives the port. */
    async listen(server: Server, host = '127.0.0.1', port = 0) {
      servers.push(server.on('connection', (socket) => sockets.push(socket.on('error', () => {}))));
      await once(server.listen(port, host), 'listening');
      return (server.address() as AddressInfo).port;
    },
    close() {
      for (const socket of sockets) socket.destroy();
      for (const server of servers) server.close();
    },
  };
}

/**
 * Answers all the lines side by side in one process of the built bot, and gives the answers under the same keys.
 * Node.js reads NODE_EXTRA_CA_CERTS only at its start, so a test of trust cannot run the bot in its own process.
 */
export function askBuiltBot(
  lines: Record<string, string>,
  env: Record<string, string>,
  { prefix = [], role = 'operator' } = {},
) {
  const script = `
    const { renderReply, paintFor } = await load('adapters/layout/plain-text.js');
    const { exitCodeOf } = await load('core/bot/reply.js');
    const caller = { platform: 'terminal', userId: 'T', role: '${role}' };
    return Object.fromEntries(await Promise.all(Object.entries(${JSON.stringify(lines)}).map(async ([key, line]) => {
      const started = performance.now();
      const reply = await dispatcher.handle({ caller, line });
      const buttons = reply.buttons?.map(({ argv }) => argv.join(' '));
      const text = renderReply(reply, paintFor({}));
      return [key, { ...reply, buttons, text, exitCode: exitCodeOf(reply), ms: performance.now() - started }];
    })));`;
  return runInside(prefix, script, { NETDESK_RATE_PER_MINUTE: '1000', ...env });
}

/** Runs a program that judges our answer, such as curl. Its exit code is part of its verdict. */
export function judge([program = '', ...words]: readonly string[]) {
  return new Promise<{ exitCode: number; output: string }>((resolve) => {
    const child = execFile(program, words, { env: { PATH: TOOL_PATH } }, (error, stdout, stderr) =>
      resolve({ exitCode: Number(error?.code ?? 0), output: stdout + stderr }),
    );
    child.stdin.end();
  });
}

import { paintFor, renderReply } from '../../src/adapters/layout/plain-text.js';
import { catalog } from '../../src/commands/index.js';
import { Dispatcher } from '../../src/core/bot/dispatcher.js';
import { exitCodeOf } from '../../src/core/bot/reply.js';
import type { Request } from '../../src/core/bot/request.js';
import { Services } from '../../src/core/services.js';
import { parseSettings } from '../../src/core/settings.js';
import { OFFLINE } from './cli.js';

type Extras = Partial<Request> & { input?: string | Uint8Array };

/** The command layer in this process. Inputs that need a worker need the built binary: see `cli.ts`. */
export function testBot(environment: Record<string, string> = {}) {
  const services = new Services(parseSettings({ ...OFFLINE, ...environment }));
  services.events.on('fault', ({ error }) => console.error(error));
  const dispatcher = new Dispatcher(catalog, services);

  async function ask(line: Request['line'], { input, ...extras }: Extras = {}) {
    const source = (content: string | Uint8Array) => ({
      name: 'test.log',
      async *open() {
        yield Buffer.from(content);
      },
    });
    const sources = input === undefined ? [] : [source(input)];
    const reply = await dispatcher.handle({
      caller: { platform: 'terminal', userId: 'tester', role: 'operator' },
      line,
      sources,
      ...extras,
    });
    if (!reply) throw new Error('The dispatcher gave no reply.');
    const text = reply.document ? Buffer.concat(reply.document.chunks).toString() : renderReply(reply, paintFor({}));
    return { reply, text, exitCode: exitCodeOf(reply) };
  }

  async function json(argv: readonly string[], extras?: Extras) {
    return JSON.parse((await ask([...argv, '--json'], extras)).text);
  }

  return { ask, json, dispatcher, services, close: () => services.close() };
}

export const CHAT_CALLER = { platform: 'slack', userId: 'U1', channelId: 'C1', role: 'trusted' } as const;
export const STRANGER = { ...CHAT_CALLER, role: 'untrusted', remedy: 'You are an outsider.' } as const;

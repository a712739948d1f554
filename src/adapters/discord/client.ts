import type { EventEmitter } from 'node:events';
import {
  Client,
  GatewayDispatchEvents,
  type GatewayDispatchPayload,
  GatewayIntentBits,
  type IShardingStrategy,
  Options,
  Partials,
} from 'discord.js';
import type { Services } from '../../core/services.js';
import { restOptions } from './rest.js';

export const BASIC_INTENTS =
  GatewayIntentBits.Guilds | GatewayIntentBits.GuildMessages | GatewayIntentBits.DirectMessages;

/** The SDK opens no socket of its own: `Gateway` does. */
const NO_SHARDS: IShardingStrategy = {
  spawn: () => {},
  connect: () => {},
  destroy: () => {},
  send: () => {},
  fetchStatus: () => Promise.reject(new Error('There are no shards.')),
};

export interface LoggedInClient {
  readonly client: Client;
  readonly token: string;
  readonly gatewayUrl: string;
  /** Gives the SDK an event from the gateway, which it turns into its own events and keeps its caches by. */
  handle(event: GatewayDispatchPayload): void;
}

/** Checks the token, and asks Discord where its gateway is. A client whose login fails leaves nothing running. */
export async function logIn(services: Services): Promise<LoggedInClient> {
  let shardEvents: EventEmitter | undefined;
  const others = { maxSize: 200, keepOverLimit: ({ id }: { id: string }): boolean => id === client.user?.id };
  const client: Client = new Client({
    intents: BASIC_INTENTS,
    // Without it, direct messages are dropped.
    partials: [Partials.Channel],
    allowedMentions: { parse: [] },
    rest: restOptions(services),
    makeCache: Options.cacheWithLimits({ MessageManager: 5, UserManager: others, GuildMemberManager: others }),
    sweepers: { ...Options.DefaultSweeperSettings, messages: { interval: 60, lifetime: 60 } },
    ws: {
      buildStrategy(manager): IShardingStrategy {
        shardEvents = manager as unknown as EventEmitter;
        return NO_SHARDS;
      },
    },
  });
  const token = await client.login(services.settings.DISCORD_TOKEN);
  return {
    client,
    token,
    gatewayUrl: client.ws.gateway?.replace(/\/$/, '') ?? '',
    handle(event): void {
      if (event.t === GatewayDispatchEvents.Ready) shardEvents?.emit('ready', { data: event.d, shardId: 0 });
      shardEvents?.emit('dispatch', { data: event, shardId: 0 });
    },
  };
}

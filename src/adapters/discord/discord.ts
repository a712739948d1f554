import {
  Client,
  DiscordjsErrorCodes,
  Events,
  GatewayCloseCodes,
  GatewayIntentBits,
  Options,
  Partials,
  Routes,
} from 'discord.js';
import { type Command, loadCommands } from '../../core/bot/command.js';
import { NetdeskError } from '../../core/errors.js';
import { type ChatAdapter, retryWithBackoff, whenAborted } from '../chat/adapter.js';
import type { ChatResponder } from '../chat/responder.js';
import { DiscordListeners } from './listeners.js';
import { explainDiscordError, HOW_TO_ENABLE_CONTENT, restOptions } from './rest.js';
import { definitionsOf } from './slash-commands.js';

const INTENTS = [GatewayIntentBits.Guilds, GatewayIntentBits.GuildMessages, GatewayIntentBits.DirectMessages];

export class Discord implements ChatAdapter {
  private client: Client | undefined;
  private readsContent = true;

  constructor(private readonly responder: ChatResponder) {}

  async run(stopping: AbortSignal): Promise<void> {
    const commands = await loadCommands(this.responder.dispatcher.catalog);
    const onFailure = (error: unknown): void => {
      if (error instanceof NetdeskError) throw error;
      this.report(false, explainDiscordError(error));
    };
    while (!stopping.aborted) {
      const closeCode = await retryWithBackoff(() => this.session(commands, stopping), onFailure, stopping);
      if (closeCode !== undefined) await this.afterClose(closeCode);
    }
  }

  async close(): Promise<void> {
    await this.client?.destroy();
  }

  /** One client's life. The SDK reconnects by itself, so this ends only with a close code that forbids that. */
  private async session(commands: readonly Command[], stopping: AbortSignal): Promise<number | undefined> {
    const client = this.createClient();
    this.client = client;
    new DiscordListeners(client, this.responder, commands).register(stopping);
    client.once(Events.ClientReady, ({ application }) => void this.publish(client, application.id, commands, stopping));
    const closed = new Promise<number>((resolve) => client.once(Events.ShardDisconnect, ({ code }) => resolve(code)));
    const loggedIn = client.login(this.responder.services.settings.DISCORD_TOKEN).then(
      () => closed,
      (error) => {
        if (error?.code === DiscordjsErrorCodes.TokenInvalid) return GatewayCloseCodes.AuthenticationFailed;
        throw error;
      },
    );
    return Promise.race([closed, loggedIn, whenAborted(stopping).then(() => undefined)]);
  }

  private async afterClose(code: number): Promise<void> {
    await this.close();
    if (code === GatewayCloseCodes.AuthenticationFailed)
      throw new NetdeskError('settings', 'Discord refuses DISCORD_TOKEN.');
    if (code !== GatewayCloseCodes.DisallowedIntents || !this.readsContent) {
      throw new NetdeskError('failed', `Discord closed the connection for good (${GatewayCloseCodes[code] ?? code}).`);
    }
    this.readsContent = false;
    const { settings, events } = this.responder.services;
    const lost = `${settings.DISCORD_PREFIX} commands, watched channels and messages replied to`;
    events.emit(
      'warning',
      `Discord hides message content, so ${lost} do not work; the rest does. ${HOW_TO_ENABLE_CONTENT}`,
    );
  }

  private createClient(): Client {
    const { settings, events } = this.responder.services;
    const others = { maxSize: 200, keepOverLimit: ({ id }: { id: string }): boolean => id === client.user?.id };
    const client: Client = new Client({
      intents: this.readsContent ? [...INTENTS, GatewayIntentBits.MessageContent] : INTENTS,
      // Without it, direct messages are dropped.
      partials: [Partials.Channel],
      allowedMentions: { parse: [] },
      rest: restOptions(settings),
      makeCache: Options.cacheWithLimits({ MessageManager: 5, UserManager: others, GuildMemberManager: others }),
      sweepers: { ...Options.DefaultSweeperSettings, messages: { interval: 60, lifetime: 60 } },
    });
    client.on(Events.ShardReady, () => this.report(true));
    client.on(Events.ShardResume, () => this.report(true));
    client.on(Events.ShardReconnecting, () => this.report(false, 'the socket closed'));
    client.on(Events.Error, (error) => events.emit('fault', { during: 'a Discord event', error }));
    return client;
  }

  private async publish(
    client: Client,
    applicationId: string,
    commands: readonly Command[],
    stopping: AbortSignal,
  ): Promise<void> {
    const put = (): Promise<unknown> =>
      client.rest.put(Routes.applicationCommands(applicationId), { body: definitionsOf(commands) });
    const warn = (error: unknown): void => {
      this.responder.services.events.emit(
        'warning',
        `The slash commands could not be registered: ${explainDiscordError(error)}.`,
      );
      if (!client.token) throw error;
    };
    // It rejects only once this client has ended.
    await retryWithBackoff(put, warn, stopping).catch(() => {});
  }

  private report(up: boolean, problem?: string): void {
    this.responder.services.events.emit('connection', { to: 'discord', up, problem });
  }
}

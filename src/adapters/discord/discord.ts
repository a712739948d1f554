import {
  type Client,
  DiscordjsErrorCodes,
  Events,
  GatewayCloseCodes,
  GatewayDispatchEvents,
  GatewayIntentBits,
  Routes,
} from 'discord.js';
import { type Command, loadCommands } from '../../core/bot/command.js';
import { NetdeskError } from '../../core/errors.js';
import { proxyRouterOf } from '../../core/proxy.js';
import { type ChatAdapter, retryWithBackoff, whenAborted } from '../chat/adapter.js';
import type { ChatResponder } from '../chat/responder.js';
import { BASIC_INTENTS, type LoggedInClient, logIn } from './client.js';
import { ContentReader } from './content.js';
import { Gateway } from './gateway.js';
import { InteractionListener } from './interactions.js';
import { MessageListener } from './messages.js';
import { DiscordPoster } from './poster.js';
import { explainDiscordError, HOW_TO_ENABLE_CONTENT } from './rest.js';
import { definitionsOf } from './slash-commands.js';

const TOKEN_REFUSED = 'Discord refuses DISCORD_TOKEN.';

/** One client serves the whole life of the process, through every reconnection. */
export class Discord implements ChatAdapter {
  readonly poster: DiscordPoster;
  private readonly closing = new AbortController();
  private client: Client | undefined;

  constructor(private readonly responder: ChatResponder) {
    this.poster = new DiscordPoster(responder.services.settings, () => this.client?.rest);
  }

  async run(stopping: AbortSignal): Promise<void> {
    const { services, dispatcher } = this.responder;
    const commands = await loadCommands(dispatcher.catalog);
    const onFailure = (error: unknown): void => this.onLoginFailure(error);
    const loggedIn = await retryWithBackoff(() => logIn(services), onFailure, stopping);
    const content = new ContentReader(services);
    this.client = loggedIn.client;
    this.listen(loggedIn.client, content, commands, stopping);
    await Promise.race([this.stayConnected(loggedIn, content), whenAborted(stopping)]);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.client?.destroy();
  }

  private async stayConnected(loggedIn: LoggedInClient, content: ContentReader): Promise<never> {
    const runWith = (intents: number): Promise<number> => this.gatewayFor(loggedIn, intents).run(this.closing.signal);
    let closeCode = await runWith(BASIC_INTENTS | GatewayIntentBits.MessageContent);
    if (closeCode === GatewayCloseCodes.DisallowedIntents) {
      content.hasContentIntent = false;
      const prefix = this.responder.services.settings.DISCORD_PREFIX;
      const lost = `${prefix} commands, watched channels and messages replied to`;
      this.warn(`Discord hides message content, so ${lost} do not work; the rest does. ${HOW_TO_ENABLE_CONTENT}`);
      closeCode = await runWith(BASIC_INTENTS);
    }
    if (closeCode === GatewayCloseCodes.AuthenticationFailed) throw new NetdeskError('settings', TOKEN_REFUSED);
    throw new NetdeskError('failed', `Discord forbids a new connection (${GatewayCloseCodes[closeCode]}).`);
  }

  /** Throws if another try cannot help. */
  private onLoginFailure(error: unknown): void {
    if (error instanceof NetdeskError) throw error;
    if ((error as { code?: unknown }).code === DiscordjsErrorCodes.TokenInvalid)
      throw new NetdeskError('settings', TOKEN_REFUSED);
    this.report(false, explainDiscordError(error));
  }

  private listen(client: Client, content: ContentReader, commands: readonly Command[], stopping: AbortSignal): void {
    const messages = new MessageListener(this.responder, content, commands);
    const interactions = new InteractionListener(this.responder, content, commands, messages);
    // Once the bot is stopping, events are left to the other replicas, which get them too.
    client.on(Events.MessageCreate, (message) => stopping.aborted || this.guard(() => messages.onMessage(message)));
    client.on(
      Events.InteractionCreate,
      (interaction) => stopping.aborted || this.guard(() => interactions.onInteraction(interaction)),
    );
    client.on(Events.ShardReady, () => this.report(true));
    client.on(Events.Error, (error) => this.reportFault(error));
    client.once(Events.ClientReady, (ready) => void this.registerCommands(ready, commands, stopping));
  }

  private gatewayFor({ token, gatewayUrl, handle }: LoggedInClient, intents: number): Gateway {
    return new Gateway({
      url: gatewayUrl,
      token,
      intents,
      dispatcher: this.responder.services.use(proxyRouterOf),
      onEvent: (event) =>
        event.t === GatewayDispatchEvents.Resumed ? this.report(true) : this.guard(() => handle(event)),
      onDisconnect: (problem) => this.report(false, problem),
    });
  }

  private async registerCommands(
    { rest, application }: Client<true>,
    commands: readonly Command[],
    stopping: AbortSignal,
  ): Promise<void> {
    const put = (): Promise<unknown> =>
      rest.put(Routes.applicationCommands(application.id), { body: definitionsOf(commands) });
    const onFailure = (error: unknown): void =>
      this.warn(`The slash commands could not be registered: ${explainDiscordError(error)}.`);
    // It rejects only when the bot is stopping.
    await retryWithBackoff(put, onFailure, stopping).catch(() => {});
  }

  /** One event that cannot be handled must not end the process. */
  private guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.reportFault(error);
    }
  }

  private reportFault(error: unknown): void {
    this.responder.services.events.emit('fault', { during: 'a Discord event', error });
  }

  private warn(message: string): void {
    this.responder.services.events.emit('warning', message);
  }

  private report(up: boolean, problem?: string): void {
    this.responder.services.events.emit('connection', { to: 'discord', up, problem });
  }
}

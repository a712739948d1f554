import { App, HTTPReceiver, type Receiver, SocketModeReceiver } from '@slack/bolt';
import { NetdeskError } from '../../core/errors.js';
import { proxyRouterOf } from '../../core/proxy.js';
import { type ChatAdapter, retryWithBackoff, whenAborted } from '../chat/adapter.js';
import type { Fetch } from '../chat/download.js';
import type { ChatResponder } from '../chat/responder.js';
import { clientOptions, EXPIRING_TOKEN_ADVICE, isExpiringToken, SILENT, slackApiOf } from './client.js';
import { explainSlackError, isTokenError, SlackRefusal, slackErrorOf } from './errors.js';
import { SlackListeners } from './listeners.js';
import { EVENTS_PATH } from './manifest.js';
import { SlackPoster } from './poster.js';
import { type Identity, SlackTrust } from './trust.js';

type Listen = (receiver: Receiver) => void;

/** Slack over Socket Mode if there is an app token, and otherwise over signed HTTP. */
export class Slack implements ChatAdapter {
  readonly routes: ChatAdapter['routes'];
  readonly poster: SlackPoster;
  /** Set once Slack has said who the bot is. */
  private trust: SlackTrust | undefined;
  private httpReceiver: HTTPReceiver | undefined;

  constructor(private readonly responder: ChatResponder) {
    this.poster = new SlackPoster(responder.services, () => this.trust);
    if (responder.services.settings.SLACK_APP_TOKEN) return;
    this.routes = {
      // Slack sends an event again after a 503, to whichever replica is ready then.
      [`POST ${EVENTS_PATH}`]: (request, response) =>
        this.httpReceiver ? this.httpReceiver.requestListener(request, response) : void response.writeHead(503).end(),
    };
  }

  async run(stopping: AbortSignal): Promise<void> {
    const { services } = this.responder;
    const { settings } = services;
    if (isExpiringToken(settings)) services.events.emit('warning', `SLACK_BOT_TOKEN expires. ${EXPIRING_TOKEN_ADVICE}`);
    const auth = await retryWithBackoff(
      () => services.use(slackApiOf).singleTry.auth.test(),
      (error) => this.onFailure(error, 'SLACK_BOT_TOKEN'),
      stopping,
    );
    const self = {
      userId: auth.user_id ?? '',
      botId: auth.bot_id ?? '',
      teamId: auth.team_id ?? '',
      enterpriseId: auth.enterprise_id,
    };
    const trust = new SlackTrust(services, self);
    this.trust = trust;
    if (auth.response_metadata?.scopes?.includes('users:read') === false) trust.noteMissingScope();
    const listen = (receiver: Receiver): void => this.listen(receiver, self, trust);
    await (settings.SLACK_APP_TOKEN
      ? this.runSocket(settings.SLACK_APP_TOKEN, listen, stopping)
      : this.runHttp(listen, stopping));
  }

  private async runHttp(listen: Listen, stopping: AbortSignal): Promise<void> {
    const signingSecret = this.responder.services.settings.SLACK_SIGNING_SECRET ?? '';
    const warn = (): void =>
      void this.responder.services.events.emit(
        'warning',
        'An HTTP request was not from Slack, or SLACK_SIGNING_SECRET is wrong.',
      );
    const receiver = new HTTPReceiver({ signingSecret, endpoints: EVENTS_PATH, logger: { ...SILENT, warn } });
    listen(receiver);
    this.httpReceiver = receiver;
    this.report(true);
    await whenAborted(stopping);
    this.httpReceiver = undefined;
  }

  private async runSocket(appToken: string, listen: Listen, stopping: AbortSignal): Promise<void> {
    const { settings } = this.responder.services;
    const router = this.responder.services.use(proxyRouterOf);
    const installerOptions = { clientOptions: clientOptions(settings, throwingRefusals(router.fetch)) };
    // With no proxy the SDK keeps its own agent, with which it can destroy a socket that has gone silent.
    const dispatcher = settings.HTTPS_PROXY || settings.HTTP_PROXY ? router : undefined;
    const receiver = new SocketModeReceiver({ appToken, dispatcher, logger: SILENT, installerOptions });
    const { client } = receiver;
    listen(receiver);
    client.on('connected', () => this.report(true));
    client.on('close', () => {
      // After a refresh, it is the old socket that closes.
      if (!client.websocket?.isActive() && !stopping.aborted) this.report(false, 'the socket closed');
    });
    const givenUp = new Promise<never>((_, giveUp) => {
      // The SDK reconnects through `start`, and a failure there would be an unhandled rejection and the end of trying.
      const connect = client.start.bind(client);
      client.start = () =>
        retryWithBackoff(connect, (error) => this.onFailure(error, 'SLACK_APP_TOKEN'), stopping).catch((error) => {
          giveUp(error);
          return { ok: false };
        });
    });
    try {
      void receiver.start();
      await Promise.race([givenUp, whenAborted(stopping)]);
    } finally {
      await receiver.stop();
    }
  }

  private listen(receiver: Receiver, self: Identity, trust: SlackTrust): void {
    const { settings, events } = this.responder.services;
    const app = new App({
      receiver,
      token: settings.SLACK_BOT_TOKEN,
      botId: self.botId,
      botUserId: self.userId,
      tokenVerificationEnabled: false,
      convoStore: false,
      logger: SILENT,
      clientOptions: clientOptions(settings, this.responder.services.use(proxyRouterOf).fetch),
    });
    app.error(async (error) => void events.emit('fault', { during: 'a Slack event', error: error.original ?? error }));
    new SlackListeners(this.responder, self, trust).register(app);
  }

  private onFailure(error: unknown, setting: string): void {
    if (isTokenError(error) || slackErrorOf(error) === 'missing_scope') {
      throw new NetdeskError('settings', `Slack refuses ${setting} (${slackErrorOf(error)}).`);
    }
    this.report(false, explainSlackError(error));
  }

  private report(up: boolean, problem?: string): void {
    this.responder.services.events.emit('connection', { to: 'slack', up, problem });
  }
}

/** For the socket client, which passes a failed request on but retries most refusals for ever, a revoked token too. */
function throwingRefusals(fetch: Fetch): Fetch {
  return async (url, init) => {
    const response = await fetch(url, init);
    const result = response.ok ? ((await response.clone().json()) as { ok: boolean; error: string }) : undefined;
    if (result?.ok === false) throw new SlackRefusal(result.error);
    return response;
  };
}

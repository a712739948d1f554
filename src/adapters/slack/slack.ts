import { App, HTTPReceiver, type Receiver, SocketModeReceiver, webApi } from '@slack/bolt';
import { NetdeskError } from '../../core/errors.js';
import { type ChatAdapter, retryWithBackoff, whenAborted } from '../chat/adapter.js';
import type { ChatResponder } from '../chat/responder.js';
import { clientOptions, explainSlackError, fetchOrThrow, isTokenError, SILENT, slackErrorOf } from './client.js';
import { type Identity, SlackListeners } from './listeners.js';
import { EVENTS_PATH } from './manifest.js';

/** Slack over Socket Mode if there is an app token, and otherwise over signed HTTP. */
export class Slack implements ChatAdapter {
  readonly routes: ChatAdapter['routes'];
  private httpReceiver: HTTPReceiver | undefined;

  constructor(private readonly responder: ChatResponder) {
    if (responder.services.settings.SLACK_APP_TOKEN) return;
    this.routes = {
      // Slack sends an event again after a 503, to whichever replica is ready then.
      [`POST ${EVENTS_PATH}`]: (request, response) =>
        this.httpReceiver ? this.httpReceiver.requestListener(request, response) : void response.writeHead(503).end(),
    };
  }

  async run(stopping: AbortSignal): Promise<void> {
    const { settings } = this.responder.services;
    const client = new webApi.WebClient(settings.SLACK_BOT_TOKEN, clientOptions(settings, 0));
    const auth = await retryWithBackoff(
      () => client.auth.test(),
      (error) => this.onFailure(error, 'SLACK_BOT_TOKEN'),
      stopping,
    );
    const self = {
      userId: auth.user_id ?? '',
      botId: auth.bot_id ?? '',
      teamId: auth.team_id ?? '',
      enterpriseId: auth.enterprise_id,
    };
    await (settings.SLACK_APP_TOKEN
      ? this.runSocket(settings.SLACK_APP_TOKEN, self, stopping)
      : this.runHttp(self, stopping));
  }

  private async runHttp(self: Identity, stopping: AbortSignal): Promise<void> {
    const signingSecret = this.responder.services.settings.SLACK_SIGNING_SECRET ?? '';
    const warn = (): void =>
      void this.responder.services.events.emit(
        'warning',
        'An HTTP request was not from Slack, or SLACK_SIGNING_SECRET is wrong.',
      );
    const receiver = new HTTPReceiver({ signingSecret, endpoints: EVENTS_PATH, logger: { ...SILENT, warn } });
    this.listen(receiver, self);
    this.httpReceiver = receiver;
    this.report(true);
    await whenAborted(stopping);
    this.httpReceiver = undefined;
  }

  private async runSocket(appToken: string, self: Identity, stopping: AbortSignal): Promise<void> {
    const installerOptions = {
      clientOptions: { ...clientOptions(this.responder.services.settings, 0), fetch: fetchOrThrow },
    };
    const receiver = new SocketModeReceiver({ appToken, logger: SILENT, installerOptions });
    const { client } = receiver;
    this.listen(receiver, self);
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

  private listen(receiver: Receiver, self: Identity): void {
    const { settings, events } = this.responder.services;
    const app = new App({
      receiver,
      token: settings.SLACK_BOT_TOKEN,
      botId: self.botId,
      botUserId: self.userId,
      tokenVerificationEnabled: false,
      convoStore: false,
      logger: SILENT,
      clientOptions: clientOptions(settings),
    });
    app.error(async (error) => void events.emit('fault', { during: 'a Slack event', error: error.original ?? error }));
    new SlackListeners(app, this.responder, self).register();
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

import type {
  App,
  BlockButtonAction,
  ButtonAction,
  MessageShortcut,
  SlashCommand,
  ViewSubmitAction,
} from '@slack/bolt';
import type { Request } from '../../core/bot/request.js';
import { isRefresh } from '../chat/buttons.js';
import { pastedSources } from '../chat/mention.js';
import { readPrivacy } from '../chat/privacy.js';
import type { ChatResponder } from '../chat/responder.js';
import { BUTTON_ACTION_ID, inputMessageOf } from './action-id.js';
import { type SlackApi, slackApiOf } from './client.js';
import { MessageReader } from './content.js';
import { type ReplyTarget, SlackConversation } from './conversation.js';
import { explainSlackError } from './errors.js';
import { slackFileSource } from './files.js';
import { INSPECT_CALLBACK, SHORTCUT_COMMANDS } from './manifest.js';
import { messageSchema } from './message.js';
import { MessageEventListener } from './message-listener.js';
import {
  EMPTY_DIALOG_ERRORS,
  lacksOnlyText,
  PASTE_DIALOG_CALLBACK,
  type PendingSlashCommand,
  pasteView,
  readPasteView,
} from './paste-dialog.js';
import type { Identity, SlackTrust } from './trust.js';
import { readSlashText, tryRoute } from './typed-request.js';

/** Turns every way of talking to the bot into a request. Each listener acknowledges before it calls Slack. */
export class SlackListeners {
  private readonly api: SlackApi;
  private readonly reader: MessageReader;
  private readonly messages: MessageEventListener;

  constructor(
    private readonly responder: ChatResponder,
    self: Identity,
    private readonly trust: SlackTrust,
  ) {
    this.api = responder.services.use(slackApiOf);
    this.reader = new MessageReader(responder.services);
    this.messages = new MessageEventListener(responder, self, trust, this.reader);
  }

  register(app: App): void {
    const { responder, messages } = this;
    // Any name will do for /net, so that a workspace where it is taken can choose another.
    app.command(/./, async ({ ack, command }) => responder.track(ack().then(() => this.onSlashCommand(command))));
    app.shortcut<MessageShortcut>(
      { callback_id: INSPECT_CALLBACK, type: 'message_action' },
      async ({ ack, shortcut }) => responder.track(ack().then(() => this.onShortcut(shortcut))),
    );
    app.action<BlockButtonAction>(BUTTON_ACTION_ID, async ({ ack, action, body }) =>
      responder.track(ack().then(() => this.onClick(action, body))),
    );
    app.view<ViewSubmitAction>(PASTE_DIALOG_CALLBACK, async ({ ack, body }) => {
      const { text, files } = readPasteView(body.view);
      if (!text.trim() && files.length === 0) return ack({ response_action: 'errors', errors: EMPTY_DIALOG_ERRORS });
      responder.track(ack().then(() => this.onPaste(body)));
    });
    app.event('app_mention', async ({ event, body }) => responder.track(messages.onEvent(event, body)));
    app.event('message', async ({ event, body }) => responder.track(messages.onEvent(event, body)));
  }

  private async onSlashCommand(slash: SlashCommand): Promise<void> {
    const { catalog } = this.responder.dispatcher;
    const name = slash.command.slice(1);
    const prefix = SHORTCUT_COMMANDS.includes(name) ? `${name} ` : '';
    const { line, isPrivate: asksForPrivacy } = await readSlashText(catalog, prefix, slash.text ?? '');
    const found = await tryRoute(catalog, line);
    const isPrivate = asksForPrivacy || found?.command.privateAsSlash === true;
    const target = { channel: slash.channel_id, responseUrl: slash.response_url, isPrivate };
    if (found && lacksOnlyText(found) && (await this.openDialog(slash, found.command.name, { line, ...target })))
      return;
    await this.take({ id: slash.trigger_id, line }, { ...target, userId: slash.user_id }, slash.team_id);
  }

  private async openDialog({ trigger_id }: SlashCommand, name: string, pending: PendingSlashCommand): Promise<boolean> {
    const view = pasteView(name, pending);
    try {
      if (view) await this.api.singleTry.views.open({ trigger_id, view });
      return view !== undefined;
    } catch (error) {
      this.responder.services.events.emit('warning', `A dialog could not be opened: ${explainSlackError(error)}.`);
      return false;
    }
  }

  private onPaste({ view, user, team }: ViewSubmitAction): Promise<void> {
    const { pending, text, files } = readPasteView(view);
    const { line, ...target } = pending;
    const sources = [...pastedSources(text), ...files.map((file) => slackFileSource(file, this.responder.services))];
    return this.take({ id: view.id, line, sources }, { ...target, userId: user.id }, user.team_id ?? team?.id);
  }

  private onShortcut({ message: raw, channel, user, team, trigger_id, response_url }: MessageShortcut): Promise<void> {
    const message = messageSchema.parse(raw);
    const target: ReplyTarget = {
      channel: channel.id,
      threadTs: message.thread_ts ?? message.ts,
      userId: user.id,
      responseUrl: response_url,
      input: { ts: message.ts, part: 'whole' },
      canRereadInput: () => this.reader.canFetch(channel.id, message.ts),
    };
    const request = { id: trigger_id, line: 'inspect', sources: this.reader.sourcesOf(message) };
    return this.take(request, target, user.team_id ?? team?.id);
  }

  private async onClick(action: ButtonAction, click: BlockButtonAction): Promise<void> {
    const { user, team, message, container } = click;
    const { line, isPrivate } = readPrivacy(action.value ?? '');
    const channel = click.channel?.id ?? user.id;
    const teamId = user.team_id ?? team?.id;
    const input = inputMessageOf(action.action_id);
    // A click on a private answer comes with no message, only with its container.
    const target: ReplyTarget = {
      channel,
      threadTs: message?.thread_ts ?? container?.thread_ts,
      userId: user.id,
      isPrivate: isPrivate || container?.is_ephemeral === true,
      responseUrl: click.response_url,
      refreshedTs: isRefresh(line) ? (message?.ts ?? container?.message_ts ?? '') : undefined,
      input,
      canRereadInput: async () => input !== undefined,
    };
    const fallback: Request['fallback'] =
      input &&
      (async () => this.messages.rereadInput(channel, input, await this.trust.callerOf(user.id, channel, teamId)));
    await this.take({ id: click.trigger_id, line, fallback }, target, teamId);
  }

  /** Nobody else saw these requests being made, so a public answer says who asked. */
  private async take(
    request: Omit<Request, 'caller'> & { line: string },
    target: ReplyTarget,
    teamId?: string,
  ): Promise<void> {
    const { userId, channel } = target;
    const caller = await this.trust.callerOf(userId, channel, teamId);
    const command = (await tryRoute(this.responder.dispatcher.catalog, request.line))?.command.name;
    const conversation = new SlackConversation(this.api, { ...target, teamId, askedBy: { userId, command } });
    this.responder.take({ ...request, caller }, conversation);
  }
}

import type { App, BlockButtonAction, MessageShortcut } from '@slack/bolt';
import * as z from 'zod';
import type { Request } from '../../core/bot/request.js';
import type { Caller, Standing } from '../../core/policy/roles.js';
import { isRefresh } from '../chat/buttons.js';
import { aroundMention } from '../chat/mention.js';
import type { ChatResponder } from '../chat/responder.js';
import { Content, messageSchema } from './content.js';
import { type ReplyTarget, SlackConversation } from './conversation.js';
import { INSPECT_CALLBACK, SHORTCUT_COMMANDS } from './manifest.js';
import { unwrap } from './markup.js';
import { BUTTON_ACTION } from './render.js';

/** Who the bot is, as `auth.test` tells. */
export interface Identity {
  readonly userId: string;
  readonly botId: string;
  readonly teamId: string;
  readonly enterpriseId?: string;
}

const eventSchema = messageSchema.extend({
  type: z.string(),
  subtype: z.enum(['file_share', 'thread_broadcast']).optional(),
  bot_id: z.null().optional(),
  // Editing a message that mentions the bot sends the mention again.
  edited: z.undefined().optional(),
  user: z.string(),
  channel: z.string(),
  channel_type: z.string().optional(),
  user_team: z.string().optional(),
  team: z.string().optional(),
});

interface Envelope {
  readonly event_id: string;
  readonly team_id: string;
  readonly is_ext_shared_channel?: boolean;
}

/** Turns every way of talking to the bot into a request. Each listener acknowledges first. */
export class SlackListeners {
  private readonly content: Content;

  constructor(
    private readonly app: App,
    private readonly responder: ChatResponder,
    private readonly self: Identity,
  ) {
    this.content = new Content(app.client, responder.services.settings);
  }

  register(): void {
    // Any name will do for /net, so that a workspace where it is taken can choose another.
    this.app.command(/./, async ({ ack, command }) => {
      await ack();
      const name = command.command.slice(1);
      const line = `${SHORTCUT_COMMANDS.includes(name) ? `${name} ` : ''}${unwrap(command.text ?? '')}`;
      const caller = this.callerOf(command.user_id, command.team_id, command.channel_id);
      this.take(
        { id: command.trigger_id, caller, line },
        { channel: command.channel_id, responseUrl: command.response_url },
      );
    });
    this.app.shortcut<MessageShortcut>(
      { callback_id: INSPECT_CALLBACK, type: 'message_action' },
      async ({ ack, shortcut }) => {
        await ack();
        const message = messageSchema.parse(shortcut.message);
        const place: ReplyTarget = {
          channel: shortcut.channel.id,
          threadTs: message.thread_ts ?? message.ts,
          responseUrl: shortcut.response_url,
        };
        const caller = this.callerOf(shortcut.user.id, shortcut.user.team_id ?? shortcut.team?.id, place.channel);
        this.take(
          { id: shortcut.trigger_id, caller, line: 'inspect', sources: this.content.sourcesOf(message) },
          place,
        );
      },
    );
    this.app.action<BlockButtonAction>(new RegExp(`^${BUTTON_ACTION}:`), async ({ ack, action, body }) => {
      await ack();
      const line = action.value ?? '';
      const place: ReplyTarget = {
        channel: body.channel?.id ?? body.user.id,
        threadTs: body.message?.thread_ts,
        responseUrl: body.response_url,
        isRefresh: isRefresh(line),
      };
      this.take(
        {
          id: body.trigger_id,
          caller: this.callerOf(body.user.id, body.user.team_id ?? body.team?.id, place.channel),
          line,
        },
        place,
      );
    });
    this.app.event('app_mention', async ({ event, body }) => this.onMessage(event, body));
    this.app.event('message', async ({ event, body }) => this.onMessage(event, body));
  }

  private onMessage(raw: unknown, envelope: Envelope): void {
    // Edits, joins and other apps' messages do not fit the schema.
    const event = eventSchema.safeParse(raw).data;
    if (!event) return;
    const { channel, thread_ts: threadTs } = event;
    const mention = new RegExp(`<@${this.self.userId}(?:\\|[^>]*)?>`).exec(event.text);
    const isDirect = event.channel_type === 'im';
    const isAddressed = isDirect || event.type === 'app_mention';
    // A mention in a watched channel arrives twice, and the mention event answers it.
    if (!isAddressed && (mention || !this.responder.services.settings.NETDESK_WATCH_CHANNELS.includes(channel))) return;

    const before = event.text.slice(0, mention?.index ?? 0);
    const after = event.text.slice(before.length + (mention?.[0].length ?? 0));
    const { line, preamble } = mention
      ? aroundMention(unwrap(before), unwrap(after), this.responder.dispatcher.catalog)
      : { line: unwrap(after), preamble: [] };
    const parent = threadTs && isAddressed ? () => this.content.parentOf(channel, threadTs) : undefined;
    // In a channel shared with outsiders, the envelope's team is ours whoever wrote.
    const team = event.user_team ?? event.team ?? (envelope.is_ext_shared_channel ? undefined : envelope.team_id);
    const request: Request = {
      id: envelope.event_id,
      caller: this.callerOf(event.user, team, channel),
      line,
      mode: isAddressed ? 'addressed' : 'overheard',
      sources: [...preamble, ...this.content.attachedTo(event)],
      fallback: parent,
    };
    this.take(request, { channel, threadTs: threadTs ?? (isDirect ? undefined : event.ts) });
  }

  private callerOf(userId: string, teamId: string | undefined, channelId: string): Caller {
    const isMember = teamId !== undefined && (teamId === this.self.teamId || teamId === this.self.enterpriseId);
    const remedy = `In Slack, those are the members of the workspace that installed me (${this.self.teamId}).`;
    const standing: Standing = isMember ? { role: 'trusted' } : { role: 'untrusted', remedy };
    return { platform: 'slack', userId, channelId, ...standing };
  }

  private take(request: Request, place: ReplyTarget): void {
    this.responder.take(request, new SlackConversation(this.app.client, place));
  }
}

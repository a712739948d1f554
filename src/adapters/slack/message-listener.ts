import * as z from 'zod';
import type { Request } from '../../core/bot/request.js';
import { inputOf } from '../../core/bot/request-input.js';
import type { Caller } from '../../core/policy/roles.js';
import { storeOf } from '../../core/store/open-store.js';
import type { Source } from '../../core/work/source.js';
import type { ChatResponder } from '../chat/responder.js';
import type { InputMessage } from './action-id.js';
import { slackApiOf } from './client.js';
import type { MessageReader } from './content.js';
import { SlackConversation } from './conversation.js';
import { bodyOf, messageSchema, type ReceivedMessage } from './message.js';
import type { Identity, SlackTrust } from './trust.js';
import { mentionPattern, readAddressedMessage } from './typed-request.js';

/** Edits and joins do not fit it. */
const eventSchema = messageSchema.extend({
  type: z.string(),
  subtype: z.enum(['file_share', 'thread_broadcast', 'bot_message']).optional(),
  // Editing a message that mentions the bot sends the mention again.
  edited: z.undefined().optional(),
  user: z.string().optional(),
  workflow_id: z.string().optional(),
  channel: z.string(),
  channel_type: z.string().optional(),
  user_team: z.string().optional(),
  team: z.string().optional(),
});

type MessageEvent = z.infer<typeof eventSchema>;
type RequestContent = Pick<Request, 'line' | 'mode' | 'sources' | 'fallback'> & { readonly isPrivate?: boolean };

interface Envelope {
  readonly event_id: string;
  readonly team_id: string;
  readonly is_ext_shared_channel?: boolean;
}

const SLACK_ITSELF = ['USLACK', 'USLACKBOT'];
const WINDOW_MS = 10 * 60_000;
/** How many messages that a program posted are answered in one window, for each sender. Silence then ends any loop. */
const MAX_AUTOMATED = { inThread: 5, inChannel: 20 };

/** Turns mentions, direct messages and pastes in watched channels into requests. */
export class MessageEventListener {
  constructor(
    private readonly responder: ChatResponder,
    private readonly self: Identity,
    private readonly trust: SlackTrust,
    private readonly reader: MessageReader,
  ) {}

  async onEvent(raw: unknown, envelope: Envelope): Promise<void> {
    const received = eventSchema.safeParse(raw).data;
    const mode = received && this.modeOf(received);
    const sender = mode && (await this.senderOf(received, mode));
    if (!sender) return;
    const { channel, ts, thread_ts: threadTs } = received;
    // In a channel shared with outsiders, the envelope's team is ours whoever wrote.
    const team = received.user_team ?? received.team ?? (envelope.is_ext_shared_channel ? undefined : envelope.team_id);
    const [caller, { isPrivate: asksForPrivacy, ...content }] = await Promise.all([
      this.trust.callerOf(sender, channel, team),
      mode === 'overheard'
        ? this.overheard(received)
        : this.reader.withLatePreview(channel, received).then((message) => this.addressed(channel, message)),
    ]);
    const isDirect = received.channel_type === 'im';
    const isPrivate = asksForPrivacy && !isDirect;
    const conversation = new SlackConversation(this.responder.services.use(slackApiOf), {
      channel,
      // Nobody would find a private answer in a thread that has no public reply.
      threadTs: threadTs ?? (isDirect || isPrivate ? undefined : ts),
      userId: sender,
      teamId: team,
      isPrivate,
      input: { ts, part: mode === 'overheard' ? 'whole' : 'request' },
      canRereadInput: () => this.reader.canFetch(channel, ts),
    });
    const onAccepted = (): Promise<boolean> => this.mayAnswer(received, sender);
    this.responder.take({ id: envelope.event_id, caller, onAccepted, ...content }, conversation);
  }

  /** The text that an earlier answer was about, for one of its buttons. */
  async rereadInput(channel: string, { ts, part }: InputMessage, caller: Caller): Promise<readonly Source[]> {
    const message = await this.reader.messageAt(channel, ts, 'The message that this answer is about');
    if (part === 'whole') return this.reader.sourcesOf(message);
    return inputOf(this.responder.dispatcher.catalog, { caller, ...(await this.addressed(channel, message)) });
  }

  private modeOf({ type, text, channel, channel_type }: MessageEvent): Request['mode'] {
    if (type === 'app_mention' || channel_type === 'im') return 'addressed';
    const mentioned = mentionPattern(this.self).exec(text)?.groups?.id;
    // A plain mention in a channel also comes as `app_mention`, which answers it. The others may come only as messages.
    if (mentioned) return channel_type === 'mpim' || mentioned === this.self.botId ? 'addressed' : undefined;
    return this.responder.services.settings.NETDESK_WATCH_CHANNELS.includes(channel) ? 'overheard' : undefined;
  }

  /** The id of the person or workflow that is asking. `undefined` for a sender who gets no reply. */
  private async senderOf(event: MessageEvent, mode: Request['mode']): Promise<string | undefined> {
    const { user, bot_id: botId, workflow_id: workflowId, channel_type } = event;
    if (botId === this.self.botId || SLACK_ITSELF.includes(user ?? '')) return undefined;
    if (!botId) return event.subtype === 'bot_message' ? undefined : user;
    if (mode === 'overheard') return undefined;
    if (!user || workflowId) return channel_type === 'im' ? undefined : botId;
    // A person who posts through a user token has a bot id too, and only `users.info` tells them from an app.
    return (await this.trust.isPersonOrWorkflow(user)) ? user : undefined;
  }

  private async mayAnswer({ channel, ts, thread_ts, text, bot_id }: MessageEvent, sender: string): Promise<boolean> {
    const { services } = this.responder;
    const store = services.use(storeOf);
    // One mention can come as two events, each with its own id.
    const isMention = mentionPattern(this.self).test(text);
    if (isMention && !(await store.claim(`claim:slack:mention:${channel}:${ts}`, WINDOW_MS))) return false;
    if (!bot_id) return true;
    const limit = thread_ts ? MAX_AUTOMATED.inThread : MAX_AUTOMATED.inChannel;
    const { count } = await store.increment(`automated:slack:${sender}:${channel}:${thread_ts ?? ''}`, WINDOW_MS);
    if (count === limit + 1) {
      services.events.emit(
        'warning',
        `${sender} may be in a loop with me in ${channel}, so I ignore it there for now.`,
      );
    }
    return count <= limit;
  }

  private async addressed(channel: string, message: ReceivedMessage): Promise<RequestContent> {
    const { line, preamble, isPrivate } = await readAddressedMessage(
      this.responder.dispatcher.catalog,
      message,
      this.self,
    );
    const { ts, thread_ts: threadTs = ts } = message;
    const readFirstMessage = async (): Promise<Source[]> =>
      this.reader.sourcesOf(await this.reader.messageAt(channel, threadTs, "The thread's first message"));
    const sources = [...preamble, ...this.reader.attachedTo(message)];
    return { line, mode: 'addressed', sources, fallback: threadTs === ts ? undefined : readFirstMessage, isPrivate };
  }

  private overheard(message: ReceivedMessage): RequestContent {
    return { line: bodyOf(message), mode: 'overheard', sources: this.reader.attachedTo(message) };
  }
}

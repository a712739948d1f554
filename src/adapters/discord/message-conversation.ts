import {
  type Message,
  type MessageCreateOptions,
  type OmitPartialGroupDMChannel,
  RESTJSONErrorCodes,
} from 'discord.js';
import type { Button } from '../../core/bot/reply.js';
import { MEGABYTE } from '../../core/words.js';
import type { ChatMessage, Conversation } from '../chat/responder.js';
import { ChannelPost } from './channel-post.js';
import type { InputLink } from './input-link.js';
import { DISCORD_STYLE, renderForDiscord } from './render.js';
import { DIRECT_MESSAGES_CLOSED, explainDiscordError, hasCode } from './rest.js';

type DiscordMessage = OmitPartialGroupDMChannel<Message>;

/** Discord has two error codes for a reply by a bot that lacks Read Message History. */
const REPLY_FORBIDDEN = [RESTJSONErrorCodes.CannotReplyWithoutPermissionToReadMessageHistory, 160009];
const CANNOT_WRITE_TO_YOU =
  'I cannot send you a direct message. Allow direct messages from this server, or use the slash command with its private option.';

export abstract class DiscordConversation implements Conversation {
  readonly style = DISCORD_STYLE;
  readonly explain = explainDiscordError;
  maxAttachmentBytes = 10 * MEGABYTE;
  readonly place: Conversation['place'];

  constructor(
    guildId: string | null,
    protected readonly inputLink?: InputLink,
  ) {
    this.place = { teamId: guildId ?? undefined };
  }

  async canRereadInput(): Promise<boolean> {
    return this.inputLink !== undefined;
  }

  abstract show(message: ChatMessage): Promise<void>;
}

/** Answers a message with a reply in its channel. */
export class ReplyConversation extends DiscordConversation {
  private readonly post: ChannelPost;

  constructor(asked: DiscordMessage, inputLink?: InputLink) {
    super(asked.guildId, inputLink);
    this.post = new ChannelPost(asked.id, (options) => replyOrSend(asked, options));
  }

  show(message: ChatMessage): Promise<void> {
    return this.post.show(renderForDiscord(message, this.inputLink));
  }
}

async function replyOrSend(asked: DiscordMessage, options: MessageCreateOptions): Promise<Message> {
  try {
    return await asked.reply({ ...options, failIfNotExists: false });
  } catch (error) {
    if (!hasCode(error, ...REPLY_FORBIDDEN)) throw error;
    return asked.channel.send(options);
  }
}

/** Answers `--private` in a server by direct message, because only an interaction can have an ephemeral reply. */
export class DirectConversation extends DiscordConversation {
  readonly isPrivate = true;
  private readonly post: ChannelPost;
  private hasExplained = false;

  constructor(
    private readonly asked: DiscordMessage,
    private readonly worksThere: (button: Button) => boolean,
  ) {
    super(asked.guildId);
    this.post = new ChannelPost(asked.id, (options) => asked.author.send(options));
  }

  async show(message: ChatMessage): Promise<void> {
    try {
      await this.post.show(renderForDiscord({ ...message, buttons: message.buttons.filter(this.worksThere) }));
    } catch (error) {
      if (hasCode(error, ...DIRECT_MESSAGES_CLOSED) && !this.hasExplained) await this.explainInChannel();
      throw error;
    }
  }

  /** The answer itself never goes to the channel. */
  private explainInChannel(): Promise<void> {
    this.hasExplained = true;
    return new ReplyConversation(this.asked).show({
      title: CANNOT_WRITE_TO_YOU,
      blocks: [],
      buttons: [],
      isError: true,
    });
  }
}

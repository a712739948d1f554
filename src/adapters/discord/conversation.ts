import {
  type ButtonInteraction,
  type CommandInteraction,
  type Message as DiscordMessage,
  MessageFlags,
  type OmitPartialGroupDMChannel,
  RESTJSONErrorCodes,
} from 'discord.js';
import { MEGABYTE } from '../../core/words.js';
import type { ChatMessage, Conversation } from '../chat/responder.js';
import { DISCORD_STYLE, renderForDiscord } from './render.js';
import { explainDiscordError, hasCode } from './rest.js';

const NO_PREVIEWS = MessageFlags.SuppressEmbeds;

abstract class DiscordConversation implements Conversation {
  readonly style = DISCORD_STYLE;
  readonly explain = explainDiscordError;
  maxAttachmentBytes = 10 * MEGABYTE;
  protected posted: DiscordMessage | undefined;

  abstract show(message: ChatMessage): Promise<void>;
}

/** Answers a message with a reply in its channel. */
export class MessageConversation extends DiscordConversation {
  constructor(private readonly asked: OmitPartialGroupDMChannel<DiscordMessage>) {
    super();
  }

  async show(message: ChatMessage): Promise<void> {
    const options = { ...renderForDiscord(message), flags: NO_PREVIEWS } as const;
    // With the nonce, Discord itself drops a second replica's reply while Redis is down.
    const once = { nonce: this.asked.id, enforceNonce: true, failIfNotExists: false };
    this.posted = await (this.posted?.edit(options) ?? this.asked.reply({ ...options, ...once }));
  }
}

/** Answers a slash command, a menu entry or a click, and falls back to the channel when the token is no good. */
export class InteractionConversation extends DiscordConversation {
  private hasToken = true;

  /** With `replaces`, the answer takes the place of the message whose button was clicked. */
  constructor(
    private readonly interaction: CommandInteraction | ButtonInteraction,
    private readonly replaces = false,
  ) {
    super();
    this.maxAttachmentBytes = interaction.attachmentSizeLimit || this.maxAttachmentBytes;
  }

  /** False if another replica got there first. */
  async acknowledge(): Promise<boolean> {
    const { interaction } = this;
    try {
      await (this.replaces && interaction.isButton() ? interaction.deferUpdate() : interaction.deferReply());
      return true;
    } catch (error) {
      this.hasToken = false;
      return !hasCode(error, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);
    }
  }

  async show(message: ChatMessage): Promise<void> {
    const options = { ...renderForDiscord(message), flags: NO_PREVIEWS } as const;
    const { channel } = this.interaction;
    try {
      if (this.hasToken) return await this.showWithToken(message);
    } catch (error) {
      if (!hasCode(error, RESTJSONErrorCodes.InvalidWebhookToken, RESTJSONErrorCodes.UnknownWebhook)) throw error;
      this.hasToken = false;
    }
    if (!channel?.isSendable()) throw new Error('The interaction has neither a token nor a channel.');
    this.posted = await (this.posted?.edit(options) ??
      channel.send({ ...options, nonce: this.interaction.id, enforceNonce: true }));
  }

  private async showWithToken(message: ChatMessage): Promise<void> {
    const options = renderForDiscord(message);
    // One person's refusal must not wipe out the answer that others are reading.
    if (this.replaces && message.isError)
      await this.interaction.followUp({ ...options, flags: [NO_PREVIEWS, MessageFlags.Ephemeral] });
    else await this.interaction.editReply({ ...options, flags: NO_PREVIEWS, attachments: [] });
  }
}

import {
  type ButtonInteraction,
  type CommandInteraction,
  InteractionContextType,
  type Message,
  type MessageCreateOptions,
  MessageFlags,
  type ModalSubmitInteraction,
  PermissionFlagsBits,
  RESTJSONErrorCodes,
} from 'discord.js';
import { DIRECT_MESSAGE_NOTICE } from '../chat/later-message.js';
import type { ChatMessage } from '../chat/responder.js';
import { ChannelPost, NO_PREVIEWS } from './channel-post.js';
import type { InputLink } from './input-link.js';
import { DiscordConversation } from './message-conversation.js';
import { renderForDiscord } from './render.js';
import { hasCode } from './rest.js';

export interface AnswerOptions {
  readonly isPrivate: boolean;
  /** The answer takes the place of the message whose button was clicked. */
  readonly replaces?: boolean;
  readonly inputLink?: InputLink;
}

/** Answers a slash command, a menu entry, a click or a dialog. Without a valid token it posts as the bot. */
export class InteractionConversation extends DiscordConversation {
  readonly isPrivate: boolean;
  private readonly replaces: boolean;
  private readonly post: ChannelPost;
  private hasToken = true;
  private messageId = '@original';

  constructor(
    private readonly interaction: CommandInteraction | ButtonInteraction | ModalSubmitInteraction,
    { isPrivate, replaces = false, inputLink }: AnswerOptions,
  ) {
    super(interaction.guildId, inputLink);
    this.isPrivate = isPrivate;
    this.replaces = replaces;
    this.maxAttachmentBytes = interaction.attachmentSizeLimit || this.maxAttachmentBytes;
    this.post = new ChannelPost(interaction.id, (options) => this.sendWithoutToken(options));
  }

  /** False if another replica got there first. Whether others see the answer is fixed here. */
  async acknowledge(): Promise<boolean> {
    const { interaction } = this;
    try {
      if (this.replaces && interaction.isButton()) await interaction.deferUpdate();
      else await interaction.deferReply(this.isPrivate ? { flags: MessageFlags.Ephemeral } : {});
      return true;
    } catch (error) {
      this.hasToken = false;
      return !hasCode(error, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);
    }
  }

  /** The token answers in any channel, but only for 15 minutes. Later messages need the bot's own permissions. */
  async expectLaterMessages(): Promise<string | undefined> {
    const { user, context, guildId, channel, appPermissions, authorizingIntegrationOwners: owners } = this.interaction;
    if (this.isPrivate) return void (await user.send(renderForDiscord(DIRECT_MESSAGE_NOTICE)));
    if (!guildId)
      return context === InteractionContextType.PrivateChannel ? 'I am no member of this conversation' : undefined;
    if (owners.guildId !== guildId) return 'I am not in this server, so add me to it or ask in private';
    const { ViewChannel, SendMessages, SendMessagesInThreads } = PermissionFlagsBits;
    const [needed, name] = channel?.isThread()
      ? [SendMessagesInThreads, 'Send Messages in Threads']
      : [SendMessages, 'Send Messages'];
    return appPermissions.has([ViewChannel, needed]) ? undefined : `I need View Channel and ${name} here`;
  }

  async show(message: ChatMessage): Promise<void> {
    try {
      if (this.hasToken) return await this.showWithToken(message);
    } catch (error) {
      if (!hasCode(error, RESTJSONErrorCodes.InvalidWebhookToken, RESTJSONErrorCodes.UnknownWebhook)) throw error;
      this.hasToken = false;
    }
    // A private answer now goes to a direct message, where a click could not read the channel.
    await this.post.show(renderForDiscord(message, this.isPrivate ? undefined : this.inputLink));
  }

  private async showWithToken(message: ChatMessage): Promise<void> {
    const options = renderForDiscord(message, this.inputLink);
    const followUp = (isEphemeral: boolean): Promise<Message> =>
      this.interaction.followUp({
        ...options,
        flags: isEphemeral ? [NO_PREVIEWS, MessageFlags.Ephemeral] : NO_PREVIEWS,
      });
    // One person's refusal must not replace the answer that others are reading.
    if (this.replaces && message.isError) return void (await followUp(true));
    try {
      await this.interaction.editReply({ ...options, message: this.messageId, flags: NO_PREVIEWS, attachments: [] });
    } catch (error) {
      if (!hasCode(error, RESTJSONErrorCodes.UnknownMessage)) throw error;
      this.messageId = (await followUp(this.isPrivate)).id;
    }
  }

  private sendWithoutToken(options: MessageCreateOptions): Promise<Message> {
    const { channel, user } = this.interaction;
    return !this.isPrivate && channel?.isSendable() ? channel.send(options) : user.send(options);
  }
}

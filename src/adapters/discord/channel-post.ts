import {
  type BaseMessageOptions,
  type Message,
  type MessageCreateOptions,
  MessageFlags,
  RESTJSONErrorCodes,
} from 'discord.js';
import { hasCode } from './rest.js';

export const NO_PREVIEWS = MessageFlags.SuppressEmbeds;

/** The one message that the bot posts for an event with its own token, and then edits. */
export class ChannelPost {
  private posted: Message | undefined;
  private deletions = 0;

  constructor(
    private readonly eventId: string,
    private readonly send: (options: MessageCreateOptions) => Promise<Message>,
  ) {}

  async show(content: BaseMessageOptions): Promise<void> {
    const options = { ...content, flags: NO_PREVIEWS } as const;
    try {
      if (this.posted) return void (await this.posted.edit(options));
    } catch (error) {
      if (!hasCode(error, RESTJSONErrorCodes.UnknownMessage)) throw error;
      this.posted = undefined;
      this.deletions++;
    }
    // With the nonce, Discord drops a second replica's reply while Redis is down. A deleted message keeps its nonce.
    const nonce = this.deletions > 0 ? `${this.eventId}-${this.deletions}` : this.eventId;
    this.posted = await this.send({ ...options, nonce, enforceNonce: true });
  }
}

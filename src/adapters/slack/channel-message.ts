import { setTimeout as sleep } from 'node:timers/promises';
import type { webApi } from '@slack/bolt';
import { mayHaveSucceeded, slackErrorOf } from './errors.js';
import type { SlackMessage } from './render.js';

const MAX_POSTS = 3;
/** Time for a post that is still on its way to show in the channel. */
const SETTLE_MS = 1000;
/** Generous, because the two clocks may differ. */
const SEARCHED_SECONDS = 300;
const CANNOT_EDIT = ['message_not_found', 'cant_update_message', 'edit_window_closed'];

/** One message of the bot's, posted once through the Web API and edited after that. */
export class ChannelMessage {
  /** Set once the message exists. */
  ts: string | undefined;

  /** `channel` may be a user's id. The first post then replaces it with the id of the direct conversation. */
  constructor(
    private readonly client: webApi.WebClient,
    public channel: string,
    readonly threadTs?: string,
  ) {}

  async show(message: SlackMessage): Promise<void> {
    if (!(await this.edit(message))) await this.post(message);
  }

  /** After a failure that leaves it open whether the message was posted, this looks for it. Throws if it cannot look. */
  async hasArrived({ blocks }: SlackMessage, postedAt = Date.now()): Promise<boolean> {
    await sleep(SETTLE_MS);
    const { client, channel, threadTs: ts } = this;
    const recent = { channel, oldest: String(Math.floor(postedAt / 1000) - SEARCHED_SECONDS), limit: 200 };
    const { messages = [] } = await (ts
      ? client.conversations.replies({ ...recent, ts })
      : client.conversations.history(recent));
    this.ts = messages.find((message) => message.blocks?.[0]?.block_id === blocks[0]?.block_id)?.ts;
    return this.ts !== undefined;
  }

  /** False if there is no message to edit, as when somebody has deleted it. */
  private async edit({ text, blocks }: SlackMessage): Promise<boolean> {
    if (!this.ts) return false;
    try {
      await this.client.chat.update({ channel: this.channel, ts: this.ts, text, blocks, parse: 'none' });
      return true;
    } catch (error) {
      if (!CANNOT_EDIT.includes(slackErrorOf(error) ?? '')) throw error;
      this.ts = undefined;
      return false;
    }
  }

  private async post(message: SlackMessage, postsLeft = MAX_POSTS): Promise<void> {
    try {
      const posted = await this.client.chat.postMessage({
        channel: this.channel,
        thread_ts: this.threadTs,
        ...message,
      });
      this.ts = posted.ts;
      this.channel = posted.channel ?? this.channel;
    } catch (error) {
      if (!mayHaveSucceeded(error)) throw error;
      const hasArrived = await this.hasArrived(message).catch(() => Promise.reject(error));
      if (hasArrived) return;
      if (postsLeft === 1) throw error;
      await this.post(message, postsLeft - 1);
    }
  }
}

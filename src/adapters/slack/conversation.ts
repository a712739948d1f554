import { setTimeout as sleep } from 'node:timers/promises';
import type { webApi } from '@slack/bolt';
import { MEGABYTE } from '../../core/words.js';
import type { ChatMessage, Conversation } from '../chat/responder.js';
import { explainSlackError } from './client.js';
import { renderForSlack, SLACK_STYLE } from './render.js';

export interface ReplyTarget {
  readonly channel: string;
  readonly threadTs?: string;
  /** Posts where the bot is no member. It works five times. */
  readonly responseUrl?: string;
  /** The answer takes the place of the message whose button was clicked. */
  readonly isRefresh?: boolean;
}

const MAX_RETRY_AFTER_S = 60;

/**
 * A response URL works in any channel, but cannot be relied on to edit what it posted. So it carries only answers that
 * are final, and whatever may need an edit goes through the Web API.
 */
export class SlackConversation implements Conversation {
  readonly style = SLACK_STYLE;
  readonly maxAttachmentBytes = 50 * MEGABYTE;
  readonly explain = explainSlackError;
  private postedTs: string | undefined;

  constructor(
    private readonly client: webApi.WebClient,
    private readonly place: ReplyTarget,
  ) {}

  async show(message: ChatMessage): Promise<void> {
    const url = this.postedTs ? undefined : this.place.responseUrl;
    if (message.isProgress) return this.showProgress(message, url);
    if (url) {
      // The file goes first, so that the answer does not promise one that never comes.
      await this.upload(message);
      if (!(await this.respond(url, message, !message.isError))) await this.post(message);
    } else {
      await this.post(message);
      await this.upload(message);
    }
  }

  /** Where the bot may not post, the asker alone sees it, once. */
  private async showProgress(message: ChatMessage, url: string | undefined): Promise<void> {
    try {
      await this.post(message);
    } catch (error) {
      if (url) await this.respond(url, message, false);
      throw error;
    }
  }

  private async post(message: ChatMessage): Promise<void> {
    const { channel, threadTs } = this.place;
    const rendered = renderForSlack(message);
    if (this.postedTs) {
      const { text, blocks } = rendered;
      await this.client.chat.update({ channel, ts: this.postedTs, text, blocks, parse: 'none' });
    } else {
      this.postedTs = (await this.client.chat.postMessage({ channel, thread_ts: threadTs, ...rendered })).ts;
    }
  }

  private async upload({ attachment }: ChatMessage): Promise<void> {
    if (!attachment) return;
    const { channel, threadTs } = this.place;
    const file = { filename: attachment.name, file: attachment.data, channel_id: channel };
    await this.client.filesUploadV2(threadTs ? { ...file, thread_ts: threadTs } : file);
  }

  /** False if the URL is used up, expired or out of reach. */
  private respond(url: string, message: ChatMessage, isPublic: boolean): Promise<boolean> {
    const replaces = isPublic && this.place.isRefresh === true;
    const body = JSON.stringify({
      ...renderForSlack(message),
      response_type: isPublic ? 'in_channel' : 'ephemeral',
      replace_original: replaces,
      thread_ts: replaces ? undefined : this.place.threadTs,
    });
    return postWaitingOutLimit(url, body).catch(() => false);
  }
}

/** Bolt's `respond` hides `Retry-After` and never retries. */
async function postWaitingOutLimit(url: string, body: string, triesLeft = 3): Promise<boolean> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body, signal: AbortSignal.timeout(15_000) });
  await response.arrayBuffer();
  if (response.status !== 429 || triesLeft === 1) return response.ok;
  await sleep(1000 * Math.min(Number(response.headers.get('retry-after')) || 1, MAX_RETRY_AFTER_S));
  return postWaitingOutLimit(url, body, triesLeft - 1);
}

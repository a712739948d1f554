import { setTimeout as sleep } from 'node:timers/promises';
import type { webApi } from '@slack/bolt';
import { MEGABYTE } from '../../core/words.js';
import type { Conversation, Message } from '../chat/desk.js';
import { explain } from './client.js';
import { DIALECT, render } from './render.js';

export interface Place {
  readonly channel: string;
  readonly threadTs?: string;
  /** Posts where the bot is no member. It works five times. */
  readonly responseUrl?: string;
  /** What `replace_original` would replace: our own last response, the message to refresh, or something not ours. */
  readonly original?: 'response' | 'refreshed' | 'foreign';
}

/** Three of a response URL's five uses. The others are for the answer and for a correction after a failed upload. */
const RESPONSE_URL_PAUSES_MS = [1500, 4000, 12_000];
const MAX_RETRY_AFTER_S = 60;

export class SlackConversation implements Conversation {
  readonly dialect = DIALECT;
  readonly maxAttachmentBytes = 50 * MEGABYTE;
  readonly explain = explain;
  private postedTs: string | undefined;
  private hasResponded = false;

  constructor(
    private readonly client: webApi.WebClient,
    private readonly place: Place,
  ) {}

  progressDelayMs(showing: number): number | undefined {
    const { original } = this.place;
    return original === 'response' || original === 'refreshed'
      ? RESPONSE_URL_PAUSES_MS[showing]
      : showing === 0
        ? 1500
        : 3000;
  }

  async show(message: Message): Promise<void> {
    const { channel, threadTs, responseUrl, original } = this.place;
    // A foreign response URL cannot edit what it posted, so progress takes the Web API there.
    const usesUrl = responseUrl && !this.postedTs && !(original === 'foreign' && message.isProgress);
    if (!usesUrl || !(await this.respond(responseUrl, message))) await this.post(message);
    if (!message.attachment) return;
    const file = { filename: message.attachment.name, file: message.attachment.data, channel_id: channel };
    await this.client.filesUploadV2(threadTs ? { ...file, thread_ts: threadTs } : file);
  }

  private async post(message: Message): Promise<void> {
    const { channel, threadTs } = this.place;
    const rendered = render(message);
    if (this.postedTs)
      await this.client.chat.update({
        channel,
        ts: this.postedTs,
        text: rendered.text,
        blocks: rendered.blocks,
        parse: 'none',
      });
    else this.postedTs = (await this.client.chat.postMessage({ channel, thread_ts: threadTs, ...rendered })).ts;
  }

  /** False if the URL is used up, expired or out of reach. */
  private async respond(url: string, message: Message): Promise<boolean> {
    const { threadTs, original } = this.place;
    const replaces = original !== 'foreign' && (this.hasResponded || (original === 'refreshed' && !message.isError));
    const body = JSON.stringify({
      ...render(message),
      response_type: message.isError && !replaces ? 'ephemeral' : 'in_channel',
      replace_original: replaces,
      thread_ts: replaces ? undefined : threadTs,
    });
    const isSent = await postWaitingOutLimit(url, body).catch(() => false);
    this.hasResponded ||= isSent;
    return isSent;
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

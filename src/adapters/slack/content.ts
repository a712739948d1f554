import { setTimeout as sleep } from 'node:timers/promises';
import type { webApi } from '@slack/bolt';
import { LRUCache } from 'lru-cache';
import { NetdeskError } from '../../core/errors.js';
import type { Services } from '../../core/services.js';
import type { Source } from '../../core/work/source.js';
import { pastedSources } from '../chat/mention.js';
import { type SlackApi, slackApiOf } from './client.js';
import { explainSlackError, slackErrorOf } from './errors.js';
import { slackFileSource } from './files.js';
import {
  attachedTexts,
  bodyOf,
  lacksPreview,
  messageSchema,
  quotedFiles,
  type ReceivedMessage,
  withoutPreviewedLinks,
} from './message.js';

const PREVIEW_WAIT_MS = 1500;
const NO_PREVIEW: Source = {
  name: 'the linked message',
  open(): never {
    throw new NetdeskError(
      'input',
      'Slack attached no preview of the linked message. Forward it, or use Inspect on it.',
    );
  },
};

/** Turns Slack messages into input. It fetches messages only from the channel in which it was asked. */
export class MessageReader {
  private readonly api: SlackApi;
  private readonly readableChannels = new LRUCache<string, true>({ max: 1000, ttl: 5 * 60_000 });

  constructor(private readonly services: Services) {
    this.api = services.use(slackApiOf);
  }

  /** All that a message holds. */
  sourcesOf(message: ReceivedMessage): Source[] {
    return [...pastedSources(withoutPreviewedLinks(bodyOf(message), message)), ...this.attachedTo(message)];
  }

  /** Tables, cards, quoted messages and files. */
  attachedTo(message: ReceivedMessage): Source[] {
    // An app can write any card, so a file that its card names may be one that it has no right to read.
    const all = [...message.files, ...(message.bot_id ? [] : quotedFiles(message))];
    const files = new Map(all.map((file) => [file.id, slackFileSource(file, this.services)]));
    const texts = attachedTexts(message).flatMap(pastedSources);
    return [...texts, ...files.values(), ...(lacksPreview(message) ? [NO_PREVIEW] : [])];
  }

  /** Slack may attach a link's preview after it has sent the event. The linked message itself is never fetched. */
  async withLatePreview<Message extends ReceivedMessage>(channel: string, message: Message): Promise<Message> {
    if (!lacksPreview(message)) return message;
    await sleep(PREVIEW_WAIT_MS);
    const later = await fetchMessage(this.api.singleTry, channel, message.ts).catch(() => undefined);
    return { ...message, attachments: later?.attachments ?? message.attachments };
  }

  /** `what` names the message in an error. */
  async messageAt(channel: string, ts: string, what: string): Promise<ReceivedMessage> {
    const unreadable = (reason: string): NetdeskError =>
      new NetdeskError('input', `${what} could not be read: ${reason}.`);
    const message = await fetchMessage(this.api.client, channel, ts).catch((error) => {
      throw unreadable(explainSlackError(error));
    });
    if (!message) throw unreadable('it was deleted');
    return message;
  }

  /** A shortcut also works in channels that the bot has not joined, and there it cannot fetch the message again. */
  async canFetch(channel: string, ts: string): Promise<boolean> {
    if (this.readableChannels.has(channel)) return true;
    const message = await fetchMessage(this.api.singleTry, channel, ts).catch(() => undefined);
    if (message) this.readableChannels.set(channel, true);
    return message !== undefined;
  }
}

async function fetchMessage(
  client: webApi.WebClient,
  channel: string,
  ts: string,
): Promise<ReceivedMessage | undefined> {
  try {
    const { messages = [] } = await client.conversations.replies({ channel, ts, limit: 1 });
    const found = messages.find((message) => message.ts === ts);
    // A deleted message that has replies leaves a tombstone.
    return found && (found as { subtype?: string }).subtype !== 'tombstone' ? messageSchema.parse(found) : undefined;
  } catch (error) {
    if (slackErrorOf(error) === 'thread_not_found') return undefined;
    throw error;
  }
}

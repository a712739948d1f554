import type { webApi } from '@slack/bolt';
import * as z from 'zod';
import { NetdeskError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Source } from '../../core/work/source.js';
import { download, downloadFailed } from '../chat/download.js';
import { pastedSources } from '../chat/mention.js';
import { explainSlackError } from './client.js';
import { unwrap } from './markup.js';

const FILE_HOSTS = /^files\.(?:slack|slack-gov)\.com$/;

const words = z.string().nullish();
const textObject = z.object({ text: words }).nullish().catch(undefined);
const blocks = z.array(z.object({ text: textObject, fields: z.array(textObject).nullish() })).catch([]);

const fileSchema = z.object({
  id: z.string(),
  name: words,
  size: z.number().optional(),
  mimetype: words,
  url_private: words,
  is_external: z.boolean().optional(),
  file_access: words,
});

/** The parts of a message that are read. The SDK's types differ for each event that carries one. */
export const messageSchema = z.object({
  ts: z.string(),
  thread_ts: z.string().optional(),
  text: z.string().catch(''),
  bot_id: words,
  files: z.array(fileSchema).default([]),
  blocks,
  attachments: z
    .array(
      z.object({
        is_share: z.boolean().optional(),
        title: words,
        text: words,
        blocks,
        fields: z.array(z.object({ value: words })).nullish(),
      }),
    )
    .catch([]),
});

export type SlackMessageContent = z.infer<typeof messageSchema>;
type SlackFile = z.infer<typeof fileSchema>;

/** Reads what is in and on Slack messages. */
export class Content {
  constructor(
    private readonly client: webApi.WebClient,
    private readonly settings: Settings,
  ) {}

  /** All that a message holds. */
  sourcesOf(message: SlackMessageContent): Source[] {
    // An app's `text` is only a summary of its blocks.
    const text = (message.bot_id && textsOf(message.blocks).join('\n')) || message.text;
    return [...pastedSources(unwrap(text)), ...this.attachedTo(message)];
  }

  /** Files, a forwarded message, and an alert's cards. A link preview is not something that the person wrote. */
  attachedTo({ files, attachments, bot_id }: SlackMessageContent): Source[] {
    const cards = attachments.filter(({ is_share }) => is_share || bot_id);
    const texts = cards.flatMap((card) => [
      card.title,
      card.text,
      ...(card.fields ?? []).map(({ value }) => value),
      ...textsOf(card.blocks),
    ]);
    return [...pastedSources(unwrap(texts.filter(Boolean).join('\n'))), ...files.map((file) => this.fileSource(file))];
  }

  /** The first message of a thread, which is what a reply in it replies to. */
  async parentOf(channel: string, threadTs: string): Promise<Source[]> {
    const { messages: [parent] = [] } = await this.client.conversations
      .replies({ channel, ts: threadTs, limit: 1 })
      .catch((error) => {
        throw new NetdeskError('input', `The thread's first message could not be read: ${explainSlackError(error)}.`);
      });
    return parent ? this.sourcesOf(messageSchema.parse(parent)) : [];
  }

  private fileSource(file: SlackFile): Source {
    const name = file.name ?? 'the file';
    return { name, size: file.size, open: (signal) => this.open(name, file, signal) };
  }

  private async *open(name: string, stub: SlackFile, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const file = stub.file_access === 'check_file_info' ? await this.lookUp(name, stub) : stub;
    if (file.is_external) throw downloadFailed(name, 'it is only a link to another service');
    if (!file.url_private) throw downloadFailed(name, 'Slack no longer offers it');
    const { SLACK_API_URL: apiUrl, SLACK_BOT_TOKEN: token } = this.settings;
    const problemIn = (response: Response): string | undefined =>
      isSignInPage(response, file)
        ? 'Slack sent its sign-in page, so SLACK_BOT_TOKEN is not valid or lacks the files:read scope'
        : undefined;
    const headers = { authorization: `Bearer ${token}` };
    yield* download({ name, url: file.url_private, hosts: FILE_HOSTS, apiUrl, headers, problemIn }, signal);
  }

  private async lookUp(name: string, { id }: SlackFile): Promise<SlackFile> {
    const { file } = await this.client.files.info({ file: id }).catch((error) => {
      throw downloadFailed(name, explainSlackError(error));
    });
    return fileSchema.parse(file);
  }
}

function textsOf(list: z.infer<typeof blocks>): string[] {
  return list.flatMap(({ text, fields }) => [text, ...(fields ?? [])]).flatMap((object) => object?.text ?? []);
}

/** A refused download is a redirect, or a page of HTML with status 200. */
function isSignInPage({ status, headers }: Response, { mimetype, size }: SlackFile): boolean {
  if (status >= 300 && status < 400) return true;
  if (status !== 200 || !headers.get('content-type')?.startsWith('text/html')) return false;
  const length = headers.has('content-encoding') ? null : headers.get('content-length');
  return mimetype !== 'text/html' || (length !== null && Number(length) !== size);
}

import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { csvDocument } from '../../core/bot/output.js';
import type { Document, Reply } from '../../core/bot/reply.js';
import { paintFor, renderReply } from '../layout/plain-text.js';
import type { FittedMessage } from './fit-message.js';

export interface Attachment {
  readonly name: string;
  readonly data: Buffer;
}

/** The one file that holds all of a reply, compressed if that is what it takes. `undefined` if it is too large. */
export async function attachmentFor(
  reply: Reply,
  fitted: FittedMessage,
  maxBytes: number,
): Promise<Attachment | undefined> {
  const { name, chunks } = await wholeOf(reply, fitted);
  const data = Buffer.concat(chunks);
  if (data.length === 0) return undefined;
  if (data.length <= maxBytes) return { name, data };
  const packed = await promisify(gzip)(data);
  return packed.length <= maxBytes ? { name: `${name}.gz`, data: packed } : undefined;
}

async function wholeOf(reply: Reply, fitted: FittedMessage): Promise<Document> {
  if (reply.document) return reply.document;
  if (fitted.lacksRows) return csvDocument(reply);
  return { name: 'netdesk.txt', chunks: [Buffer.from(renderReply(reply, paintFor({})))] };
}

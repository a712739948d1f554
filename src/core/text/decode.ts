import { NetdeskError } from '../errors.js';
import { formatMegabytes } from '../words.js';
import type { EncodingDoubt } from './decode/encodings.js';
import { LineDecoder } from './decode/lines.js';
import { refuseBinary, refuseErrorPage, refuseKnownFormat, unreadable } from './decode/refusals.js';
import { markedEncodingOf, wideEncodingOf } from './decode/wide.js';

type Chunks = AsyncIterable<Buffer>;

/** How much of a file's start decides what it is. */
const HEAD_BYTES = 4096;
const REPLACEMENT_CHARACTER = Buffer.from('\ufffd');

/** What is left of the request's input limit. The files of one request share it. */
export class ByteBudget {
  private used = 0;

  constructor(private readonly maxBytes: number) {}

  spend(bytes: number): void {
    this.used += bytes;
    if (this.used <= this.maxBytes) return;
    const limit = formatMegabytes(this.maxBytes);
    throw new NetdeskError('limit', `The input is larger than the limit of ${limit} (NETDESK_MAX_INPUT_MB).`);
  }
}

export interface DecodeOptions {
  /** Line ends and spaces stay as they were written. */
  readonly keepsLayout?: boolean;
  /** Used in place of a guess. Only a byte-order mark overrides it. */
  readonly encoding?: string;
  /** Called at the end, if the text may not be what its writer meant. */
  readonly onDoubt?: (doubt: EncodingDoubt) => void;
}

/**
 * Turns a file's bytes into UTF-8 with `\n` line ends and plain spaces, and refuses what is not text.
 * Chunks that are clean already pass through uncopied. `name` is for error messages.
 */
export async function* decodeText(
  raw: AsyncIterable<Uint8Array>,
  name: string,
  budget: ByteBudget,
  { keepsLayout, encoding, onDoubt }: DecodeOptions = {},
): AsyncGenerator<Buffer> {
  const unpacked = counted(await gunzipped(asBuffers(raw), name), budget);
  const [head, bytes] = await peek(withoutLeadingZeros(unpacked, name), HEAD_BYTES);
  const lines = new LineDecoder(keepsLayout);
  let misfit: string | undefined;
  try {
    if (head.length === 0) throw unreadable(name, 'is empty');
    refuseKnownFormat(head, name);
    const known = encoding === undefined ? wideEncodingOf(head) : (markedEncodingOf(head) ?? encoding);
    const [start, text] = known ? await peek(asUtf8(bytes, known), HEAD_BYTES) : [head, bytes];
    refuseBinary(start, name);
    refuseErrorPage(start, name);
    for await (const chunk of text) {
      if (encoding !== undefined && chunk.includes(REPLACEMENT_CHARACTER)) misfit = known;
      const decoded = await lines.write(chunk);
      if (decoded.length > 0) yield decoded;
    }
    const rest = await lines.end();
    if (rest.length > 0) yield rest;
  } finally {
    const { guessed = [], hasBrokenUtf8 } = lines.legacy ?? {};
    if (hasBrokenUtf8) misfit = 'UTF-8';
    if (misfit || guessed.length > 0) onDoubt?.({ name, guessed, misfit });
    // A refusal comes before the loop that would close the source.
    await unpacked.return(undefined);
  }
}

async function* asBuffers(raw: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const chunk of raw) yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
}

/** The first `size` bytes, and the whole stream again. */
async function peek(chunks: Chunks, size: number): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  const read: Buffer[] = [];
  for (let length = 0; length < size; ) {
    const { done, value } = await iterator.next();
    if (done) break;
    read.push(value);
    length += value.length;
  }
  const first = read.length === 1 ? (read[0] as Buffer) : Buffer.concat(read);
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield first;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [first.subarray(0, size), all()];
}

async function gunzipped(chunks: Chunks, name: string): Promise<Chunks> {
  const [head, all] = await peek(chunks, 2);
  return head[0] === 0x1f && head[1] === 0x8b ? (await import('./decode/gunzip.js')).gunzip(all, name) : all;
}

async function* counted(chunks: Chunks, budget: ByteBudget): AsyncGenerator<Buffer, undefined> {
  for await (const chunk of chunks) {
    budget.spend(chunk.length);
    yield chunk;
  }
}

/** A log that was truncated while its writer had it open begins with zero bytes. A failed copy has nothing else. */
async function* withoutLeadingZeros(chunks: Chunks, name: string): AsyncGenerator<Buffer> {
  const [head, all] = await peek(chunks, 16);
  let isInZeros = head.length > 0 && head.every((byte) => byte === 0);
  for await (const chunk of all) {
    const start: number = isInZeros ? chunk.findIndex((byte) => byte !== 0) : 0;
    isInZeros = start < 0;
    if (!isInZeros) yield chunk.subarray(start);
  }
  if (isInZeros) throw unreadable(name, 'holds only zero bytes, as a failed download or copy does');
}

async function* asUtf8(chunks: Chunks, encoding: string): AsyncGenerator<Buffer> {
  const decoder = (await import('iconv-lite')).default.getDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}

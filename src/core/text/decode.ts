import { NetdeskError } from '../errors.js';
import { formatMegabytes } from '../words.js';

/** What is left of the request's input limit. The files of one request share it. */
export class Allowance {
  private used = 0;

  constructor(private readonly maxBytes: number) {}

  spend(bytes: number): void {
    this.used += bytes;
    if (this.used <= this.maxBytes) return;
    const limit = formatMegabytes(this.maxBytes);
    throw new NetdeskError('limit', `The input is larger than the limit of ${limit} (NETDESK_MAX_INPUT_MB).`);
  }
}

/** Turns a file's bytes into UTF-8 text. `name` is for error messages. */
export async function* decodeText(
  raw: AsyncIterable<Uint8Array>,
  _name: string,
  allowance: Allowance,
): AsyncGenerator<Buffer> {
  for await (const chunk of raw) {
    allowance.spend(chunk.length);
    yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  }
}

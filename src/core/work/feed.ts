import type { EncodingDoubt } from '../text/decode/encodings.js';
import { ByteBudget, decodeText } from '../text/decode.js';
import type { Source } from './source.js';

/** The next raw chunk of the current file; `null` ends that file. */
export type Pull = () => Promise<Uint8Array | null>;

/** What must be known of a request's files to decode them. Plain data, so that it can go to a worker. */
export interface Feed {
  readonly files: readonly Pick<Source, 'name' | 'encoding'>[];
  readonly maxBytes: number;
  readonly keepsLayout?: boolean;
}

/** Decodes the files that `pull` yields one after another into one text. */
export async function* decodeFeed(
  pull: Pull,
  { files, maxBytes, keepsLayout }: Feed,
  onDoubt: (doubt: EncodingDoubt) => void,
): AsyncGenerator<Buffer> {
  const budget = new ByteBudget(maxBytes);
  let endsLine = true;
  for (const { name, encoding } of files) {
    if (!endsLine) yield Buffer.from('\n');
    endsLine = true;
    for await (const chunk of decodeText(oneFile(pull), name, budget, { keepsLayout, encoding, onDoubt })) {
      if (chunk.length > 0) endsLine = chunk.at(-1) === 0x0a;
      yield chunk;
    }
  }
}

async function* oneFile(pull: Pull): AsyncGenerator<Uint8Array> {
  for (let chunk = await pull(); chunk; chunk = await pull()) yield chunk;
}

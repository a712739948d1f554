import { ByteBudget, decodeText } from '../text/decode.js';

/** The next raw chunk of the current file; `null` ends that file. */
export type Pull = () => Promise<Uint8Array | null>;

/** Decodes the files that `pull` yields one after another into one text. */
export async function* decodeFeed(
  pull: Pull,
  names: readonly string[],
  maxBytes: number,
  keepsLayout = false,
): AsyncGenerator<Buffer> {
  const allowance = new ByteBudget(maxBytes);
  let endsLine = true;
  for (const name of names) {
    if (!endsLine) yield Buffer.from('\n');
    endsLine = true;
    for await (const chunk of decodeText(oneFile(pull), name, allowance, keepsLayout)) {
      if (chunk.length > 0) endsLine = chunk.at(-1) === 0x0a;
      yield chunk;
    }
  }
}

async function* oneFile(pull: Pull): AsyncGenerator<Uint8Array> {
  for (let chunk = await pull(); chunk; chunk = await pull()) yield chunk;
}

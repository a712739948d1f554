import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { unreadable } from './refusals.js';

/** Unpacks no faster than it is read, so a small file that holds gigabytes costs nothing before it is refused. */
export async function* gunzip(packed: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const source = Readable.from(packed, { objectMode: false });
  try {
    // An error on either side also ends the iteration, which is where it is handled.
    yield* pipeline(source, createGunzip({ chunkSize: 256 * 1024 }), () => {});
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw unreadable(name, 'is a gzip file that ends early, as a failed download does');
    throw code?.startsWith('Z_') ? unreadable(name, 'is a damaged gzip file') : error;
  }
}

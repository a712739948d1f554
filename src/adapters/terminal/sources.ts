import { createReadStream, fstatSync, type Stats, statSync } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { getSystemErrorMap } from 'node:util';
import { messageOf, NetdeskError } from '../../core/errors.js';
import { quote } from '../../core/words.js';
import type { Source } from '../../core/work/source.js';

const CHUNK_BYTES = 256 * 1024;

export function fileSource(path: string): Source {
  if (path === '-') return standardInput();
  try {
    return streamSource(path, statSync(path), () => createReadStream(path, { highWaterMark: CHUNK_BYTES }));
  } catch (error) {
    throw unreadable(path, error);
  }
}

export function standardInput(): Source {
  const stats = fstatSync(0);
  const open = (): Readable =>
    stats.isFile() ? createReadStream('', { fd: 0, highWaterMark: CHUNK_BYTES }) : process.stdin;
  return streamSource('standard input', stats, open);
}

function streamSource(name: string, stats: Stats, open: () => Readable): Source {
  return {
    name,
    size: stats.isFile() ? stats.size : undefined,
    async *open(signal: AbortSignal): AsyncGenerator<Uint8Array> {
      try {
        yield* addAbortSignal(signal, open());
      } catch (error) {
        throw signal.aborted ? signal.reason : unreadable(name, error);
      }
    },
  };
}

function unreadable(name: string, error: unknown): NetdeskError {
  const { code, errno = 0 } = error as NodeJS.ErrnoException;
  const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? messageOf(error));
  return new NetdeskError('input', `${quote(name)} cannot be read: ${reason}.`);
}

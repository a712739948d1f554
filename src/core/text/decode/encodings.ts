import { NetdeskError } from '../../errors.js';
import { listOf, quote } from '../../words.js';
import { subjectOf } from './refusals.js';

/** Why a file's text may not be what its writer meant. Plain data, so that it can leave a worker. */
export interface EncodingDoubt {
  readonly name: string;
  /** The legacy code pages that were guessed for lines that are not UTF-8. */
  readonly guessed: readonly string[];
  /** An encoding in which some of the bytes mean nothing. */
  readonly misfit?: string;
}

/** iconv-lite also knows these, but they are no character sets. */
const TRANSFER_ENCODING = /^(?:base64|hex|_\w+)$/i;

export async function requireEncoding(name: string): Promise<void> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(name) && !TRANSFER_ENCODING.test(name)) return;
  throw new NetdeskError(
    'usage',
    `There is no encoding ${quote(name)}. Some names are utf-8, utf-16le, windows-1252, cp850, gbk, cp949 and shift_jis.`,
  );
}

export function describeDoubt({ name, guessed, misfit }: EncodingDoubt): string {
  const findings = [
    ...(guessed.length > 0 ? [`is not UTF-8 and was read as ${listOf(guessed)}, which is a guess`] : []),
    ...(misfit ? [`has bytes that are not valid ${misfit}, shown as \ufffd`] : []),
  ];
  return `${subjectOf(name)} ${findings.join('. It also ')}. If letters look wrong, name the code page with --encoding.`;
}

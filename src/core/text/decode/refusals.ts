import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';

const UNPACK = 'Unpack it first: only gzip is read as it is';
const COPY = 'Paste the text itself';

/** The start of a file, read as Latin-1; what it is; what to do about it. */
const FORMATS: readonly (readonly [signature: RegExp, what: string, advice?: string])[] = [
  [/^\x89PNG/, 'a PNG picture', COPY],
  [/^\xff\xd8\xff/, 'a JPEG picture', COPY],
  [/^GIF8[79]a/, 'a GIF picture', COPY],
  [/^RIFF.{4}WEBP/s, 'a WebP picture', COPY],
  [/^(?:BM.{4}\0{4}|II\*\0|MM\0\*|\0.{3}ftyp(?:hei|mif|avif))/s, 'a picture', COPY],
  [/^\0.{3}ftyp/s, 'a video'],
  [/^%PDF-/, 'a PDF document', COPY],
  [/^PK\p{Cc}{2}.*(?:\[Content_Types\]|mimetype|xl\/)/su, 'an office document', 'Save it as CSV or plain text'],
  [/^\xd0\xcf.\xe0\xa1\xb1/s, 'an office document', 'Save it as CSV or plain text'],
  [/^PK\p{Cc}{2}/u, 'a ZIP archive', UNPACK],
  [/^.{257}ustar(?:\0| {2}\0)/s, 'a tar archive', UNPACK],
  [/^BZh\d1AY&SY/, 'a bzip2 archive', UNPACK],
  [/^\xfd7zXZ/, 'an xz archive', UNPACK],
  [/^\(\xb5\/\xfd/, 'a zstd archive', UNPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^\p{Cc}\x8b/u, 'a gzip file inside a gzip file', 'Unpack it once first'],
  [
    /^(?:[\xd4M][\xc3<]\xb2\xa1|\xa1\xb2[\xc3<][\xd4M]|\n\r\r\n.{4}M<\+)/s,
    'a packet capture',
    'Send the output of tcpdump -nr',
  ],
  [/^ElfFile\0/, 'a Windows event log', 'Save it as text or CSV from Event Viewer'],
  [/^LPKSHHRH/, 'a systemd journal', 'Send the output of journalctl --file'],
  [/^SQLite format 3\0/, 'an SQLite database'],
  [/^(?:\x7fELF|MZ.\0)/s, 'a program'],
];

// 404 Not Found
const STATUS_TITLE = /^(?:HTTP )?(?:Error )?[45]\d\d\b|^Error$/i;
// Sign in to your account
const FAILURE_TITLE =
  /^(?:(?:page |file )?not found|forbidden|unauthorized|access denied|(?:sign|log) ?in\b|just a moment)/i;

// the message, standard input
const PHRASE = /^(?:the|standard) [a-z ]+$/;
// the paste, status.html
const NAME_OF_MEANT_PAGE = /^the (?:message|line|paste)$|\.(?:html?|xml)$/i;
// <Error><Code>AccessDenied</Code>
const STORAGE_ERROR = /^(?:<\?xml[^>]*>\s*)?<Error>\s*<Code>(?<code>\w+)</;
// 404: Not Found
const BARE_STATUS = /^(?:[45]\d\d:? )?(?:Not Found|Forbidden|Unauthorized|Bad Gateway)\s*$/i;
// <!DOCTYPE html>
const HTML_START = /^<(?:!doctype html|html)/i;
// <title>Sign in</title>
const TITLE = /<title>(?<title>[^<]*)</i;

/** A source's name at the start of a sentence. What is no phrase is a file's name. */
export function subjectOf(name: string): string {
  return PHRASE.test(name) ? name.replace(/^./, (first) => first.toUpperCase()) : quote(name);
}

export function unreadable(name: string, problem: string): NetdeskError {
  return new NetdeskError('input', `${subjectOf(name)} ${problem}.`);
}

export function refuseKnownFormat(head: Buffer, name: string): void {
  const start = head.toString('latin1');
  const [, what, advice] = FORMATS.find(([signature]) => signature.test(start)) ?? [];
  if (what) throw unreadable(name, `is ${what}, not text${advice ? `. ${advice}` : ''}`);
}

/** Random bytes are a tenth control characters. A log has a few at most, apart from those that terminals use. */
export function refuseBinary(head: Buffer, name: string): void {
  let [controls, others] = [0, 0];
  for (const [at, byte] of head.entries()) {
    // A crash leaves a run of zero bytes in a log, which counts once.
    if (byte === 0 && head[at - 1] === 0) continue;
    const isTerminals = (byte >= 0x07 && byte <= 0x0f) || byte === 0x1b;
    if (byte < 0x20 && !isTerminals) controls++;
    else others++;
  }
  if (controls > 3 && controls * 20 > others && !isSeparatedByControls(head)) {
    throw unreadable(name, 'is a binary file, not text');
  }
}

/** Some logs put one control character between their fields. */
function isSeparatedByControls(head: Buffer): boolean {
  const kinds = new Set(head.filter((byte) => byte < 0x20 && byte !== 0x0a && byte !== 0x0d));
  return kinds.size === 1 && head.every((byte) => byte < 0x7f) && head.some((byte) => byte > 0x20);
}

/** What a server sends in place of a file. A page that was pasted, or saved as a page, is meant to be read. */
export function refuseErrorPage(head: Buffer, name: string): void {
  if (NAME_OF_MEANT_PAGE.test(name)) return;
  const what = describeErrorPage(head.toString().trimStart());
  if (what) throw unreadable(name, `is ${what}, so its download probably failed`);
}

function describeErrorPage(start: string): string | undefined {
  if (start.startsWith('version https://git-lfs.github.com/spec/')) return 'a Git LFS pointer, not the file itself';
  const code = STORAGE_ERROR.exec(start)?.groups?.code;
  if (code) return `a storage service's error (${code})`;
  if (BARE_STATUS.test(start)) {
    return `only a web server's error (${quote(start.trim())})`;
  }
  const title = HTML_START.test(start) && TITLE.exec(start)?.groups?.title?.trim();
  return title && (STATUS_TITLE.test(title) || FAILURE_TITLE.test(title))
    ? `an HTML error or sign-in page (${quote(title)})`
    : undefined;
}

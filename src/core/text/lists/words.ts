import { joinMasks } from '../../address/join-masks.js';

// 10.8.0.0/16, and slips such as 10.8.0.300, 10.8.O.0, 10.8.*.* and 10.8.0/24
const IPV4_LIKE =
  /^(?:\d\w{0,3}(?:\.{1,2}[\w*]{1,4}){3,}\.?(?![\w.])|\d+(?:\.\w*){1,3}\/|[a-z]\d{1,2}(?:\.\d+){3}(?![\w.]))/i;
// ~10.8.0.0/24~, .10.8.0.0, and Terraform's 10.8.${index}.0, whose value cannot be known
const IPV4_WITH_SIGN = /^[~.?$@^]+\d+(?:\.\d+){3}|^(?:\d{1,3}\.){1,3}\$/;
// 10.8.0, which may also be a version
const THREE_NUMBERS = /^\d{1,3}\.\d{1,3}\.\d{1,3}\.?$/;
// 2001:db8::/32, and slips such as 2001:db8:1/48 and 2001:dg8::1
const IPV6_LIKE =
  /^(?:(?:(?:\d\w{0,4}|[\da-f]{1,4})(?::\w{1,5})*)?::(?![g-z])|[\da-f]{3,4}(?::\w{1,5}){3}|[\da-f]{4}(?::\w{1,4})+\/\d)/i;
// 64:ff9b:0:0:0:0:0:0, but not a Fibre Channel name such as 20:00:00:25:b5:00:00:0f
const IPV6_IN_FULL = /^(?!(?:\w\w:){7})(?:[\da-f]{1,4}:){6}(?:[\da-f]{1,4}:|\d+\.)/i;
// What stands around values in lists, configurations and code.
const SEPARATORS = /[\s,，、;|"'“”‘’`=[\]{}()<>]+/;
// The colon of "cidr:10.0.0.0/8" and of SPF's "ip4:10.0.0.0/8"
const LABEL_COLON = /^(?<label>[^:]+(?=:\d+\.\d+\.[^:]*$)|[\w-]{0,60}[g-z][\w-]{0,60}):(?=\d)/i;
// Bold or italic type, as in *10.0.0.0/8*, and the end of a sentence, as in "10.0.0.0/8."
const MARKED_VALUE = /^(?<mark>\*\*?|_)(?<marked>\d[\da-f.:/-]+)\k<mark>$|^(?<last>[\da-f.:]+\/\d+)[.:!?]$/i;
// A copy from a web page or a spreadsheet may hold these.
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
// A bullet, a rule or a list's number: -, *, ---, 1.
const DECORATION = /^(?:[-*•+:_]+|\d{1,4}\.)$/;
const LINE_COMMENT = /^\s*(?:#(?![,;\t])|;(?!\S*;)|\/\/|!(?!\S)|--\s)/;
// The comment of "10.0.0.0/8 # office", "10.0.0.0/8 ; REF1" and "10.0.0.0/8 // office"
const TRAILING_COMMENT = /(?:\s|(?<=\/\d{1,3})(?=#))(?<sign>#+|;|\/\/)(?<comment>.*)/;
// /* north */
const SHORT_BLOCK_COMMENT = /(?<![^\s,[])\/\*.{0,200}?\*\//g;

/** Whether a word is meant as an address, a subnet or a range. A broken one counts, so that it is refused. */
export function isAddressLike(word: string): boolean {
  return IPV4_LIKE.test(word) || IPV4_WITH_SIGN.test(word) || IPV6_LIKE.test(word) || IPV6_IN_FULL.test(word);
}

/** Where only an address can stand, three numbers are an address that lacks one. */
export function isShortAddress(word: string): boolean {
  return THREE_NUMBERS.test(word);
}

/** The words of a line, with each address joined to its mask. */
export function listWordsOf(text: string): string[] {
  return joinMasks(text.replace(INVISIBLE, '').replaceAll('[.]', '.'))
    .split(SEPARATORS)
    .flatMap((word) => word.replace(LABEL_COLON, '$<label> ').split(' '))
    .map((word) => word.replace(MARKED_VALUE, '$<marked>$<last>'))
    .filter((word) => word !== '' && (word === '::' || !DECORATION.test(word)));
}

export interface ListLine {
  readonly number: number;
  /** Without its comment. */
  readonly text: string;
  readonly comment?: string;
}

/** The lines that are neither blank nor a comment. `separator` is that of a sheet, whose cells may hold a `#`. */
export function* listLinesOf(text: string, separator?: string): Generator<ListLine, void> {
  let number = 0;
  let inBlockComment = false;
  for (const line of text.replace(SHORT_BLOCK_COMMENT, '').split('\n')) {
    number++;
    if (inBlockComment || line.trimStart().startsWith('/*')) inBlockComment = !line.includes('*/');
    else if (line.trim() !== '' && !isCommentLine(line)) yield withoutComment(line, number, separator);
  }
}

export function isCommentLine(line: string): boolean {
  return LINE_COMMENT.test(line);
}

function withoutComment(line: string, number: number, separator: string | undefined): ListLine {
  const match = TRAILING_COMMENT.exec(line);
  const { sign, comment = '' } = match?.groups ?? {};
  if (!match) return { number, text: line };
  const text = line.slice(0, match.index);
  // In "10.0.0.0,Office #2,255.0.0.0" the row goes on, and in "10.0.0.0/9 ; 10.128.0.0/9" the sign only separates.
  const goesOn =
    (separator?.length === 1 && comment.includes(separator) && (sign === separator || text.includes(separator))) ||
    (sign === ';' && isAddressLike(comment.trim()));
  const isComment = !goesOn && listWordsOf(text).some(isAddressLike);
  return isComment ? { number, text, comment: comment.trim() } : { number, text: line };
}

import { attachMask, beginsSubnet } from '../../address/join-masks.js';
import { isAddressLike, type ListLine, listLinesOf, listWordsOf } from './words.js';

const SAMPLE_LENGTH = 16 * 1024;
// 10.0.0.0/8, alone on its line
export const ONE_VALUE = /^\d+\.\d+\.\d+\.\d+(?:\/\d+)?$/;
// remark allow the office, description = "was 10.9.0.0/24", or comment=office
const REMARK =
  /(?<![^\s{,])(?:--)?(?:remark|description|comment)(?:[ =:]+"(?<quoted>[^"]*)"|=(?<word>\S*)|:? (?<rest>.*))/;
// netmask: 255.255.0.0, prefix_length = 16, or "Subnet Mask . . . : 255.255.0.0"
const MASK_LINE =
  /^[\s"]*(?:[a-z]+[ _-]?)?(?:mask|prefix|len|length|cidr)[\s".:=]+(?<mask>255\.[\d.]+|\/?\d{1,3})[\s",;]*$/i;
// set end-ip 10.0.0.9, or end_ip_address = "10.0.0.9"
const END_LINE = /^[\s"]*(?:set )?(?:[a-z]+[_-])?(?:end|last)[\w-]*[\s":=]+(?<last>[\da-f]+[.:][\da-f.:]+)[\s",;]*$/i;
const START_WORD = /start|first|begin/i;
const LENGTH = /^\d{1,3}$/;

/** A line as words, in which each address is joined to its mask. Its remark has become its comment. */
export interface Statement extends ListLine {
  readonly words: readonly string[];
}

/** The lines of a list that has no columns. A mask, or the end of a range, may stand on the line after its address. */
export function* statementsOf(text: string): Generator<Statement, void> {
  const hasLengths = numbersAreLengths(text.slice(0, SAMPLE_LENGTH));
  let previous: Statement | undefined;
  for (const line of listLinesOf(text)) {
    const next = ONE_VALUE.test(line.text) ? { ...line, words: [line.text] } : statementOf(line, hasLengths);
    const joined = previous && joinedWith(previous, next);
    if (previous && !joined) yield previous;
    previous = joined ?? next;
  }
  if (previous) yield previous;
}

function statementOf(line: ListLine, hasLengths: boolean): Statement {
  const { quoted, word, rest } = REMARK.exec(line.text)?.groups ?? {};
  const text = line.text.replace(REMARK, '');
  const words = listWordsOf(text);
  const comment = line.comment ?? (quoted ?? word ?? rest)?.trim();
  if (!hasLengths) return { number: line.number, text, comment, words };
  const joined = words.flatMap((one, index) => {
    if (isNumberAfterAddress(words, index)) return [];
    return isNumberAfterAddress(words, index + 1) ? attachMask(one, words[index + 1] ?? '') : one;
  });
  return { number: line.number, text, comment, words: joined };
}

/** The 24 of "10.0.0.0 24" may be a count or a VLAN. It is a length if most such addresses begin a subnet of that size. */
function numbersAreLengths(sample: string): boolean {
  const answers = [...listLinesOf(sample)].flatMap(({ text }) => {
    const words = listWordsOf(text);
    return words.flatMap((word, at) =>
      isNumberAfterAddress(words, at) ? beginsSubnet(words[at - 1] ?? '', word) : [],
    );
  });
  return answers.filter(Boolean).length > answers.length / 2;
}

function isNumberAfterAddress(words: readonly string[], index: number): boolean {
  const [address = '', number = ''] = [words[index - 1], words[index]];
  // Huawei writes the wildcard of one host as 0.
  return LENGTH.test(number) && isSingleAddress(address) && (number !== '0' || beginsSubnet(address, number));
}

function joinedWith(previous: Statement, { text }: Statement): Statement | undefined {
  const mask = MASK_LINE.exec(text)?.groups?.mask;
  const last = START_WORD.test(previous.text) ? END_LINE.exec(text)?.groups?.last : undefined;
  const address = previous.words.at(-1) ?? '';
  if (!(mask ?? last) || !isSingleAddress(address)) return undefined;
  return { ...previous, words: previous.words.with(-1, mask ? attachMask(address, mask) : `${address}-${last}`) };
}

export function isSingleAddress(word: string): boolean {
  return !word.includes('/') && !word.includes('-') && isAddressLike(word);
}

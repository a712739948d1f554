import type { Placement, TableLayout } from './layout.js';
import type { TableLine } from './lines.js';
import { spanOverBoth, type WordSpan } from './words.js';

// num   pkts bytes target     prot opt in     out     source               destination
const HEADER = /^\s*(?:num +)?(?:pkts +bytes +)?target +prot +opt +(?:in +out +)?source +destination$/;
const COUNTER = /^\d+[KMGT]?$/;
const FRAGMENT_OPTION = /^(?:--|-f|!f)$/;
// tcp, 17, ipv6-icmp. A long name touches the option after it: udplite--
const PROTOCOL = /^(?<protocol>!?[a-z\d]+(?:-[a-z\d]+)*)(?<option>--|-f|!f)?$/;
/** A rule without a target leaves at least so many spaces in its place. */
const EMPTY_TARGET_WIDTH = 9;

/**
 * `iptables -L` pushes a row aside for every long chain name, and often has no digit in it, so the words are taken in
 * order. The free text after the destination gets a column without a name.
 */
export function iptablesLayout(header: TableLine | undefined): TableLayout | undefined {
  if (!header || !HEADER.test(header.text)) return undefined;
  const names = [...header.words.map(({ text }) => text), ''];
  const place = (line: TableLine): Placement => {
    const cells = line.words[0]?.text === 'Chain' ? undefined : cellsOf(line.words, names);
    return { cells: cells ?? [], fit: cells ? 'good' : 'none', wordsForFigures: 0 };
  };
  return { header: [header], names, isRuled: false, widths: [], place, placePart: () => [] };
}

function cellsOf(words: readonly WordSpan[], names: readonly string[]): (WordSpan | undefined)[] | undefined {
  const rest = [...words];
  const counters = rest.splice(0, names.indexOf('target'));
  const hasTarget = (rest[0]?.start ?? 0) - (counters.at(-1)?.end ?? 0) < EMPTY_TARGET_WIDTH;
  const target = hasTarget ? rest.shift() : undefined;
  const written = rest.shift();
  const { protocol, option: glued } = PROTOCOL.exec(written?.text ?? '')?.groups ?? {};
  if (!written || !protocol || !counters.every(({ text }) => COUNTER.test(text))) return undefined;
  const option = glued
    ? { ...written, text: glued }
    : FRAGMENT_OPTION.test(rest[0]?.text ?? '')
      ? rest.shift()
      : undefined;
  const wanted = names.length - names.indexOf('opt') - 2;
  const ends = rest.splice(0, wanted);
  // ip6tables leaves the option blank. With neither it nor its space, the line is some sentence.
  if (ends.length < wanted || (!option && (ends[0]?.start ?? 0) - written.end < 3)) return undefined;
  const details = rest.length > 0 ? rest.reduce(spanOverBoth) : undefined;
  return [...counters, target, { ...written, text: protocol }, option, ...ends, details];
}

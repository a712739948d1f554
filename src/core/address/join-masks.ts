import { tryParseBlock } from './block.js';
import { tryParseIp } from './ip.js';

const DOTTED = String.raw`\d+(?:\.\d+){3}`;
const IPV4_END = String.raw`\d\.\w{1,4}`;
const IPV6_END = String.raw`::|:[\da-f]{1,4}`;
// 10.0.0.0 (/24)
const LENGTH_IN_BRACKETS = /(?<=(?<![\d./])(?!255\.)[\d.]{7,15}) ?\((?<length>\/\d+)\)/g;
// 10.0.0.0 /24 and 10.0.0.0 / 255.0.0.0, but not "VLAN 10 / 10.0.0.0"
const SPACED_SLASH = new RegExp(
  String.raw`(?<=${IPV4_END}|${IPV6_END}) ?/ ?(?=[\d:]|[\da-f]{1,4}:|[\da-f]{8}\b)|(?<=[\da-f]) ?/ ?(?=\d{1,3}(?![\w.]))`,
  'gi',
);
// 10.0.0.1 - 10.0.0.9, 10.0.0.1 - 9 and 2001:db8::1 - 2001:db8::9, but not "VLAN 10 - 10.0.0.0"
const SPACED_DASH = new RegExp(
  [
    String.raw`(?<=${IPV4_END}|\.\d{1,3}/\d\d?) ?[-–—] ?(?=\d+\.\d)`,
    String.raw`(?<=${IPV4_END}) ?[-–—] ?(?=\d+(?:$|,| \d))`,
    String.raw`(?<=${IPV6_END}) ?[-–—] ?(?=[\da-f]{0,4}:)`,
  ].join('|'),
  'gi',
);
// range 10.0.0.1 10.0.0.9, and 10.0.0.1 to 10.0.0.9
const RANGE_IN_WORDS = new RegExp(
  `(?<=^| )range (?<first>${DOTTED}) (?!255\\.|0\\.)(?=${DOTTED}(?![^ ,;]))|^(?:from )?(?<start>${DOTTED}) to (?=${DOTTED})`,
  'gi',
);
// 10.0.0.0 255.0.0.0, 10.0.0.0,255.0.0.0, 10.0.0.0 netmask 0xff000000, and 10.0.0.0, wildcard bits 0.0.0.255
const ADDRESS_AND_NEXT = new RegExp(
  `(?<![\\w./-])(?<address>${DOTTED})` +
    `(?<between>["']?(?: ?[,;|(] ?| )(?<word>(?:subnet )?(?:net)?mask:? ?|wildcard(?: bits)? )?["']?)` +
    `(?<next>${DOTTED}|0x[\\da-f]{8})(?![\\w./-])`,
  'gi',
);
// Only a mask or a wildcard begins so: 255.255.0.0, 0.0.0.255, 0xffff0000
const MASK_START = /^(?:255\.|0\.|0x)/i;
const ALL_ZEROS = '0.0.0.0';
const ALL_ONES = '255.255.255.255';

type WordPair = Readonly<Record<'address' | 'between' | 'next', string> & { word?: string }>;

/**
 * Makes one word of each subnet or range in a line, however its mask is written: `10.0.0.0/255.0.0.0`, `a-b`.
 * Every command reads an address and its mask through this. `attach` says what the two become.
 */
export function joinMasks(line: string, attach = attachMask): string {
  const text = line
    .replace(/\s+/g, ' ')
    .replace(LENGTH_IN_BRACKETS, '$<length>')
    .replace(SPACED_SLASH, '/')
    .replace(SPACED_DASH, '-')
    .replace(RANGE_IN_WORDS, '$<first>$<start>-');
  let joined = '';
  let done = 0;
  ADDRESS_AND_NEXT.lastIndex = 0;
  for (let match = ADDRESS_AND_NEXT.exec(text); match; match = ADDRESS_AND_NEXT.exec(text)) {
    const pair = match.groups as WordPair;
    if (isMaskOf(pair, match[0].length >= text.trim().length - 2)) {
      joined += text.slice(done, match.index) + attach(pair.address, pair.next);
      done = ADDRESS_AND_NEXT.lastIndex;
    } else {
      // The second address may have a mask of its own.
      ADDRESS_AND_NEXT.lastIndex -= pair.next.length;
    }
  }
  return joined + text.slice(done);
}

function isMaskOf({ address, between, word, next }: WordPair, isWholeLine: boolean): boolean {
  if (word) return true;
  // In "192.0.2.1, 0.0.0.0, 192.0.2.9" the second value is an address.
  if (next === ALL_ZEROS || next === ALL_ONES) return between === ' ' || isWholeLine;
  if (MASK_START.test(next)) return true;
  // 240.0.0.0 is both an address and a mask. It is a mask only after the first address of such a subnet.
  return address !== next && beginsSubnet(address, next);
}

/** Whether an address has no host bits set under a mask. */
export function beginsSubnet(address: string, mask: string): boolean {
  const block = tryParseBlock(`${address}/${mask}`);
  return block !== undefined && block.first === tryParseIp(address)?.value;
}

/**
 * All zeros and all ones are each both a netmask and a wildcard. Only one reading leaves no host bits set:
 * after 0.0.0.0 they mean every address, and after any other address that one host.
 */
export function attachMask(address: string, mask: string): string {
  if (mask === ALL_ZEROS || mask === ALL_ONES) return `${address}/${address === ALL_ZEROS ? 0 : 32}`;
  return `${address}/${mask.replace(/^\//, '')}`;
}

import { after, anyOf, isAt } from '../../../sticky-patterns.js';

const CUE_WORD = [
  '(?<![a-z])(?:src|dst|source|client|device|ap|sta)?mac(?:s|addr|address|id)?',
  '(?<![a-z])(?:ether|ethernet|bssid|hw)',
  '(?:hw|ll|ch|hardware ?|physical ?|phys)addr(?:ess)?',
  'station[ _-]?id',
  'hex-string',
  'chassis[ _-]?id|link[ -]layer',
].join('|');
/** The word, then at most four more words, then any earlier items of a list. */
const CUE_BEFORE = new RegExp(
  String.raw`(?<=(?:${CUE_WORD})(?:[ _-][a-z]{1,9}){0,4}[^\w\n]{1,40}(?:[\da-f]{12}(?:, ?| and | )){0,8})`,
  'iy',
);
// 001122aabbd1 (MAC), 18:03:12:10:22:33 [ether]
const CUE_AFTER = /[ (]{1,2}(?:is (?:the|its|a) )?(?:mac|bssid)\b(?! ?[:=]| \w*\d)| \[ether\]/iy;

// 10.8.0.22    0200-1734-5096, or (10.8.0.23) at 18:03:12:10:22:33
const ADDRESS_COLUMN_BEFORE = after(/\d\.\d{1,3}\.\d{1,3}(?:\) at |[ \t|]{1,30})/);
const TABLE_COLUMNS_AFTER = anyOf(
  /[ \t].{0,60}\b(?:dynamic|static|learned|(?:X?GE|BAGG|Trk|Eth-Trunk)\d|GigabitEthernet)/, // 0200-1734-5096 10 Learned GE1/0/1
  /(?<=(?:^|\n) {0,8}[\d-]{13,14})(?: {1,12}[A-L]?\d{1,4}(?:\/\d{1,2})?){1,2} {0,60}(?:\n|$)/, // 000424-731040 10
);

/** Whether a word such as "MAC" stands near the digits. */
export function hasMacCue(text: string, start: number, end: number): boolean {
  return isAt(CUE_BEFORE, text, start) || isAt(CUE_AFTER, text, end);
}

/** Whether the digits stand where an ARP table or a switch's address table has a MAC. */
export function isInMacColumn(text: string, start: number, end: number): boolean {
  return isAt(ADDRESS_COLUMN_BEFORE, text, start) || isAt(TABLE_COLUMNS_AFTER, text, end);
}

// 397596845452 packets, RX bytes:230212740340
const COUNTER_WORD = '(?:bytes|packets|pkts|octets|frames|(?:uni|multi|broad)casts?)';
const COUNTER_BEFORE = new RegExp(String.raw`(?<=${COUNTER_WORD}(?:[ /-][a-z]{1,9}){0,3}[ \t.:=]{1,40})`, 'iy');
const COUNTER_AFTER = new RegExp(` (?:[a-z]{1,9} )?${COUNTER_WORD}`, 'iy');

/** Whether twelve decimal digits count traffic. */
export function isTrafficCounter(text: string, start: number, end: number): boolean {
  return isAt(COUNTER_AFTER, text, end) || isAt(COUNTER_BEFORE, text, start);
}

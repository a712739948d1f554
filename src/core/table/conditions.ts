import { blockAround, containsIp } from '../address/block.js';
import { unmapped } from '../address/socket-address.js';
import { NetdeskError } from '../errors.js';
import type { Json } from '../json.js';
import { quote } from '../words.js';
import { compareTimes, readCellTime } from './cell-time.js';
import { compareValues, readCellAddress, readCellNumber } from './cell-values.js';
import { cellText } from './table.js';

/** One way to read the text of a `--where`. */
export interface Condition {
  readonly field: string;
  /** `undefined` if the cell has a value of another kind, such as a word where numbers are compared. */
  holds(cell: Json | undefined): boolean | undefined;
}

type TextTest = (text: string) => boolean | undefined;
/** Below zero if the cell comes before the wanted value. `NaN` if the two cannot be compared. */
type Distance = (text: string) => number;

const OPERATOR = /^(?:[!<>]=|!~|[=<>~])/;
/** Each reading holds a copy of the value, so a text of nothing but operators must not give one for each. */
const MAX_READINGS = 10;
const ORDERS: Readonly<Record<string, (distance: number) => boolean>> = {
  '>': (distance) => distance > 0,
  '>=': (distance) => distance >= 0,
  '<': (distance) => distance < 0,
  '<=': (distance) => distance <= 0,
};

/**
 * Every reading of a `--where`, the longest field name first. A field's name may hold `<`, `>` or `~`,
 * so only the table can tell whether `Rx>Tx=5` is about `Rx` or `Rx>Tx`. No name holds `=`.
 */
export function readConditions(text: string): [Condition, ...Condition[]] {
  const readings: Condition[] = [];
  let problem: string | undefined;
  for (let at = 1; at < text.length && readings.length < MAX_READINGS; at++) {
    const operator = OPERATOR.exec(text.slice(at, at + 2))?.[0];
    if (!operator) continue;
    const [field, value] = [text.slice(0, at).trim(), text.slice(at + operator.length)];
    const holds = testFor(operator, value);
    if (holds) readings.unshift({ field, holds });
    else problem ??= `--where with ${operator} takes a number, a time or an address, not ${quote(value)}.`;
    if (operator === '=' || operator === '!=') break;
  }
  const [first, ...others] = readings;
  // In `status>=abc`, the reading with a field named `status>` is no reason to hide the problem.
  if (first && !(problem && /[<>]$/.test(first.field))) return [first, ...others];
  throw new NetdeskError(
    'usage',
    problem ??
      `--where takes field=value, also with != > >= < <= ~ or !~, not ${quote(text)}. In a shell, put it in quotes.`,
  );
}

function testFor(operator: string, value: string): Condition['holds'] | undefined {
  const order = ORDERS[operator];
  if (order) {
    const distanceTo = distanceFor(value.trim());
    if (!distanceTo) return undefined;
    return onAnyItem((text) => {
      const distance = distanceTo(text);
      return Number.isNaN(distance) ? (text === '' ? false : undefined) : order(distance);
    });
  }
  const wanted = value.toLowerCase();
  const holds = onAnyItem(operator.endsWith('~') ? (text) => text.toLowerCase().includes(wanted) : equalityTo(wanted));
  return operator.startsWith('!') ? (cell) => !holds(cell) : holds;
}

/** A list matches as a whole, or if any item does. */
function onAnyItem(test: TextTest): Condition['holds'] {
  return (cell) => {
    const whole = test(cellText(cell));
    if (whole || !Array.isArray(cell)) return whole;
    const items = cell.map((item) => test(cellText(item)));
    return items.includes(true) || (items.includes(false) ? false : whole);
  };
}

/** A subnet also equals each address inside it. */
function equalityTo(wanted: string): TextTest {
  const subnet = readCellAddress(wanted);
  if (!subnet?.isSubnet) return (text) => text.toLowerCase() === wanted;
  const block = blockAround(subnet.ip, subnet.suffix);
  return (text) => {
    const address = readCellAddress(text);
    if (!address) return false;
    if (address.isSubnet) return address.suffix === block.prefix && containsIp(block, address.ip);
    return containsIp(block, address.ip) || containsIp(block, unmapped(address.ip));
  };
}

function distanceFor(value: string): Distance | undefined {
  const [number, time, address] = [readCellNumber(value), readCellTime(value), readCellAddress(value)];
  if (number === undefined && !time && !address) return undefined;
  // Seconds since 1970 are both a number and a time.
  return (text) => {
    const cellNumber = number === undefined ? undefined : readCellNumber(text);
    if (number !== undefined && cellNumber !== undefined) return compareValues(cellNumber, number);
    const cellTime = time && readCellTime(text);
    if (time && cellTime) return compareTimes(cellTime, time);
    const ip = address && readCellAddress(text)?.ip;
    return address && ip?.version === address.ip.version ? compareValues(ip.value, address.ip.value) : Number.NaN;
  };
}

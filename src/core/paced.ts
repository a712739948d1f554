import { setImmediate } from 'node:timers/promises';

/** A few milliseconds of work on rows. */
const ITEMS_AT_ONCE = 1000;

/** A loop over a list that may be long, which lets other people's requests in as it goes. */
export async function forEachPaced<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_AT_ONCE === 0) await setImmediate();
  }
}

export async function mapPaced<T, U>(items: Iterable<T>, convert: (item: T) => U): Promise<U[]> {
  const converted: U[] = [];
  await forEachPaced(items, (item) => converted.push(convert(item)));
  return converted;
}

/** As `mapPaced`, for a function that takes a batch of items. */
export async function mapBatches<T, U>(items: readonly T[], convert: (batch: T[]) => U): Promise<U[]> {
  const converted: U[] = [];
  for (let start = 0; start < items.length; start += ITEMS_AT_ONCE) {
    if (start > 0) await setImmediate();
    converted.push(convert(items.slice(start, start + ITEMS_AT_ONCE)));
  }
  return converted;
}

/** A stable merge sort, in steps of the same size. */
export async function sortPaced<T>(items: readonly T[], compare: (a: T, b: T) => number): Promise<T[]> {
  if (items.length <= ITEMS_AT_ONCE) return items.toSorted(compare);
  const middle = items.length >> 1;
  const left = await sortPaced(items.slice(0, middle), compare);
  const right = await sortPaced(items.slice(middle), compare);
  let [leftAt, rightAt] = [0, 0];
  return mapPaced(items, () => {
    const [a, b] = [left[leftAt] as T, right[rightAt] as T];
    const takesLeft = rightAt === right.length || (leftAt < left.length && compare(a, b) <= 0);
    return (takesLeft ? left[leftAt++] : right[rightAt++]) as T;
  });
}

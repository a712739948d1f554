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

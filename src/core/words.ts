// The places of the commas in 1,048,576
const THOUSANDS_GAP = /\B(?=(?:\d{3})+$)/g;

/** Groups thousands by hand: the first use of `Intl` costs a tenth of a command's start-up. */
export function formatCount(count: number | bigint): string {
  return String(count).replace(THOUSANDS_GAP, ',');
}

/** "1 host", "1,024 hosts", "2 addresses". */
export function plural(count: number | bigint, one: string, many = one.endsWith('s') ? `${one}es` : `${one}s`): string {
  return `${formatCount(count)} ${Number(count) === 1 ? one : many}`;
}

/** "a", "a or b", "a, b or c". */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** "a, b and 3 more". */
export function listOfFirst(items: readonly string[], shown: number): string {
  const more = items.length - shown;
  return listOf(more > 0 ? [...items.slice(0, shown), `${more} more`] : items);
}

/** Cuts to `max` UTF-16 units with an ellipsis, never inside a surrogate pair. */
export function shorten(text: string, max: number): string {
  return text.length <= max ? text : `${text.slice(0, max - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A user's value inside a sentence. */
export function quote(text: string): string {
  return `"${shorten(text, 80)}"`;
}

/** "45 s", "5 min", "1 h 30 min", "2 d". */
export function formatDuration(seconds: number): string {
  const units = [
    [86_400, 'd'],
    [3600, 'h'],
    [60, 'min'],
    [1, 's'],
  ] as const;
  const whole = Math.round(seconds);
  const index = units.findIndex(([size]) => whole >= size);
  const [major, minor] = [units[index], units[index + 1]];
  if (!major) return '0 s';
  const rest = minor ? Math.floor((whole % major[0]) / minor[0]) : 0;
  return `${Math.floor(whole / major[0])} ${major[1]}${minor && rest ? ` ${rest} ${minor[1]}` : ''}`;
}

export const MEGABYTE = 1024 * 1024;

export function formatMegabytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toPrecision(3))} MB`;
}

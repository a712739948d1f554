import type { TimeStamp } from './time-stamps.js';

/** A time as a number. Only instants on the same scale can be compared. */
export interface Instant {
  readonly scale: string;
  readonly ms: number;
  /** After how long the stamps begin again, where they have no year or no date. */
  readonly periodMs?: number;
}

type Parts = Readonly<Record<string, string | undefined>>;

const DAY_MS = 86_400_000;
/** Any year without 29 February will do: that day then counts as 1 March. */
const ASSUMED_YEAR = 2001;
/** How the months begin in English, German, French, Spanish, Portuguese, Italian, Dutch and Russian. */
const MONTHS = [
  /^(?:jan|ene|gen|янв)/i,
  /^(?:f[eé][bv]|фев)/i,
  /^(?:m[aä]r|mrt|мар)/i,
  /^(?:a[pvb]r|апр)/i,
  /^(?:ma[yig]|mei|ма[йя])/i,
  /^(?:jui?n|giu|июн)/i,
  /^(?:jui?l|lug|июл)/i,
  /^(?:aug|ago|aoû|авг)/i,
  /^(?:se[pt]|сен)/i,
  /^(?:o[cktu]t|окт)/i,
  /^(?:nov|ноя)/i,
  /^(?:d[eéi][cz]|дек)/i,
];
// +01:00
const OFFSET = /(?<sign>[+-])(?<hours>\d\d):?(?<minutes>\d\d)?/;

/** Every instant that the stamp can mean: `03/04/25` has three, and `13/13/2025` has none. */
export function instantsOf({ text, shape }: TimeStamp): Instant[] {
  if (shape.name === 'uptime') return [{ scale: 'uptime', ms: Number(text) * 1000 }];
  const parts: Parts = shape.pattern.exec(text)?.groups ?? {};
  const { epoch, year, month, day, one, two, three } = parts;
  if (epoch) return [{ scale: 'date', ms: Number(epoch) * 1000 + millisecondsOfFraction(parts) }];
  const timeMs = timeOfDayMs(parts);
  if (month) return onDate(year ? 'date' : 'no year', [year, month, day], timeMs);
  if (!one) return [{ scale: 'clock', ms: timeMs, periodMs: DAY_MS }];
  return [
    ...onDate('month first', [three, one, two], timeMs),
    ...onDate('day first', [three, two, one], timeMs),
    ...(three?.length === 2 ? onDate('year first', [one, two, three], timeMs) : []),
  ];
}

function onDate(scale: string, [year, month = '', day]: (string | undefined)[], timeMs: number): Instant[] {
  const monthNumber = Number.parseInt(month, 10) || MONTHS.findIndex((name) => name.test(month)) + 1;
  if (monthNumber < 1 || monthNumber > 12 || Number(day) < 1 || Number(day) > 31) return [];
  const fullYear = year === undefined ? ASSUMED_YEAR : Number(year) + (year.length > 2 ? 0 : 2000);
  const ms = Date.UTC(fullYear, monthNumber - 1, Number(day)) + timeMs;
  return [{ scale, ms, periodMs: year === undefined ? 365 * DAY_MS : undefined }];
}

function timeOfDayMs(parts: Parts): number {
  const { hour, minute, second = 0, half, zone } = parts;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  const minutes = hours * 60 + Number(minute) - (zone ? offsetMinutes(zone) : 0);
  return (minutes * 60 + Number(second)) * 1000 + millisecondsOfFraction(parts);
}

function millisecondsOfFraction({ fraction }: Parts): number {
  return fraction ? Number(`0.${fraction}`) * 1000 : 0;
}

function offsetMinutes(zone: string): number {
  const { sign, hours = 0, minutes = 0 } = OFFSET.exec(zone)?.groups ?? {};
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

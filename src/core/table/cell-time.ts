/** A time as a cell or a condition wrote it. Logs leave out the year, the date or the zone. */
export interface WrittenTime {
  readonly year?: number;
  /** From 1. */
  readonly month?: number;
  readonly day?: number;
  /** Since midnight. */
  readonly ms: number;
  /** East of UTC. */
  readonly zoneMinutes?: number;
}

const MAX_LENGTH = 60;
const DAY_MS = 86_400_000;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
/** A leap year, so that a time without a year may be on 29 February. */
const ANY_YEAR = 2000;
/** The names that RFC 5322 defines, in hours. Other names are ambiguous. */
const ZONES = new Map(
  Object.entries({ Z: 0, UT: 0, UTC: 0, GMT: 0, EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 }),
);

// 10:15:01.120 PM +01:00, after a date that may end in "T", "_", "-" or ":"
const CLOCK = new RegExp(
  String.raw`(?:^|(?<=\d)[T_:-]|[ ,]+)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,:](?<fraction>\d{1,9}))?)?` +
    String.raw`(?: ?(?<half>[AaPp])[Mm]\b)?(?: ?(?:GMT|UTC)?(?<sign>[+-])(?<zoneHour>\d\d):?(?<zoneMinute>\d\d)?)?` +
    String.raw`(?: ?\(?(?<zone>Z|[A-Z]{2,5})\b\)?)?(?![\d:])`,
);
// Tue,
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i;
const DATES = [
  // 2025-03-04
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/,
  // 04/Mar/2025
  /^(?<day>\d\d?)[-/ ](?<month>[a-z]{3})[a-z]*(?:[-/ ](?<year>\d{4}|\d\d))?$/i,
  // Mar  4 2025
  /^(?:(?<leadingYear>\d{4})[- ])?(?<month>[a-z]{3})[a-z]*[/ -]+(?<day>\d\d?)(?:[,/ ]+(?<year>\d{4}))?$/i,
  // 04.03.2025, and 13/03/2025, whose first number can be no month
  /^(?<day>\d\d?(?=\.)|1[3-9]|[23]\d)[-/.](?<month>\d\d?)[-/.](?<year>\d{4}|\d\d)$/,
  // 03/04/2025
  /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4}|\d\d)$/,
];
// 0304 and 20250304, which are dates only before a time of day
const PACKED_DATE = /^(?<year>\d{4})?(?<month>\d\d)(?<day>\d\d)$/;
// 1741083301.5, or 1741083301500
const EPOCH = /^(?:(?<seconds>1\d{9}(?:\.\d+)?)|1\d{12})$/;

/** Reads a text that is wholly a date, a time of day, or both. */
export function readCellTime(text: string): WrittenTime | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const epoch = EPOCH.exec(text);
  if (epoch) return timeAtEpoch(Number(text) * (epoch.groups?.seconds ? 1000 : 1));
  const clock = CLOCK.exec(text);
  const date = (clock ? text.replace(clock[0], '') : text).trim().replace(WEEKDAY, '');
  const time = clock?.groups ? readClock(clock.groups) : { ms: 0 };
  if (!time || date === '') return clock ? time : undefined;
  const day = readDate(date, clock ? [...DATES, PACKED_DATE] : DATES);
  return day && { ...day, ...time };
}

/** Milliseconds since 1970. A time without a zone is taken for UTC. */
export function instantOf({ year = ANY_YEAR, month = 1, day = 1, ms, zoneMinutes = 0 }: WrittenTime): number {
  return Date.UTC(year, month - 1, day) + ms - zoneMinutes * 60_000;
}

/** Compares by what both times have. `NaN` if `wanted` has a date and `time` has none. */
export function compareTimes(time: WrittenTime, wanted: WrittenTime): number {
  const hasZones = time.zoneMinutes !== undefined && wanted.zoneMinutes !== undefined;
  const shift = hasZones ? ((wanted.zoneMinutes ?? 0) - (time.zoneMinutes ?? 0)) * 60_000 : 0;
  if (wanted.day === undefined) return ((time.ms + shift + DAY_MS) % DAY_MS) - wanted.ms;
  if (time.day === undefined) return Number.NaN;
  const year = time.year ?? wanted.year;
  const asWritten = (one: WrittenTime): number => instantOf({ ...one, year: one.year ?? year, zoneMinutes: 0 });
  return asWritten(time) + shift - asWritten(wanted);
}

function timeAtEpoch(ms: number): WrittenTime {
  const date = new Date(ms);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return { year, month, day, ms: ms % DAY_MS, zoneMinutes: 0 };
}

function readClock(groups: Record<string, string | undefined>): WrittenTime | undefined {
  const { second = 0, fraction = 0, half, sign, zoneHour, zoneMinute = 0, zone = '' } = groups;
  const [written, minute] = [Number(groups.hour), Number(groups.minute)];
  if (written > 24 || minute > 59 || Number(second) > 60) return undefined;
  const hour = half ? (written % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : written;
  const ms = ((hour * 60 + minute) * 60 + Number(`${second}.${fraction}`)) * 1000;
  if (sign) return { ms, zoneMinutes: Number(`${sign}1`) * (Number(zoneHour) * 60 + Number(zoneMinute)) };
  const zoneHours = ZONES.get(zone);
  return zoneHours === undefined ? { ms } : { ms, zoneMinutes: zoneHours * 60 };
}

function readDate(text: string, patterns: readonly RegExp[]): Omit<WrittenTime, 'ms'> | undefined {
  for (const pattern of patterns) {
    const groups = pattern.exec(text)?.groups;
    if (!groups) continue;
    const { leadingYear, year = leadingYear, month: name = '' } = groups;
    const [month, day] = [Number(name) || MONTHS.indexOf(name.toLowerCase()) + 1, Number(groups.day)];
    if (month < 1 || month > 12 || day < 1 || day > 31) return undefined;
    return { year: year === undefined ? undefined : Number(year.padStart(4, '20')), month, day };
  }
  return undefined;
}

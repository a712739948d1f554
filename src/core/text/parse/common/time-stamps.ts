/** One way to write a time. `instants.ts` reads the named groups. */
export interface StampShape {
  readonly name: string;
  readonly sample: string;
  readonly pattern: RegExp;
  /** Other numbers look the same, so the stamp needs more evidence around it. */
  readonly isWeak: boolean;
}

export interface TimeStamp {
  /** As it was written: many logs give no year or time zone. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly shape: StampShape;
}

const SECONDS = String.raw`(?<second>\d\d?)(?:[.,](?<fraction>\d{1,9}))?`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d):${SECONDS}`;
const HALF = String.raw`(?:[ \u202f]?(?<half>[AaPp][Mm])\b)?`;
const ZONE_NAME = 'UTC|GMT|[ECMP][SD]T|[CEWM]ES?T|A[ECW][SD]T|NZ[SD]T|[BIJKH]ST|MSK|SGT|HKT';
const ZONE = String.raw`(?:(?<zone>Z| ?[+-][01]\d:?[0-5]\d|[+-][01]\d)\b)?(?: (?:${ZONE_NAME})\b)?`;
const TIME = `${CLOCK}${HALF}${ZONE}`;
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? )?';
const MONTH = '(?<month>Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
/** The journal names the month in the display language. */
const ANY_MONTH = String.raw`(?<month>[A-Za-zÀ-žΑ-ώА-я]{3,5}\.?|\d\d?[月월])`;
const YEAR = String.raw`(?<year>(?:19|20)\d\d)`;
const DAY = String.raw`(?<day>[0-3]?\d)`;
const MONTH_AND_DAY = String.raw`(?<month>[01]\d)(?<day>[0-3]\d)`;

/** Of two shapes that start at the same place, the earlier wins. */
export const STAMP_SHAPES: readonly StampShape[] = [
  shape(
    'iso',
    '2025-03-04T10:15:01.120+01:00',
    String.raw`${YEAR}[-/.](?<month>\d\d?)[-/.]${DAY}(?:[T_\t:-]|,? {1,2}| - )${TIME}`,
  ),
  shape(
    'dotted clock',
    '2025-03-04-10.15.01.120000',
    String.raw`${YEAR}-(?<month>\d\d)-${DAY}[-_ T](?<hour>\d\d)[.-](?<minute>\d\d)[.-]${SECONDS}`,
  ),
  shape(
    'minutes',
    '2025-03-04 10:15',
    String.raw`${YEAR}[-/](?<month>\d\d)[-/]${DAY}[T ](?<hour>\d\d):(?<minute>\d\d)(?!:\d)${ZONE}`,
  ),
  shape('East Asian', '2025年3月4日 10:15:01', String.raw`${YEAR}[年년] ?(?<month>\d\d?)[月월] ?${DAY}[日일] ?${TIME}`),
  shape('year first', '2025 Mar  4 10:15:01', `${YEAR}[ -]${MONTH}[ -]{1,2}${DAY} ${TIME}`),
  shape('day first', '04/Mar/2025:10:15:01 +0100', `${WEEKDAY}${DAY}[-/ ]${MONTH}[-/ ]${YEAR}(?::|,? )${TIME}`),
  shape('ctime', 'Tue Mar  4 10:15:01 2025', String.raw`${WEEKDAY}${MONTH} {1,2}${DAY} ${TIME} ${YEAR}(?![\w.:-]\w)`),
  shape('month first', 'Mar 4, 2025 10:15:01 AM', `${WEEKDAY}${ANY_MONTH}[ /]{1,2}${DAY},?[ /]${YEAR},? ${TIME}`),
  shape('syslog', 'Mar  4 10:15:01', `${WEEKDAY}${MONTH} {1,2}${DAY} {1,2}${TIME}`),
  shape('translated syslog', 'mars 04 10:15:01', `${ANY_MONTH}[ /]{1,2}${DAY} ${CLOCK}`),
  shape(
    'either order',
    '03/04/2025 10:15:01 AM',
    String.raw`(?<one>\d\d?)[-/.](?<two>\d\d?)[-/.](?<three>(?:19|20)?\d\d)(?:,? {1,2}|[-:\t]| - )${TIME}`,
  ),
  shape(
    'compact',
    '20250304-10:15:01:120',
    String.raw`${YEAR}${MONTH_AND_DAY}[-T _:]?(?<hour>[0-2]?\d)(?::|(?=\d{4}))(?<minute>[0-5]?\d):?(?<second>[0-5]?\d)(?:[.,:](?<fraction>\d{1,9}))?${ZONE}`,
  ),
  shape(
    'short compact',
    '250304 101501',
    String.raw`(?<year>\d\d)${MONTH_AND_DAY} {1,2}(?<hour>[0-2]?\d)(?::|(?=\d{4}))(?<minute>[0-5]\d):?(?<second>[0-5]\d)(?:\.(?<fraction>\d{1,9}))?`,
  ),
  shape('no year', '03-04 10:15:01.120', String.raw`(?<one>\d\d)[-/.](?<two>\d\d)[ |-]${CLOCK}`),
  shape('klog', 'I0304 10:15:01.120000', `[IWEF]${MONTH_AND_DAY} ${CLOCK}`),
  shape(
    'epoch',
    '1741083301.120',
    String.raw`(?<epoch>1\d{9}|2[01]\d{8})(?:\.?(?<fraction>\d{3}|\d{6}|\d{9}))?(?![\w.-])`,
    { isWeak: true },
  ),
  shape('uptime', '[  203.842973]', String.raw`(?<=\[ {0,6})(?<uptime>\d{1,9}\.\d{6}|(?<=^\[ +)\d{1,6}\.\d{3})(?=\])`, {
    isWeak: true,
  }),
  shape('short clock', '10:15AM', String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?<half>[AP]M)\b`, { isWeak: true }),
  shape('clock', '10:15:01.120', String.raw`(?<!:)${CLOCK}${HALF}(?!:\w)`, { isWeak: true }),
];

/** A stamp does not begin in the middle of a word, a path or a file's name, nor end in the middle of a number. */
const ANY_STAMP = new RegExp(
  String.raw`(?<![\w/-]|\w\.)(?:${STAMP_SHAPES.map(({ pattern }) => `(${withoutGroups(pattern)})`).join('|')})(?!\d)`,
  'g',
);
const SEARCHED_LENGTH = 200;
/** A collector may put its own number before the real stamp: `1741083301 2025.03.04 gw1 Mar  4 10:15:01`. */
const BETWEEN_STAMPS = /^\S* +(?:\S*\d\S* +(?:\S+ +)?)?\[?$/;

function shape(name: string, sample: string, source: string, { isWeak = false } = {}): StampShape {
  return { name, sample, pattern: new RegExp(source), isWeak };
}

/** One pattern cannot hold a group's name twice. */
function withoutGroups({ source }: RegExp): string {
  return source.replace(/\(\?<\w+>/g, '(?:');
}

/** The first time stamp near the start of a line, at or after `from`. */
export function findTimeStamp(text: string, from = 0): TimeStamp | undefined {
  const head = text.slice(0, from + SEARCHED_LENGTH);
  const first = nextStamp(head, from);
  const second = first?.shape.isWeak ? nextStamp(head, first.end) : undefined;
  const isSecondBetter = second && !second.shape.isWeak && BETWEEN_STAMPS.test(head.slice(first?.end, second.start));
  return isSecondBetter ? second : first;
}

function nextStamp(head: string, from: number): TimeStamp | undefined {
  ANY_STAMP.lastIndex = from;
  const found = ANY_STAMP.exec(head);
  const shape = found && STAMP_SHAPES[found.indexOf(found[0], 1) - 1];
  return shape ? { text: found[0], start: found.index, end: ANY_STAMP.lastIndex, shape } : undefined;
}

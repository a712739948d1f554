import { facts, note, type Part, picture } from '../../../../table/parts.js';
import { formatCount, formatDuration, plural, shorten } from '../../../../words.js';
import type { Finding } from '../../format.js';
import { LEVELS, tellsOfFailure } from './levels.js';
import type { Counts, LogTimeline } from './timeline.js';
import type { LogTotals, PatternTotal } from './totals.js';

const TIMELINE_COLUMNS = 24;
const MIN_TIMELINE_ENTRIES = 5;
const BARS = '▁▂▃▄▅▆▇█';
/** How many patterns are listed, and how long a line may be. In chat, the three lists fit one message on Discord. */
const LIST_LIMITS = {
  chat: { errors: 3, warnings: 2, all: 7, length: 110 },
  terminal: { errors: 10, warnings: 5, all: 25, length: 240 },
};
// org.apache.catalina.Server
const JAVA_PACKAGE = /^(?:[a-z]\w*\.)+(?=[A-Z])/;

type ListLimits = (typeof LIST_LIMITS)['chat'];

export function logFinding(totals: LogTotals, place: keyof typeof LIST_LIMITS): Finding {
  const { entries, untimed, failures, ungrouped, levels, errorAddresses } = totals;
  const timeline = totals.timelines.best();
  const patterns = totals.patterns.toSorted((a, b) => b.count - a.count);
  const offTimeline = entries - untimed - (timeline?.entries ?? 0);
  return {
    title:
      titleOf(totals, timeline) + (untimed > entries / 2 && timeline ? `; ${formatCount(untimed)} with no time` : ''),
    summary: {
      entries,
      first: timeline?.first.text ?? null,
      last: timeline?.last.text ?? null,
      levels: Object.fromEntries(
        LEVELS.toReversed().flatMap((level) => (levels[level] ? [[level, levels[level]]] : [])),
      ),
      likelyFailures: failures,
      errorAddresses: errorAddresses.top(),
      entriesWithoutPattern: ungrouped,
      patterns: patterns.map(({ id, pattern: { template, level }, count, firstLine, example }) => {
        return { id, template: String(template), count, level, firstLine, example };
      }),
    },
    columns: ['time', 'level', 'message'],
    parts: [
      ...(timeline ? timeParts(timeline) : []),
      ...patternLists(patterns, LIST_LIMITS[place]),
      errorAddresses.total > 0 && { ...errorAddresses.table('errors'), title: 'Addresses in errors' },
      failures > 0 &&
        note('A likely failure is not marked as an error, but has a word such as "failed", or an exception.'),
      untimed > 0 && untimed <= entries / 2 && note(`The time is missing in ${plural(untimed, 'entry', 'entries')}.`),
      offTimeline > 0 &&
        note(`The time span leaves out ${plural(offTimeline, 'entry', 'entries')} with another kind of time stamp.`),
      ungrouped > 0 &&
        note(
          `The limit on patterns was reached at ${formatCount(patterns.length)}, which left ${plural(ungrouped, 'entry', 'entries')} with no pattern.`,
        ),
    ],
    shownRows: 0,
    errorsWhere: failures > 0 || levels.error || levels.critical ? 'isError=true' : undefined,
  };
}

/** "3 errors, 1 warning in 617 log entries over 2 h". It says "no errors" only if the log would have marked them. */
function titleOf({ entries, levels, failures, patterns }: LogTotals, timeline: LogTimeline | undefined): string {
  const errors = (levels.error ?? 0) + (levels.critical ?? 0);
  const withLevel = Object.values(levels).reduce((sum, count) => sum + count, 0);
  const span = timeline && timeline.spanMs >= 1000 ? ` over ${formatDuration(timeline.spanMs / 1000)}` : '';
  const whole = `${plural(entries, 'log entry', 'log entries')}${span}`;
  const problems = [
    errors > 0 && plural(errors, 'error') + (levels.critical ? ` (${formatCount(levels.critical)} critical)` : ''),
    failures > 0 && plural(failures, 'likely failure'),
    levels.warning && plural(levels.warning, 'warning'),
  ].filter(Boolean);
  if (problems.length > 0) return `${problems.join(', ')} in ${whole}`;
  const mentions = patterns.reduce((sum, { example, count }) => sum + (tellsOfFailure(example) ? count : 0), 0);
  if (mentions > 0) return `${whole}, none marked as an error, ${formatCount(mentions)} with words of failure`;
  if (entries > 0 && withLevel === entries) return `No errors or warnings in ${whole}`;
  return `${whole}, ${withLevel === 0 ? 'with no levels' : `${formatCount(entries - withLevel)} with no level`}`;
}

function timeParts(timeline: LogTimeline): Part[] {
  const { first, last, entries, spanMs } = timeline;
  const span = facts(first.text === last.text ? { At: first.text } : { From: first.text, To: last.text });
  if (entries < MIN_TIMELINE_ENTRIES || spanMs < 1000) return [span];
  const columns = timeline.columns(TIMELINE_COLUMNS);
  const lines = (['entries', 'warnings', 'errors'] as const).flatMap((kind) => timelineRow(columns, kind));
  return [picture([`From     ${first.text}`, ...lines, `To       ${last.text}`].join('\n'))];
}

/** A dot is a time with none, so that one error among thousands still shows. */
function timelineRow(columns: readonly Counts[], kind: keyof Counts): string[] {
  const counts = columns.map((column) => column[kind]);
  const top = Math.max(...counts);
  const bars = counts.map((count) => (count === 0 ? '·' : BARS[Math.ceil((count / top) * BARS.length) - 1]));
  return top === 0 ? [] : [`${kind.padEnd(9)}${bars.join('')}`];
}

/** Errors first, the critical ones at the top. Then warnings, and of the rest those with words of failure. */
function patternLists(patterns: readonly PatternTotal[], limits: ListLimits): Part[] {
  const rank = ({ pattern: { level } }: PatternTotal): number => (level ? LEVELS.indexOf(level) : -1);
  const errors = patterns.filter((one) => one.errors > 0).sort((a, b) => rank(b) - rank(a) || b.errors - a.errors);
  const warnings = patterns.filter(({ pattern }) => pattern.level === 'warning');
  const rest = patterns.filter(({ errors, pattern }) => errors === 0 && pattern.level !== 'warning');
  const failing = new Set(rest.filter(({ example }) => tellsOfFailure(example)));
  const others = [...failing, ...rest.filter((one) => !failing.has(one))];
  const shownErrors = Math.min(errors.length, limits.errors);
  const shownWarnings = Math.min(warnings.length, limits.warnings + limits.errors - shownErrors);
  const shownOthers = Math.max(2, limits.all - shownErrors - shownWarnings);
  const lists = [
    patternList('Errors', errors, shownErrors, true),
    patternList('Warnings', warnings, shownWarnings, errors.length === 0),
    patternList(others.length < patterns.length ? 'Other entries' : 'Entries', others, shownOthers, false),
  ];
  return lists
    .filter((lines) => lines.length > 0)
    .map((lines) => picture(lines.map((line) => shorten(line, limits.length)).join('\n')));
}

function patternList(
  heading: string,
  patterns: readonly PatternTotal[],
  shown: number,
  hasExamples: boolean,
): string[] {
  if (patterns.length === 0) return [];
  const lines = patterns.slice(0, shown).flatMap(({ pattern, program, example, exception, count, errors }) => {
    const template = count === 1 ? example : String(pattern.template);
    return [
      `${formatCount(errors || count)}× ${program ? `[${shortName(program)}] ` : ''}${template}`,
      hasExamples && template !== example && `  e.g. ${example}`,
      hasExamples && exception && `  ${exception}`,
    ].flatMap((line) => line || []);
  });
  const which = shown < patterns.length ? `${shown} of ` : '';
  return [`${heading} (${which}${plural(patterns.length, 'pattern')})`, ...lines];
}

/** A Java class without its package. */
function shortName(program: string): string {
  return program.replace(JAVA_PACKAGE, '');
}

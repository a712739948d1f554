const CLOCK = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?`;
const TIMESTAMP = new RegExp(
  [
    String.raw`\d{4}-\d\d-\d\d[T ]${CLOCK}(?:Z|[+-]\d\d:?\d\d| UTC)?`,
    // The journal names the month in the display language.
    String.raw`(?:\p{L}{3,5}\.?|\d{1,2}[月월]) {1,2}\d{1,2} (?:\d{4} )?${CLOCK}`,
    String.raw`(?<=^\[ {0,6})\d{1,9}\.\d{6}(?=\])|^\d{10}\.\d{6}`,
  ].join('|'),
  'u',
);
const PROGRAM = /(?:^| )(?:\/[\w/]{1,40}\/)?([A-Za-z][\w./-]{0,60})(?:\[\d+\])?: (?:\[ID \d+ [\w.]+\] )?/;
const RFC_5424 = /^<\d{1,3}>1 (\S+) \S+ (\S+) \S+ \S+ (?:-|(?:\[[^\]]*\])+) /;
const MAX_PREFIX_LENGTH = 300;

export interface LogEntry {
  /** As it was written: syslog gives no year and no time zone. */
  readonly time: string | null;
  readonly program: string | null;
  readonly message: string;
}

export function findTimestamp(text: string): RegExpExecArray | null {
  return TIMESTAMP.exec(text.slice(0, MAX_PREFIX_LENGTH));
}

/** Takes a syslog, ISO or journal prefix off a line. Only the first program name counts: a message may quote another. */
export function readLogEntry(text: string): LogEntry {
  const head = text.slice(0, MAX_PREFIX_LENGTH);
  const structured = RFC_5424.exec(head);
  if (structured) {
    return { time: structured[1] ?? null, program: structured[2] ?? null, message: text.slice(structured[0].length) };
  }
  const stamp = findTimestamp(head);
  // Before the time there may be a priority, a weekday, a process id, or a file's or a container's name.
  const time = stamp && /^\s*(?:\S+ +\| )?\S* ?\s*$/.test(head.slice(0, Math.min(stamp.index, 80))) ? stamp : null;
  const start = time ? time.index + time[0].length : 0;
  const tag = PROGRAM.exec(head.slice(start));
  // Between the time and the program stand at most a zone, a host and a facility.
  const isTag = tag && (time ? head.slice(start, start + tag.index).split(' ').length <= 4 : tag.index === 0);
  const message = text.slice(isTag ? start + tag.index + tag[0].length : start).trimStart();
  return { time: time?.[0] ?? null, program: (isTag && tag[1]) || null, message };
}

import { maskSecrets } from '../../../../secrets/mask.js';
import { plural } from '../../../../words.js';
import { isPrompt } from '../../common/prompt.js';
import type { Finding, FormatReader, Line, ReadOptions, RowSink } from '../../format.js';
import { type Entry, isMarked } from './entry.js';
import { logFinding } from './finding.js';
import { isErrorEntry } from './levels.js';
import { PatternFinder } from './patterns.js';
import type { Prefix } from './prefixes.js';
import { learnPrefixes, readEntry } from './read-entry.js';
import { readStructuredMessage } from './structured.js';
import { type LogRow, LogTotals, type WholeEntry } from './totals.js';
import { continuesEntry, exceptionIn, isStackFrame } from './traces.js';
import { UnitStatus } from './unit-status.js';

/** The first entries wait, so that their patterns can still be merged when later ones show what varies. */
const HELD_LENGTH = 4 * 1024 * 1024;
/** About what an entry takes in memory besides its text. */
const ENTRY_OVERHEAD = 200;
const MAX_DETAIL_LENGTH = 32 * 1024;
// -- Logs begin at Tue 2025-03-04 10:15:01 UTC. --, or tail's ==> /var/log/syslog <==
const HEADING = /^(?:-- (?:Logs begin|Journal begins|Boot|Reboot|No entries).*--|==> .* <==|-{9} beginning of \w+)$/;
/** Java's own logger and Samba write the time and the source on one line, and the message on the next. */
const SOURCE_ONLY = /^(?:(?<javaClass>(?:[a-z]\w*\.)+[A-Z][\w$]*) [\w$<>]+|\d+(?:, [^\]]*)?\] \S+\.c:\d+\(\w+\))$/;

interface OpenEntry extends WholeEntry {
  readonly indent: number;
  /** The last of its further lines. */
  previous?: string;
  linesLeftOut: number;
}

export class LogReader implements FormatReader {
  readonly fields = ['line', 'time', 'host', 'program', 'pid', 'level', 'message', 'pattern', 'isError', 'detail'];
  private readonly learned: readonly Prefix[];
  private readonly finder = new PatternFinder();
  private readonly totals = new LogTotals();
  private readonly status = new UnitStatus();
  private readonly held: WholeEntry[] = [];
  private readLength = 0;
  private open: OpenEntry | undefined;

  constructor(
    private readonly sink: RowSink,
    sample: readonly Line[],
    private readonly options: ReadOptions = {},
  ) {
    this.learned = learnPrefixes(sample.map(({ text }) => text));
  }

  read(written: string, number: number): boolean {
    this.readLength += written.length + ENTRY_OVERHEAD;
    const text = this.masked(written);
    if (HEADING.test(text)) return true;
    const entry = readEntry(text, this.learned);
    if (entry.stamp) this.status.end();
    else if (this.options.as === undefined && this.status.read(text)) return true;
    const indent = entry.text.search(/\S|$/);
    const { open } = this;
    if (open?.stamp && !entry.stamp && open.row.level === null && SOURCE_ONLY.test(open.row.message)) {
      takeMessage(open.row, entry);
      return true;
    }
    if (open && belongsTo(open, entry, indent)) {
      this.addDetail(open, entry.stamp ? entry.message : entry.text);
      return true;
    }
    // A paste often begins in the middle of an entry. Under --as log, every line is an entry all the same.
    const isBare = !entry.stamp && !isMarked(entry);
    if (isBare && this.options.as === undefined && (!open || isPrompt(text))) return false;
    this.close();
    this.open = this.begin(entry, number, indent);
    return true;
  }

  finish(): Finding {
    this.close();
    this.release();
    return this.status.addTo(logFinding(this.totals, this.options.destination === 'chat' ? 'chat' : 'terminal'));
  }

  private begin(entry: Entry, line: number, indent: number): OpenEntry {
    const { stamp, host, program, pid } = entry;
    const whole = entry.message;
    const structured = readStructuredMessage(whole);
    const level = structured?.level ?? entry.level;
    // The quotes of a secret inside JSON are escaped, so the text is masked again without the escapes.
    const [message, detail] = structured?.text ? [this.masked(structured.text), whole] : [whole, null];
    const time = stamp?.text ?? null;
    const isError = isErrorEntry(level, message);
    const row = { line, time, host, program, pid, level, message, pattern: null, isError, detail };
    return { row, stamp, indent, linesLeftOut: 0, previous: undefined, exception: undefined, pattern: undefined };
  }

  private addDetail(open: OpenEntry, text: string): void {
    const { row } = open;
    open.previous = text;
    open.exception = exceptionIn(text) ?? open.exception;
    // A program that crashes prints its trace below whatever it logged last.
    if (open.exception && row.level !== 'debug' && row.level !== 'warning') row.isError = true;
    if (open.linesLeftOut > 0 || (row.detail?.length ?? 0) + text.length > MAX_DETAIL_LENGTH) open.linesLeftOut++;
    else row.detail = row.detail === null ? text : `${row.detail}\n${text}`;
  }

  private close(): void {
    const { open } = this;
    if (!open) return;
    const { row, linesLeftOut } = open;
    if (linesLeftOut > 0) row.detail = `${row.detail ?? ''}\n… ${plural(linesLeftOut, 'more line')}`;
    open.pattern = this.finder.patternOf(row);
    this.held.push(open);
    this.open = undefined;
    if (this.readLength > HELD_LENGTH) this.release();
  }

  private release(): void {
    for (const entry of this.held) {
      this.totals.add(entry);
      this.sink.row(entry.row);
    }
    this.held.length = 0;
  }

  /** Masking cannot wait for the row or the finding: the prefix or the template may take a secret's key away. */
  private masked(text: string): string {
    return this.options.masksSecrets ? maskSecrets(text) : text;
  }
}

function takeMessage(row: LogRow, { level, message }: Entry): void {
  row.program ??= SOURCE_ONLY.exec(row.message)?.groups?.javaClass ?? null;
  row.level = level;
  row.message = message;
  row.isError = isErrorEntry(level, message);
}

/** Whether the line is a further line of the open entry. */
function belongsTo({ row, indent: entryIndent, previous }: OpenEntry, entry: Entry, indent: number): boolean {
  const { stamp, text, message } = entry;
  // Compose mixes the lines of several services.
  if (entry.host !== null && entry.host !== row.host) return false;
  if (!stamp) return indent > entryIndent || continuesEntry(text, previous);
  // The journal and container runtimes give each line of a trace a prefix of its own.
  if (entry.program !== row.program || entry.pid !== row.pid) return false;
  return isStackFrame(message) || (previous !== undefined && continuesEntry(message, previous));
}

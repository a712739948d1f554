import { plural } from '../../../words.js';
import { isPrompt } from '../common/prompt.js';
import type { Finding, Format, FormatReader, Line, RowSink, Trial } from '../format.js';

export const sections: Format = {
  name: 'sections',
  isGeneric: true,
  maxLineLength: 8192,
  fit,
  open: (sink) => new SectionsReader(sink),
};

/** In order of trust: a colon set apart, a colon and a space, a row of dots, and the equals sign of settings files. */
const PAIRS = [
  /^([\p{L}\d](?:(?!: ).){0,79}?)[ .\t]{1,80}[:：](?:\s+|$)(.*)$/u,
  /^(\p{L}[^\t]{0,99}?)(?::(?:\s+|$)|：\s*)(.*)$/u,
  /^(\p{L}.{0,79}?) ?\.{4,80} +(\S.*)$/u,
  /^(\p{L}[\p{L}\p{N}_. -]{0,59}?) ?= ?((?!.* \w+=).*)$/u,
];
const RULE = /^[-=_*─═]{3,}$/;
const SPEED = /^\d[\d.,]* ?(?:[KMG](?:bit|byte|B|b)(?:\/s|ps)|ms)\b/i;
const CLOCK = /\d\d:\d\d/;

type SectionEntry = { section: string | null; key: string; value: string };

class SectionsReader implements FormatReader {
  readonly fields = ['section', 'key', 'value'];
  private section: string | null = null;
  /** A line is a heading only if a rule or a pair follows it. */
  private candidate: (Line & { readonly isPair: boolean }) | undefined;
  private last: (SectionEntry & { readonly valueColumn: number }) | undefined;
  private readonly speeds = new Map<string, string>();
  private count = 0;
  private sectionCount = 0;

  constructor(private readonly sink: RowSink) {}

  read(written: string, number: number): boolean {
    const text = written.trimStart();
    const indent = written.length - text.length;
    if (isPrompt(text)) return false;
    if (RULE.test(text)) {
      this.beginSection();
      return true;
    }
    const pair = readPair(text);
    const { last, candidate } = this;
    // Further values of a key stand under its first one.
    if (last && !candidate && indent > 0 && (pair ? indent >= last.valueColumn + 20 : indent >= last.valueColumn - 1)) {
      this.add(last.key, text, last.valueColumn);
      return true;
    }
    const isHeadingLike = !pair || (pair[1] === '' && indent === 0 && text.endsWith(':'));
    if (isHeadingLike) {
      this.dropCandidate();
      if (!/^[\p{L}[].{0,99}$/u.test(text) || /[.!?。]$|\S {3,}[^\s:]/.test(text)) return false;
      this.candidate = { text, number, isPair: pair !== undefined };
      return true;
    }
    // "Name:" with nothing after it is a heading only if what follows is indented.
    if (candidate?.isPair && indent === 0 && last) this.dropCandidate();
    this.beginSection();
    this.add(pair[0], pair[1], written.length - pair[1].length);
    return true;
  }

  finish(): Finding {
    this.dropCandidate();
    const { count, sectionCount, speeds } = this;
    const isSpeedTest = [...speeds.values()].some((value) => !value.endsWith('ms'));
    const sizes = `${plural(count, 'value')}${sectionCount > 1 ? ` in ${plural(sectionCount, 'section')}` : ''}`;
    return {
      title: isSpeedTest ? [...speeds].map(([key, value]) => `${key} ${value}`).join(', ') : sizes,
      summary: { rows: count, sections: sectionCount },
      columns: sectionCount > 1 ? ['key', 'value', 'section'] : ['key', 'value'],
    };
  }

  private add(key: string, value: string, valueColumn: number): void {
    const { section } = this;
    if (section !== null && section !== this.last?.section) this.sectionCount++;
    const speed = /^(?:download|upload|ping|(?:idle )?latency)$/i.test(key) && SPEED.exec(value)?.[0];
    if (speed && !this.speeds.has(key)) this.speeds.set(key, speed);
    this.last = { section, key, value, valueColumn };
    this.count++;
    this.sink.row({ section, key, value });
  }

  private beginSection(): void {
    if (this.candidate) this.section = this.candidate.text.replace(/^\[(.*)\]$/, '$1').replace(/ ?[:：]$/, '');
    this.candidate = undefined;
  }

  private dropCandidate(): void {
    const { candidate } = this;
    this.candidate = undefined;
    const pair = candidate?.isPair && this.last ? readPair(candidate.text) : undefined;
    if (pair) this.add(pair[0], '', Number.POSITIVE_INFINITY);
    else if (candidate) this.sink.reject(candidate);
  }
}

function readPair(text: string): [key: string, value: string] | undefined {
  for (const pattern of PAIRS) {
    const [, key, value = ''] = pattern.exec(text) ?? [];
    // A time of day in the key makes it the prefix of a log line.
    if (key) return CLOCK.test(key) ? undefined : [key.trimEnd(), value];
  }
  return undefined;
}

/** People write "Note: …" and "Alice: …" too, so a report must also be laid out like one, or hold figures. */
function fit({ lines, rows, share }: Trial): number {
  const values = rows.map(({ value }) => String(value));
  const aligned = lines.filter((line) =>
    /\S {2,}[:=] |\p{L}: {2,}\S|\.{4} |^\s{2,}\p{L}[^:]{0,40}: /u.test(line.slice(0, 200)),
  );
  const hasHeading = lines.some((line) => /^\s*(?:[-=]{3,}|\[[^\]]+\])$/.test(line));
  const terse = values.filter((value) => /^\S*\d\S*(?: \S+)?$|^\S+$/.test(value));
  const hasFigures = terse.some((value) => /\d/.test(value));
  if (values.filter((value) => SPEED.test(value)).length >= 2) return Math.max(share, 0.5);
  const isLaidOut = aligned.length >= Math.max(2, rows.length / 2) || (hasHeading && terse.length >= rows.length / 2);
  const hasColonsApart = lines.filter((line) => line.includes(' : ')).length >= rows.length;
  const isReport =
    isLaidOut || (rows.length >= 3 && (hasFigures || hasColonsApart) && terse.length >= rows.length * 0.6);
  return rows.length >= 2 && isReport && share >= 0.6 ? share * 0.95 : 0;
}

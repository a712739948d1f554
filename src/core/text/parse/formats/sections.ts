import { plural } from '../../../words.js';
import { isPrompt } from '../common/prompt.js';
import type { Finding, Format, FormatReader, Line, RowSink } from '../format.js';
import { fitOfReport, SPEED } from './sections/fit.js';
import { readPair } from './sections/pairs.js';

export const sections: Format = {
  name: 'sections',
  isGeneric: true,
  maxLineLength: 8192,
  fit: fitOfReport,
  open: (sink, sample) => new SectionsReader(sink, isIniFile(sample)),
};

const RULE = /^[-=_*─═]{3,}$/;
// [server]
const INI_HEADING = /^\[(?<name>[^\]]{1,100})\]$/;
const INI_COMMENT = /^[#;]/;
// skip-networking
const INI_SWITCH = /^\p{L}[\w.-]{0,59}$/u;
const HEADING = /^[\p{L}[].{0,99}$/u;
/** A sentence, or a line of columns. */
const NO_HEADING = /[.!?。]$|\S {3,}[^\s:]/;
const SPEED_KEY = /^(?:download|upload|ping|(?:idle )?latency)$/i;

function isIniFile(sample: readonly Line[]): boolean {
  const settings = sample.map(({ text }) => text.trimStart()).filter((text) => text && !INI_COMMENT.test(text));
  const heading = settings.findIndex((text) => INI_HEADING.test(text));
  return heading >= 0 && settings.filter((text) => text.includes('=')).length >= Math.max(1, settings.length / 3);
}

type SectionEntry = { section: string | null; key: string; value: string };

class SectionsReader implements FormatReader {
  readonly fields = ['section', 'key', 'value'];
  private section: string | null = null;
  /** A line is a heading only if a rule or a pair follows it. */
  private candidate: (Line & { readonly isPair: boolean; readonly indent: number }) | undefined;
  private indents: { readonly heading: number; firstKey?: number } | undefined;
  private last: (SectionEntry & { readonly valueColumn: number }) | undefined;
  private readonly speeds = new Map<string, string>();
  private count = 0;
  private sectionCount = 0;

  constructor(
    private readonly sink: RowSink,
    private readonly isIni: boolean,
  ) {}

  read(written: string, number: number): boolean {
    const text = written.trimStart();
    const indent = written.length - text.length;
    if (this.isIni && (indent === 0 || INI_COMMENT.test(text)) && this.readIniLine(text)) return true;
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
    const isHeadingLike = !pair || (pair.value === '' && indent === 0 && text.endsWith(':'));
    if (isHeadingLike) {
      this.dropCandidate();
      if (!HEADING.test(text) || NO_HEADING.test(text)) return false;
      this.candidate = { text, number, indent, isPair: pair !== undefined };
      return true;
    }
    // "Name:" with nothing after it is a heading only if what follows is indented.
    if (candidate?.isPair && indent === 0 && last) this.dropCandidate();
    this.beginSection();
    const valueColumn = written.length - pair.value.length;
    // Where keys are aligned at their right ends, the longest one begins at the margin.
    const isRightAligned = valueColumn === last?.valueColumn && valueColumn - indent - pair.key.length <= 3;
    if (!isRightAligned) this.leaveSectionAt(indent);
    this.add(pair.key, pair.value, valueColumn);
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
    const speed = SPEED_KEY.test(key) && SPEED.exec(value)?.[0];
    if (speed && !this.speeds.has(key)) this.speeds.set(key, speed);
    this.last = { section, key, value, valueColumn };
    this.count++;
    this.sink.row({ section, key, value });
  }

  private beginSection(): void {
    const { candidate } = this;
    if (!candidate) return;
    this.section = (INI_HEADING.exec(candidate.text)?.groups?.name ?? candidate.text).replace(/ ?[:：]$/, '');
    // Below a heading without a colon, the keys may be aligned at their right ends.
    this.indents = candidate.isPair ? { heading: candidate.indent } : undefined;
    this.candidate = undefined;
  }

  /** Where a section's keys are indented, a key that is not belongs to no section. */
  private leaveSectionAt(indent: number): void {
    const { indents } = this;
    if (!indents) return;
    indents.firstKey ??= indent;
    if (indents.firstKey <= indents.heading || indent > indents.heading) return;
    [this.section, this.indents] = [null, undefined];
  }

  /** The lines that only a settings file has: comments, headings in brackets, and keys without a value. */
  private readIniLine(text: string): boolean {
    const name = INI_HEADING.exec(text)?.groups?.name;
    if (name) {
      this.dropCandidate();
      [this.section, this.indents] = [name, undefined];
    } else if (INI_SWITCH.test(text)) this.add(text, '', Number.POSITIVE_INFINITY);
    else return INI_COMMENT.test(text);
    return true;
  }

  private dropCandidate(): void {
    const { candidate } = this;
    this.candidate = undefined;
    const pair = candidate?.isPair && this.last ? readPair(candidate.text) : undefined;
    if (pair) this.add(pair.key, '', Number.POSITIVE_INFINITY);
    else if (candidate) this.sink.reject(candidate);
  }
}

import type { Json } from '../../json.js';
import { maskSecrets } from '../../secrets/mask.js';
import { type Collection, type CollectOptions, RowCollector } from '../../table/row-collector.js';
import { NO_TABLE_OPTIONS, type Row } from '../../table/table.js';
import type { Emit, RowJobOptions } from '../job.js';
import { LineSplitter } from '../lines.js';
import { type Detection, detectFormat, hasAskedFields, offerLine } from './detect.js';
import type { Finding, Format, FormatReader, Line, ReadOptions } from './format.js';
import { FORMATS, formatNamed } from './formats/index.js';
import { titleWithDoubt, type Unparsed, UnparsedLines } from './unparsed.js';

const QUOTE_MARK = /^>(?: |$)/;
const SAMPLE_LINES = 500;
const SAMPLE_LENGTH = 128 * 1024;
/** A log may open with a long stretch of other programs' lines, so later samples are tried too. */
const MAX_SAMPLES = 20;
export const DETECTION_LINES = SAMPLE_LINES * MAX_SAMPLES;

export interface ParseOptions extends RowJobOptions, Pick<ReadOptions, 'as' | 'table'> {
  /** Make the rows from the lines that were not understood. */
  readonly unparsed?: boolean;
}

/** Plain data, so that it can leave a worker. */
export interface Parsed {
  readonly format: string;
  /** Another format that reads some of the text. */
  readonly alternative?: string;
  readonly finding: Finding;
  readonly collection: Collection;
  readonly unparsed: Unparsed;
}

interface ChosenFormat extends Detection {
  readonly reader: FormatReader;
  readonly collector: RowCollector;
}

/** Reads a text that arrives in chunks. With `masksSecrets`, secrets are masked before anything is counted or kept. */
export class Parser {
  private readonly splitter = new LineSplitter((text, number, isWhole) => this.take(text, number, isWhole));
  private readonly unparsed: UnparsedLines;
  private readonly masks: boolean;
  private reading: ChosenFormat | undefined;
  private sample: Line[] = [];
  private sampleLength = 0;
  private samplesTried = 0;
  /** Whether each line of the first sample was quoted, as in a reply to a mail. */
  private isQuoted = false;
  /** How many lines were not blank. */
  private lineCount = 0;
  private current: Line = { text: '', number: 0 };

  constructor(private readonly options: ParseOptions) {
    this.masks = options.masksSecrets;
    this.unparsed = new UnparsedLines(options.unparsed ? options : undefined);
  }

  /** True once it is clear that no format fits. Further input is ignored. */
  get hasGivenUp(): boolean {
    return !this.reading && this.samplesTried >= MAX_SAMPLES;
  }

  write(chunk: Buffer): void {
    if (!this.hasGivenUp) this.splitter.write(chunk);
  }

  /** With the destination `stream`, call this after each `write` and after `finish`. */
  async drain(emit: Emit): Promise<void> {
    if (this.reading) await (this.unparsed.collector ?? this.reading.collector).drain(emit);
  }

  /** `undefined` if no format fits. */
  finish(): Parsed | undefined {
    this.splitter.finish();
    if (!this.reading && !this.hasGivenUp) this.chooseFormat();
    if (!this.reading) return undefined;
    const { format, alternative, reader, collector } = this.reading;
    const found = reader.finish();
    const unparsed = this.unparsed.report(this.lineCount);
    const finding = { ...found, title: titleWithDoubt(found.title, format.name, unparsed) };
    return {
      format: format.name,
      alternative: alternative?.name,
      finding: this.masks ? (maskSecrets(finding as unknown as Json) as unknown as Finding) : finding,
      collection: (this.unparsed.collector ?? collector).finish(),
      unparsed,
    };
  }

  private take(written: string, number: number, isWhole: boolean): void {
    // Chat clients and web pages turn runs of spaces into no-break spaces.
    const plain = (written.includes('\u00a0') ? written.replaceAll('\u00a0', ' ') : written).trimEnd();
    const text = this.isQuoted ? plain.replace(QUOTE_MARK, '') : plain;
    if (text !== '') this.lineCount++;
    if (!isWhole) this.unparsed.add({ text, number }, 'length');
    else if (this.reading) this.read(this.reading, { text, number });
    else if (!this.hasGivenUp) {
      this.sample.push({ text, number });
      this.sampleLength += text.length;
      if (this.sample.length >= SAMPLE_LINES || this.sampleLength >= SAMPLE_LENGTH) this.chooseFormat();
    }
  }

  private read({ format, reader }: ChosenFormat, line: Line): void {
    this.current = line;
    if (!offerLine(format, reader, line.text, line.number)) this.unparsed.add(line);
  }

  private chooseFormat(): void {
    if (this.samplesTried === 0) this.removeQuoteMarks();
    const { sample, options } = this;
    [this.sample, this.sampleLength] = [[], 0];
    const candidates = this.samplesTried++ === 0 ? FORMATS : FORMATS.filter(({ isGeneric }) => !isGeneric);
    const name = options.as ?? (options.table === undefined ? undefined : 'table');
    const detection = name === undefined ? this.detect(candidates, sample) : { format: formatNamed(name) };
    if (!detection) {
      for (const line of sample) if (line.text !== '') this.unparsed.add(line);
      return;
    }
    const reader = detection.format.open(
      { row: (row, times) => this.addRow(row, times), reject: (line) => this.unparsed.add(line) },
      sample,
      options,
    );
    this.unparsed.expect(reader.fields);
    const collector = new RowCollector(options.unparsed ? DISCARD : options, reader.fields, reader.firstFields);
    this.reading = { ...detection, reader, collector };
    for (const line of sample) this.read(this.reading, line);
  }

  private removeQuoteMarks(): void {
    const filled = this.sample.filter(({ text }) => text !== '');
    this.isQuoted = filled.length > 1 && filled.every(({ text }) => QUOTE_MARK.test(text));
    if (!this.isQuoted) return;
    this.sample = this.sample.map(({ text, number }) => ({ text: text.replace(QUOTE_MARK, ''), number }));
    this.lineCount -= filled.filter(({ text }) => text === '>').length;
  }

  /** `--where result=failed` on a whole syslog asks about sshd's lines, and `--where level=error` about all. */
  private detect(formats: readonly Format[], sample: readonly Line[]): Detection | undefined {
    const detection = detectFormat(formats, sample);
    const { format, alternative } = detection ?? {};
    if (!format || !alternative) return detection;
    const hasFields = (one: Format): boolean => hasAskedFields(one, sample, this.options.output);
    return !hasFields(format) && hasFields(alternative) ? { format: alternative, alternative: format } : detection;
  }

  private addRow(row: Row, times = 1): void {
    const isTaken = this.reading?.collector.add(this.masks ? maskSecrets(row) : row, times);
    if (!isTaken) this.unparsed.add(this.current, 'fields');
  }
}

const DISCARD: CollectOptions = { output: NO_TABLE_OPTIONS, destination: 'terminal' };

import type { JsonObject } from '../../json.js';
import type { Part } from '../../table/parts.js';
import type { Column, Row } from '../../table/table.js';
import type { RowJobOptions } from '../job.js';

export interface Format {
  readonly name: string;
  /** It knows only a layout, such as columns. A format that knows the program wins over it, with far fewer lines. */
  readonly isGeneric?: boolean;
  /** It reads any log, so another format wins only by reading most of the lines. Only `log` sets this. */
  readonly isFallback?: boolean;
  /** Longer lines are not offered to the reader. Set it unless all the reader's patterns take linear time. */
  readonly maxLineLength?: number;
  /** `sample` is the start of the text, for a reader that must look ahead. Its lines are still read one by one. */
  open(sink: RowSink, sample: readonly Line[], options?: ReadOptions): FormatReader;
  /** How well a text fits, from 0 (not at all) to 1, judged by a trial reading of its start. */
  fit(trial: Trial): number;
}

export interface ReadOptions extends Partial<Pick<RowJobOptions, 'masksSecrets' | 'destination'>> {
  /** The name of a format. Without it, the format is detected. */
  readonly as?: string;
  /** Which of several tables gives the rows, counted from 1. */
  readonly table?: number;
}

export interface Line {
  readonly text: string;
  readonly number: number;
}

export interface RowSink {
  /** `times` is for a line that stands for several events. */
  row(row: Row, times?: number): void;
  /** Takes back a line that `read` accepted for the time being. */
  reject(line: Line): void;
}

export interface FormatReader {
  /** The fields of every row, where they are known beforehand. */
  readonly fields?: readonly string[];
  /** Where the fields vary from row to row: those that come first among the columns, in this order. */
  readonly firstFields?: readonly string[];
  /** Whether the line was understood. It is never blank, and its end is trimmed. */
  read(text: string, number: number): boolean;
  /** Told of each blank line. */
  blank?(): void;
  finish(): Finding;
}

export interface Finding {
  readonly title: string;
  readonly summary: JsonObject;
  /** The few fields that suit a phone. Without it, the first ones are shown. */
  readonly columns?: readonly (string | Column)[];
  /** Without `columns`: the fields to choose from where chat has no space for all, the most useful first. */
  readonly mainFields?: readonly string[];
  /** Shown above the rows, except for notes, which go below. */
  readonly parts?: readonly (Part | false)[];
  /** How many of the first rows to show, where the parts above say more than the rows do. */
  readonly shownRows?: number;
  /** A condition for `--where` that keeps only the errors, if there are any. The reply makes a button of it. */
  readonly errorsWhere?: string;
  /** For `fit`: the reader saw something that only this format has. */
  readonly isCertain?: boolean;
}

export interface Trial {
  /** The lines that are not blank. */
  readonly lines: readonly string[];
  readonly rows: readonly Row[];
  /** The part of the lines that the reader understood, from 0 to 1. */
  readonly share: number;
  /** The numbers of the other lines. */
  readonly missed: ReadonlySet<number>;
  readonly finding: Finding;
}

/** The `fit` of a format whose rows cannot be mistaken. */
export function fitByRows({ rows, share }: Trial): number {
  return rows.length > 0 ? share : 0;
}

/** The `fit` of a format whose reader decides. */
export function fitIfCertain({ finding, share }: Trial): number {
  return finding.isCertain ? share : 0;
}

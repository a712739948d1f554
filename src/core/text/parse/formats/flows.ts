import { note } from '../../../table/parts.js';
import { plural } from '../../../words.js';
import { FlowCounts } from '../common/firewall.js';
import { type Finding, type Format, type FormatReader, fitByRows, type RowSink } from '../format.js';
import { awsVpcReader } from './flows/aws-vpc.js';
import { readCisco } from './flows/cisco.js';
import { FLOW_FIELDS, type FlowReading, type FlowRow } from './flows/flow-row.js';
import { Handshakes } from './flows/handshakes.js';
import { juniperReader } from './flows/juniper.js';
import { readMikroTik } from './flows/mikrotik.js';
import { readPfSense } from './flows/pfsense.js';
import { tcpdumpReader } from './flows/tcpdump.js';

const COLUMNS = ['action', 'source', 'destination', { field: 'destinationPort', label: 'port' }, 'protocol'];

export const flows: Format = {
  name: 'flows',
  maxLineLength: 4000,
  fit: fitByRows,
  open: (sink) => new FlowsReader(sink),
};

interface Dialect {
  readonly name: string;
  read(text: string): FlowReading;
  /** What its lines that give no row are about, if a reader of the reply would miss them. */
  readonly routineTopic?: string;
}

class FlowsReader implements FormatReader {
  readonly fields = FLOW_FIELDS;
  private readonly counts = new FlowCounts();
  private readonly handshakes = new Handshakes();
  private readonly tcpdump: Dialect = { name: 'tcpdump', read: tcpdumpReader() };
  private readonly dialects: Dialect[] = [
    { name: 'cisco', read: readCisco, routineTopic: 'address translation or the end of a connection' },
    { name: 'pfsense', read: readPfSense },
    { name: 'juniper', read: juniperReader() },
    { name: 'mikrotik', read: readMikroTik },
    { name: 'aws-vpc', read: awsVpcReader(), routineTopic: 'the fields or a time without data' },
    this.tcpdump,
  ];
  private readonly seen = new Set<Dialect>();
  private readonly routineLines = new Map<Dialect, number>();
  private hasActions = false;

  constructor(private readonly sink: RowSink) {}

  read(text: string): boolean {
    // A log is nearly always of one dialect, so the one that read the last line is kept at the front.
    for (const [index, dialect] of this.dialects.entries()) {
      const reading = dialect.read(text);
      if (!reading) continue;
      if (index > 0) this.dialects.unshift(...this.dialects.splice(index, 1));
      if (reading === 'routine') this.routineLines.set(dialect, (this.routineLines.get(dialect) ?? 0) + 1);
      else this.take(reading, dialect);
      return true;
    }
    return false;
  }

  finish(): Finding {
    const { counts, seen, routineLines, hasActions } = this;
    const isCapture = seen.has(this.tcpdump) && seen.size === 1;
    const handshakes = isCapture && !hasActions ? this.handshakes.finish() : undefined;
    const [one, many] = isCapture ? ['packet', 'packets'] : ['entry', 'entries'];
    const isActionMissing = !isCapture && !hasActions && counts.total > 0;
    return {
      title: `${plural(counts.total, one, many)}${handshakes?.problem ? `, ${handshakes.problem}` : counts.describe()}`,
      summary: {
        entries: counts.total,
        ...counts.summary(),
        ...handshakes?.summary,
        dialects: [...seen].map(({ name }) => name),
        routineLines: [...routineLines.values()].reduce((sum, count) => sum + count, 0),
      },
      columns: isCapture ? [...COLUMNS, 'flags'] : COLUMNS,
      parts: [
        ...(handshakes?.parts ?? []),
        ...counts.parts(many),
        isActionMissing && note('The log does not say what was allowed or denied.'),
        ...[...routineLines].map(
          ([{ routineTopic }, count]) =>
            routineTopic !== undefined && note(`${plural(count, 'line')} about ${routineTopic} gave no row.`),
        ),
      ],
      shownRows: 20,
      errorsWhere: counts.denied > 0 ? 'action=deny' : undefined,
    };
  }

  private take(row: FlowRow, dialect: Dialect): void {
    this.seen.add(dialect);
    this.hasActions ||= row.action !== null;
    this.counts.add(row);
    if (dialect === this.tcpdump) this.handshakes.add(row);
    this.sink.row(row);
  }
}

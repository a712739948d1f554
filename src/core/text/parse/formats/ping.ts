import { PendingLines } from '../common/pending-lines.js';
import { isPrompt } from '../common/prompt.js';
import { type Finding, type Format, type FormatReader, fitIfCertain, type RowSink } from '../format.js';
import { describeRun, Runs } from './ping/finding.js';
import { readPingLine } from './ping/lines.js';
import { Run } from './ping/run.js';
import type { PingLine } from './ping/types.js';

/** Counters in a long report can look like ping's summary. A reply cannot be mistaken. */
const MIN_SHARE_WITHOUT_REPLIES = 0.2;

export const pingFormat: Format = {
  name: 'ping',
  maxLineLength: 600,
  fit: (trial) => (trial.rows.length > 0 || trial.share >= MIN_SHARE_WITHOUT_REPLIES ? fitIfCertain(trial) : 0),
  open: (sink) => new PingReader(sink),
};

/** Windows' "(0% loss)," on a line of its own, and the sentence above its times. */
const AFTER_COUNTS = /^[^(（]{0,30}[(（][^%]{0,20}%[^%]{0,20}$|^[^\d:]{4,80}[:：]$/;
// Richiesta scaduta.
const SENTENCE = /^[^\d]{4,70}[.。]$/;
/** How much each kind of line shows that the text is ping's. */
const EVIDENCE: Readonly<Record<PingLine['kind'], number>> = {
  echo: 2,
  header: 1,
  heading: 1,
  counts: 1,
  times: 1,
  loss: 1,
  notice: 1,
  detail: 0,
};

class PingReader implements FormatReader {
  readonly fields = ['seq', 'from', 'bytes', 'ttl', 'timeMs', 'duplicate'];
  private readonly earlier = new Runs();
  private run = new Run();
  private readonly kindsSeen = new Set<PingLine['kind']>();
  private evidence = 0;
  private isStarted = false;
  /** In a language that is not listed, a sentence among the replies may be a timeout. */
  private mayTimeOut = false;
  private readonly sentences: PendingLines;

  constructor(private readonly sink: RowSink) {
    this.sentences = new PendingLines(sink, 1000);
  }

  read(text: string, number: number): boolean {
    if (isPrompt(text)) return false;
    const line = readPingLine(text);
    if (!line) {
      if (this.run.counts) return Boolean(this.run.counts.isWindows) && !this.run.times && AFTER_COUNTS.test(text);
      return this.mayTimeOut && SENTENCE.test(text) && this.sentences.add(text, number);
    }
    if (line.kind === 'loss' && !line.isCertain && !this.isStarted) return false;
    if (this.startsAnother(line)) this.closeRun();
    for (const _ of this.sentences.accept()) this.run.addLoss();
    const isWindows = line.kind === 'header' ? line.isWindows : line.kind === 'echo' && line.echo.seq === null;
    if (isWindows) this.mayTimeOut = !/Pinging|Reply from/.test(text);
    this.take(line);
    return true;
  }

  finish(): Finding {
    this.sentences.reject();
    const { run, earlier } = this;
    const finding = earlier.count === 0 ? describeRun(run) : earlier.describe(run.summary());
    return { ...finding, isCertain: this.evidence >= 2 && finding.summary.up !== null };
  }

  private startsAnother({ kind }: PingLine): boolean {
    const { counts, hasRequests } = this.run;
    if (kind === 'header') return hasRequests || counts !== undefined;
    return counts !== undefined && kind !== 'times' && kind !== 'detail';
  }

  private closeRun(): void {
    this.sentences.reject();
    this.earlier.add(this.run.summary());
    this.run = new Run();
  }

  private take(line: PingLine): void {
    const { run } = this;
    // Many lines that only look like counts are no better evidence than one.
    if (!this.kindsSeen.has(line.kind) || line.kind === 'loss' || line.kind === 'notice')
      this.evidence += EVIDENCE[line.kind];
    this.kindsSeen.add(line.kind);
    this.isStarted ||= line.kind !== 'detail';
    switch (line.kind) {
      case 'header':
        [run.target, run.address] = [line.target, line.address];
        run.begin(line.firstSeq);
        break;
      case 'echo':
        this.sink.row({ ...line.echo, duplicate: run.addEcho(line.echo) });
        break;
      case 'loss':
        run.addLoss(line.seq);
        if (line.notice) run.addNotice(line.notice);
        break;
      case 'notice':
        run.addNotice(line.notice);
        break;
      case 'heading':
        // The header of macOS's ping6 gives only the address, and Windows' heading only that too.
        if (line.address === null || run.target === null) run.target = line.target;
        run.address ??= line.address;
        this.mayTimeOut = false;
        break;
      case 'counts':
        [run.counts, run.times] = [line, line.times];
        break;
      case 'times':
        run.times = line.times;
    }
  }
}

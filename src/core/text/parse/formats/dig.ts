import { canonicalHostName, canonicalIp } from '../common/addresses.js';
import type { Finding, Format, FormatReader, Line, RowSink } from '../format.js';
import { DigQueries, type DigQuery, MAX_KEPT_ANSWERS } from './dig/finding.js';
import { type DigRecord, hasBracket, onOneLine, readRecord, withoutComment } from './dig/records.js';

/** A few records inside a long text do not make it dig's output. */
const MIN_SHARE = 0.3;
const MAX_RECORD_LINES = 200;

export const dig: Format = {
  name: 'dig',
  maxLineLength: 16 * 1024,
  fit: ({ finding, share }) => (finding.isCertain && share >= MIN_SHARE ? share : 0),
  open: (sink) => new DigReader(sink),
};

// ; <<>> DiG 9.18.24 <<>> example.com
const BANNER = /^; <<>> DiG /;
// ;; ->>HEADER<<- opcode: QUERY, status: NOERROR, id: 4021. drill says "rcode", and kdig uses semicolons.
const HEADER = /^;; ->>HEADER<<- .{0,40}?(?:status|rcode): (?<status>\w+)/;
// ;; flags: qr rd ra; QUERY: 1, ANSWER: 2, AUTHORITY: 0, ADDITIONAL: 1
const FLAGS = /^;; flags:(?<flags>[a-z ]*);.{0,40}?ANSWER: (?<answers>\d+)/i;
const SECTION = /^;; (?<section>QUESTION|ANSWER|AUTHORITY|ADDITIONAL) SECTION:/;
// ;example.com.  IN  A
const QUESTION = /^;;? ?(?<name>\S*\.)\s+(?:IN|CH|HS)\s+(?<type>[A-Z][A-Z\d-]*)$/;
// ;; SERVER: 192.0.2.53#53(192.0.2.53) (UDP), and kdig's ;; From 192.0.2.53@53(UDP) in 1.2 ms
const SERVER = /^;; (?:SERVER:|From) (?<address>[^\s#@]+)/;
const QUERY_TIME = /^;; Query time: (?<ms>\d+) msec/;
// +trace ends each step so: ;; Received 239 bytes from 192.0.2.53#53(a.example.net) in 4 ms
const TRACE_STEP = /^;; Received \d+ bytes from (?<address>[^\s#]+)#\S+ in (?<ms>\d+) ms/;
// ;; connection timed out; no servers could be reached, or ; EDE: 7 (Signature Expired)
const PROBLEM = /^;; (?:[a-z ]+; )?(?<failure>no servers could be reached)|^; (?<error>EDE: .{1,200}|Transfer failed)/;

class DigReader implements FormatReader {
  readonly fields = ['section', 'name', 'ttl', 'type', 'value'];
  private readonly queries = new DigQueries();
  private query: DigQuery = { answers: [], answerCount: 0 };
  private section = 'answer';
  /** A record whose bracket has not closed yet. */
  private open: { record: DigRecord; lines: Line[] } | undefined;
  /** With +qr, dig prints the query as it prints a reply. */
  private isSending = false;
  private isStepDone = false;

  constructor(private readonly sink: RowSink) {}

  read(written: string, number: number): boolean {
    const text = written.trimStart();
    const record = readRecord(text);
    if (this.open && !record && !text.startsWith(';;')) return this.continueRecord(this.open, { text, number });
    this.giveUpRecord();
    if (text.startsWith(';')) this.readComment(text);
    else if (!record) return false;
    else if (hasBracket(record.value, '(') && !hasBracket(record.value, ')')) {
      this.open = { record, lines: [{ text, number }] };
    } else this.add(record);
    return true;
  }

  finish(): Finding {
    this.giveUpRecord();
    this.closeQuery();
    return this.queries.finding();
  }

  private readComment(text: string): void {
    if (text === ';; Sending:' || text === ';; Got answer:') this.isSending = text === ';; Sending:';
    const status = this.isSending ? undefined : HEADER.exec(text)?.groups?.status;
    if (status || BANNER.test(text)) this.closeQuery();
    const { query } = this;
    query.status ??= status;
    this.section = SECTION.exec(text)?.groups?.section?.toLowerCase() ?? this.section;
    const { name, type } = QUESTION.exec(text)?.groups ?? {};
    if (name) [query.name, query.type] = [canonicalHostName(name) || '.', type];
    const { flags, answers } = FLAGS.exec(text)?.groups ?? {};
    if (answers) [query.flags, query.promised] = [flags?.split(' ').filter(Boolean), Number(answers)];
    const step = TRACE_STEP.exec(text)?.groups;
    this.isStepDone ||= step !== undefined;
    const { address, ms } = step ?? { ...SERVER.exec(text)?.groups, ...QUERY_TIME.exec(text)?.groups };
    if (address) query.server = canonicalIp(address.replace(/%.*/, '')) ?? query.server;
    if (ms) query.timeMs = Number(ms);
    const { failure, error } = PROBLEM.exec(text)?.groups ?? {};
    query.problem ??= failure ?? error;
  }

  private add(record: DigRecord): void {
    const { query } = this;
    const section = this.section === 'question' ? 'answer' : this.section;
    // Only the last step of a trace answers the question.
    if (this.isStepDone) [query.answers.length, query.answerCount, this.isStepDone] = [0, 0, false];
    if (section === 'answer' && query.answerCount++ < MAX_KEPT_ANSWERS) query.answers.push(record);
    if (section === 'authority' && record.type === 'NS' && !query.flags?.includes('aa')) query.referral = record.name;
    this.queries.addRecord(record);
    this.sink.row({ section, ...record });
  }

  private continueRecord({ record, lines }: { record: DigRecord; lines: Line[] }, line: Line): true {
    lines.push(line);
    if (hasBracket(line.text, ')')) {
      const value = [record.value, ...lines.slice(1).map(({ text }) => withoutComment(text))].join(' ');
      this.open = undefined;
      this.add({ ...record, value: onOneLine(value) });
    } else if (lines.length > MAX_RECORD_LINES) this.giveUpRecord();
    return true;
  }

  private giveUpRecord(): void {
    for (const line of this.open?.lines ?? []) this.sink.reject(line);
    this.open = undefined;
  }

  private closeQuery(): void {
    this.queries.add(this.query);
    this.query = { answers: [], answerCount: 0 };
    [this.section, this.isStepDone] = ['answer', false];
  }
}

import { facts, note } from '../../../table/parts.js';
import { formatDuration, listOf, plural, shorten } from '../../../words.js';
import { isPrompt } from '../common/prompt.js';
import { type Finding, type Format, type FormatReader, fitIfCertain, type RowSink } from '../format.js';
import { Authentication, type AuthenticationResults } from './mail/authentication.js';
import { decodeWords } from './mail/encoded-words.js';
import { HeaderLines } from './mail/headers.js';
import { type Received, readReceived } from './mail/received.js';

/** Mail servers take a message with more than about a hundred hops for a loop. */
const MAX_HOPS = 1000;
const SHOWN_HEADERS = ['from', 'subject', 'date', 'return-path'];
const MAX_SHOWN_LENGTH = 200;
/** Clocks differ, so a shorter delay names no hop as slow. */
const SLOW_SECONDS = 10;
const FAILURE = /fail|error/;

export const mail: Format = {
  name: 'mail',
  fit: fitIfCertain,
  open: (sink) => new MailReader(sink),
};

type MailHop = Omit<Received, 'instant'> & { hop: number; delaySeconds: number | null };

class MailReader implements FormatReader {
  readonly fields = ['hop', 'from', 'ip', 'by', 'time', 'delaySeconds', 'protocol'];
  private readonly lines = new HeaderLines((name, value) => this.take(name, value));
  private readonly authentication = new Authentication();
  /** Each server writes its header above the others, so the last hop comes first. */
  private readonly received: Received[] = [];
  private readonly shown = new Map<string, string>();
  private unreadHops = 0;

  constructor(private readonly sink: RowSink) {}

  read(text: string): boolean {
    return !isPrompt(text) && this.lines.read(text);
  }

  blank(): void {
    this.lines.blank();
  }

  finish(): Finding {
    this.lines.finish();
    const { shown, unreadHops } = this;
    const { bodyLines } = this.lines;
    const { results } = this.authentication;
    const hops = hopsOf(this.received.toReversed());
    for (const hop of hops) this.sink.row(hop);
    const delays = hops.flatMap(({ delaySeconds }) => delaySeconds ?? []);
    const totalSeconds = delays.length > 0 ? delays.reduce((sum, delay) => sum + delay) : null;
    const slowest = hops.find(({ delaySeconds }) => delaySeconds === Math.max(SLOW_SECONDS, ...delays));
    const [from, subject, date, returnPath] = SHOWN_HEADERS.map((name) => shown.get(name) ?? null);
    return {
      title: [plural(hops.length, 'mail hop') + describeTiming(totalSeconds, slowest), ...describeChecks(results)].join(
        '; ',
      ),
      summary: {
        ...results,
        hops: hops.length,
        totalSeconds,
        slowestHop: slowest?.hop ?? null,
        from,
        subject,
        date,
        returnPath,
      },
      columns: ['hop', { field: 'delaySeconds', label: 'seconds' }, 'by', 'ip'],
      parts: [
        facts({ From: from, Subject: subject, SPF: results.spf, DKIM: results.dkim, DMARC: results.dmarc }),
        delays.some((delay) => delay < 0) && note("A delay below zero means that a server's clock is wrong."),
        unreadHops > 0 && note(`Left out ${plural(unreadHops, 'Received header')} that could not be read.`),
        bodyLines > 0 && note(`Left out ${plural(bodyLines, 'line')} after the headers.`),
      ],
      isCertain: hops.length > 0 || Object.values(results).some(Boolean),
    };
  }

  private take(name: string, value: string): void {
    if (name === 'authentication-results') this.authentication.addResults(value);
    else if (name === 'received-spf') this.authentication.addSpf(value);
    else if (name === 'received') {
      const received = this.received.length < MAX_HOPS ? readReceived(value) : undefined;
      if (received) this.received.push(received);
      else this.unreadHops++;
    } else if (SHOWN_HEADERS.includes(name) && !this.shown.has(name)) {
      this.shown.set(name, shorten(decodeWords(value), MAX_SHOWN_LENGTH));
    }
  }
}

/** A delay is the time since the last hop that has one. */
function hopsOf(firstToLast: readonly Received[]): MailHop[] {
  let before: number | undefined;
  return firstToLast.map(({ from, ip, by, time, instant, protocol }, index) => {
    const delaySeconds = instant === undefined || before === undefined ? null : Math.round((instant - before) / 1000);
    before = instant ?? before;
    return { hop: index + 1, from, ip, by, time, delaySeconds, protocol };
  });
}

function describeTiming(totalSeconds: number | null, slowest: MailHop | undefined): string {
  const total = totalSeconds === null || totalSeconds < 0 ? '' : ` in ${formatDuration(totalSeconds)}`;
  return slowest ? `${total}, slowest to ${slowest.by ?? `hop ${slowest.hop}`}` : total;
}

function describeChecks(results: AuthenticationResults): string[] {
  const named = Object.entries(results).map(([method, result]) => ({ name: method.toUpperCase(), result }));
  const failed = named.filter(({ result }) => FAILURE.test(result ?? ''));
  if (failed.length > 0) return [failed.map(({ name, result }) => `${name} ${result}`).join(', ')];
  const passed = named.filter(({ result }) => result === 'pass').map(({ name }) => name);
  return passed.length > 0 ? [`${listOf(passed)} passed`] : [];
}

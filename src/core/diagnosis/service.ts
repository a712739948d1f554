import type { Ip } from '../address/ip.js';
import { roundMs } from '../probe/outcome.js';
import type { Target, TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import { checkHttp, type HttpCheck } from '../web/http/check.js';
import { describeBodyEnd, describeStatus, shownUrlOf } from '../web/http/describe.js';
import type { WebUrl } from '../web/http/url.js';
import type { Visit } from '../web/http/visit.js';
import { checkTls } from '../web/tls/check.js';
import { describeDaysLeft, describeProblems, endsSoon } from '../web/tls/describe.js';
import type { TlsReport } from '../web/tls/handshake.js';
import type { TlsProblem } from '../web/tls/problems.js';
import { MEGABYTE, plural } from '../words.js';
import { explainTlsProblems, explainWebFailure } from './explain.js';
import { CAUSE_WORDS, type Explanation, type Fault, STEP_OF_CAUSE, type Stage, type Step, stepOf } from './findings.js';

/** Enough of the body to see that it flows. */
const BODY = { maxBodyBytes: MEGABYTE / 4, bodyTimeoutMs: 2000 } as const;

export interface ServiceOptions extends TargetOptions {
  readonly address: Ip;
  readonly timeoutMs: number;
  /** The user gave only an address or a short name such as `wiki`, which a sound certificate need not list. */
  readonly ignoresWrongName: boolean;
}

export interface ServiceStage extends Stage {
  /** Where there is no fault, words that follow "it", such as "answers 200 OK". */
  readonly success: string;
  /** The hosts that redirects led to. */
  readonly redirectedTo?: readonly string[];
}

export async function checkTlsService(
  services: Services,
  target: Target & { port: number },
  options: ServiceOptions,
): Promise<ServiceStage> {
  const { report, failure } = await checkTls(services, target, options);
  const place = { target, ip: options.address };
  const success = 'has a valid certificate';
  if (failure) {
    const fault = await explainWebFailure(services, failure, place, options);
    return { success, steps: [stepOf('tls', false, 'no handshake', failure.afterMs)], notes: [], fault };
  }
  const fault = report.findings.length > 0 ? { ...explainTlsProblems(report, target), ...place } : undefined;
  return { success, steps: [tlsStepOf(report, !fault)], notes: remarksOnTls(report), fault };
}

export async function checkWebService(
  services: Services,
  urls: readonly [WebUrl, WebUrl?],
  options: ServiceOptions,
): Promise<ServiceStage> {
  const tolerates = ({ host }: WebUrl, problem: TlsProblem): boolean =>
    options.ignoresWrongName && host === urls[0].host && problem === 'wrong-name';
  const check = await checkHttp(services, urls, { ...options, ...BODY, method: 'GET', follow: true, tolerates });
  const { redirects, last, failure, deadEnd } = check;
  const visits = [...redirects, last];
  const answered = visits.findLast(({ response }) => response)?.response;
  const fault = await faultIn(services, check, options);
  // This is no fault, because a stream of events never ends.
  const isUnfinished = last.body?.end === 'too-slow';
  const notes = [
    ...visits.flatMap(({ notes, tls }) => [...notes, ...(tls ? remarksOnTls(tls) : [])]),
    failure && !fault
      ? `Its redirect was not followed. ${failure.message}`
      : redirects.length > 0 && !fault && `It redirects to ${shownUrlOf(last.url)}.`,
    deadEnd,
    isUnfinished && describeBodyEnd(last),
  ];
  return {
    success: `answers ${describeStatus(answered?.status ?? 0)}${isUnfinished ? ', but its body is slow or does not end' : ''}`,
    steps: webStepsOf(check, fault),
    notes: notes.filter((note) => typeof note === 'string'),
    redirectedTo: visits.map(({ url }) => url.host).filter((host) => host !== urls[0].host),
    fault,
  };
}

async function faultIn(
  services: Services,
  { redirects, last, failure }: HttpCheck,
  options: ServiceOptions,
): Promise<Fault | undefined> {
  const { url } = redirects[0] ?? last;
  const place = { target: last.url, ip: last.ip, url };
  let explanation: Explanation | Fault | undefined;
  if (!failure) explanation = explainAnswer(last);
  else if (failure.kind === 'certificate' && last.tls) explanation = explainTlsProblems(last.tls, last.url);
  else explanation = await explainWebFailure(services, failure, place, options);
  if (!explanation) return undefined;
  const lead = redirects.length > 0 && explanation.cause !== 'redirect-loop' ? `${url.host} redirects, and then: ` : '';
  return { ...place, ...explanation, finding: lead + explanation.finding };
}

function explainAnswer({ url, response, body }: Visit): Explanation | undefined {
  const status = response?.status ?? 0;
  const answers = `${shownUrlOf(url)} answers ${describeStatus(status)}`;
  if (status >= 500) {
    const whose = status === 502 || status === 504 ? 'the server behind its proxy' : "the application's logs";
    return {
      cause: 'http-error',
      finding: `${answers}.`,
      advice: `The network is fine: its owner should check ${whose}.`,
    };
  }
  if (body?.end !== 'broken') return undefined;
  return {
    cause: 'no-response',
    finding: `${answers}, but the connection breaks after ${plural(body.bytes, 'byte')} of the body.`,
    advice: 'Its owner should check the application, and any proxy or firewall before it.',
  };
}

function remarksOnTls(report: TlsReport): string[] {
  const warning = endsSoon(report) ? [`The certificate has ${describeDaysLeft(report.daysLeft)}: renew it now.`] : [];
  return [...report.findings.map(({ message }) => message), ...warning];
}

function tlsStepOf(report: TlsReport, ok: boolean): Step {
  return stepOf('tls', ok, ok ? describeDaysLeft(report.daysLeft) : describeProblems(report), report.tlsMs);
}

/** A TLS and an HTTP step for the first request, and the same for the last one if there were redirects. */
function webStepsOf({ redirects, last, failure }: HttpCheck, fault: Fault | undefined): Step[] {
  const [first] = redirects;
  const steps: Step[] = [];
  if (first?.tls) steps.push(tlsStepOf(first.tls, true));
  if (first) {
    const timeMs = redirects.reduce((sum, { timings }) => sum + (timings.firstByte ?? 0), 0);
    steps.push(stepOf('http', true, plural(redirects.length, 'redirect'), roundMs(timeMs)));
  }
  const hasTlsFault = fault !== undefined && STEP_OF_CAUSE[fault.cause] === 'tls';
  if (last.tls && !first?.tls && !hasTlsFault) steps.push(tlsStepOf(last.tls, true));
  if (last.tls && failure?.kind === 'certificate') steps.push(tlsStepOf(last.tls, false));
  else if (last.response && !failure) {
    const detail = describeStatus(last.response.status) + (last.body?.end === 'broken' ? ', cut off' : '');
    steps.push(stepOf('http', !fault, detail, last.timings.firstByte));
  } else if (fault) steps.push(stepOf(STEP_OF_CAUSE[fault.cause], false, CAUSE_WORDS[fault.cause], failure?.afterMs));
  return steps;
}

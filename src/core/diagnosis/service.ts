import type { Ip } from '../address/ip.js';
import { roundMs } from '../probe/outcome.js';
import type { Target, TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import { checkHttp, type HttpCheck } from '../web/http/check.js';
import { describeBodyEnd, describeStatus, shownUrlOf } from '../web/http/describe.js';
import type { WebUrl } from '../web/http/url.js';
import { checkTls } from '../web/tls/check.js';
import { describeDaysLeft, describeProblems, endsSoon } from '../web/tls/describe.js';
import type { TlsReport } from '../web/tls/handshake.js';
import type { TlsProblem } from '../web/tls/problems.js';
import { MEGABYTE, plural } from '../words.js';
import { explainTlsProblems, explainWebFailure } from './explain.js';
import { CAUSE_WORDS, type Fault, STEP_OF_CAUSE, type Stage, type Step, stepOf } from './findings.js';

/** Enough of the body to see that it flows. */
const BODY = { maxBodyBytes: MEGABYTE / 4, bodyTimeoutMs: 2000 } as const;

export interface ServiceOptions extends TargetOptions {
  readonly address: Ip;
  readonly timeoutMs: number;
  /** The user gave an address and no service, so its certificate need not be for that address. */
  readonly isBareAddress: boolean;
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
    options.isBareAddress && host === urls[0].host && problem === 'wrong-name';
  const check = await checkHttp(services, urls, { ...options, ...BODY, method: 'GET', follow: true, tolerates });
  const { redirects, last, failure, deadEnd } = check;
  const visits = [...redirects, last];
  const answered = visits.findLast(({ response }) => response)?.response;
  const fault = await faultIn(services, check, options);
  const notes = [
    ...visits.flatMap(({ notes, tls }) => [...notes, ...(tls ? remarksOnTls(tls) : [])]),
    failure && !fault
      ? `Its redirect was not followed. ${failure.message}`
      : redirects.length > 0 && !fault && `It redirects to ${shownUrlOf(last.url)}.`,
    deadEnd,
    last.body?.end !== 'too-large' && describeBodyEnd(last),
  ];
  return {
    success: `answers ${describeStatus(answered?.status ?? 0)}`,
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
  const status = last.response?.status ?? 0;
  let fault: Fault | undefined;
  if (failure?.kind === 'certificate' && last.tls) fault = { ...explainTlsProblems(last.tls, last.url), ...place };
  else if (failure) fault = await explainWebFailure(services, failure, place, options);
  else if (status >= 500) {
    const finding = `${shownUrlOf(last.url)} answers ${describeStatus(status)}.`;
    const whose = status === 502 || status === 504 ? 'the server behind its proxy' : "the application's logs";
    fault = { cause: 'http-error', finding, advice: `The network is fine: its owner should check ${whose}.`, ...place };
  }
  if (!fault || redirects.length === 0 || fault.cause === 'redirect-loop') return fault;
  return { ...fault, finding: `${url.host} redirects, and then: ${fault.finding}` };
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
  if (last.tls && (!first?.tls || failure?.kind === 'certificate'))
    steps.push(tlsStepOf(last.tls, failure?.kind !== 'certificate'));
  if (last.response && !failure)
    steps.push(stepOf('http', !fault, describeStatus(last.response.status), last.timings.firstByte));
  else if (fault && failure?.kind !== 'certificate')
    steps.push(stepOf(STEP_OF_CAUSE[fault.cause], false, CAUSE_WORDS[fault.cause], failure?.afterMs));
  return steps;
}

import { type Facts, facts, note, picture, type Reply } from '../../core/bot/reply.js';
import type { JsonObject } from '../../core/json.js';
import type { HttpCheck } from '../../core/web/http/check.js';
import { describeBodyEnd, describeStatus, shownUrlOf } from '../../core/web/http/describe.js';
import type { Visit } from '../../core/web/http/visit.js';
import { describeDaysLeft, problemsOf } from '../../core/web/tls/describe.js';
import { plural, shorten } from '../../core/words.js';
import { failureFieldsOf } from './failure-reply.js';
import { addressTextOf } from './options.js';
import { drawWaterfall, totalOf } from './waterfall.js';

const MAX_SHOWN_LENGTH = 120;

/** The headers that say who answered, from which cache, and what the client should do next. --json has them all. */
const SHOWN_HEADERS = [
  'location',
  'retry-after',
  'www-authenticate',
  'allow',
  'server',
  'via',
  'content-type',
  'content-encoding',
  'cache-control',
  'age',
  'last-modified',
  'x-cache',
  'cache-status',
  'cf-cache-status',
  'cf-ray',
  'x-served-by',
  'x-request-id',
  'strict-transport-security',
  'set-cookie',
];

export function httpReply(check: HttpCheck, remarks: readonly string[]): Reply {
  const { redirects, last, failure, deadEnd } = check;
  const visits = [...redirects, last];
  const sentences = [
    deadEnd,
    describeBodyEnd(last),
    failure?.kind === 'certificate'
      ? 'No request was sent. --insecure sends it all the same.'
      : [...new Set(visits.flatMap(({ tls }) => tls?.findings.map(({ message }) => message) ?? []))].join(' '),
    ...visits.flatMap(({ notes }) => notes),
    ...remarks,
  ];
  const parts = [
    redirects.length > 0 && picture(visits.map(describeHop).join('\n')),
    last.ip && connectionFacts(last),
    last.ip && picture(drawWaterfall(last.timings)),
    ...[...new Set(sentences)].map((sentence) => (sentence ? note(sentence) : undefined)),
  ];
  if (failure) {
    const fields = failureFieldsOf(failure);
    return { ...fields, parts, data: { ...dataOf(check), ...fields.data } };
  }
  const status = last.response?.status ?? 0;
  const isCut = last.body?.end === 'too-slow' || last.body?.end === 'broken';
  const after = redirects.length > 0 ? ` after ${plural(redirects.length, 'redirect')}` : '';
  return {
    title: `${shownUrlOf(last.url)} answers ${describeStatus(status)}${after}${isCut ? ', but its body is not complete' : ''}`,
    state: `HTTP ${status}${isCut ? ', body not complete' : ''}`,
    outcome: status >= 400 || isCut || deadEnd ? 'negative' : undefined,
    parts,
    data: dataOf(check),
  };
}

function describeHop({ url, response }: Visit): string {
  return `${response?.status ?? '---'} ${shownUrlOf(url)}`;
}

function connectionFacts({ ip, tls, response, body }: Visit): Facts {
  const headers = SHOWN_HEADERS.map((name) => [
    name === 'strict-transport-security' ? 'hsts' : name,
    shorten(response?.headers[name] ?? '', MAX_SHOWN_LENGTH),
  ]);
  return facts({
    Address: addressTextOf(ip),
    Protocol: [response?.protocol, tls?.protocol].filter(Boolean).join(', '),
    Certificate: tls && describeDaysLeft(tls.daysLeft),
    Body: body && `${body.end === 'too-large' ? 'more than ' : ''}${plural(body.bytes, 'byte')}`,
    ...Object.fromEntries(headers),
  });
}

function dataOf({ redirects, last }: HttpCheck): JsonObject {
  const { url, response, ip, tls, body, timings } = last;
  return {
    url: shownUrlOf(url, Number.POSITIVE_INFINITY),
    status: response?.status ?? null,
    address: addressTextOf(ip),
    protocol: response?.protocol ?? null,
    headers: response?.headers ?? {},
    bytes: body?.bytes ?? null,
    bodyEnd: body?.end ?? null,
    redirects: redirects.map((one) => ({
      url: shownUrlOf(one.url, Number.POSITIVE_INFINITY),
      status: one.response?.status ?? null,
    })),
    timingsMs: { ...timings, total: totalOf(timings) },
    tls: tls ? { protocol: tls.protocol, daysLeft: tls.daysLeft, problems: problemsOf(tls) } : null,
    failure: null,
  };
}

import { formatIp } from '../../core/address/ip.js';
import { note, picture, type Reply, table } from '../../core/bot/reply.js';
import type { AddressCheck } from '../../core/diagnosis/addresses.js';
import type { Diagnosis } from '../../core/diagnosis/diagnose.js';
import { CAUSE_WORDS, type Step } from '../../core/diagnosis/findings.js';
import { formatTarget } from '../../core/probe/target.js';
import { shownUrlOf } from '../../core/web/http/describe.js';
import { isWebScheme, type TypedUrl, webUrlOf } from '../../core/web/http/url.js';
import { formatMsDigits } from '../probe/words.js';
import { CREDENTIALS_NOT_SENT } from './options.js';
import { whyButtons } from './why-buttons.js';

const STEP_LABELS: Readonly<Record<Step['step'], string>> = {
  dns: 'DNS',
  route: 'Route',
  ping: 'Ping',
  port: 'Port',
  tls: 'TLS',
  http: 'HTTP',
};

export function whyReply(typed: TypedUrl, diagnosis: Diagnosis): Reply {
  const { cause, steps, notes, fault, addresses, untested, shown } = diagnosis;
  const subject = isWebScheme(typed.scheme) ? shownUrlOf(webUrlOf(typed, typed.scheme)) : formatTarget(typed);
  const title = headline(subject, diagnosis);
  const sentences = [...notes, ...(typed.hasCredentials ? [CREDENTIALS_NOT_SENT] : [])];
  const heading = shown && addresses.length > 1 ? [`Steps for ${formatIp(shown.ip)}`] : [];
  const verdictsDiffer = addresses.some((one) => one.fault?.cause !== fault?.cause);
  return {
    title,
    state: stateOf(diagnosis),
    outcome: cause ? 'negative' : undefined,
    parts: [
      picture([...heading, ...steps.map(drawStep)].join('\n')),
      table(steps, ['step', 'ok', 'detail', 'timeMs'], { key: 'steps', hidden: true }),
      verdictsDiffer && picture(addresses.map(drawAddress).join('\n')),
      ...sentences.map(note),
    ],
    buttons: whyButtons(typed, diagnosis),
    data: {
      target: subject,
      ok: cause === null,
      cause,
      summary: title,
      advice: fault?.advice ?? null,
      address: shown ? formatIp(shown.ip) : null,
      steps,
      addresses: [
        ...addresses.map((one) => ({ address: formatIp(one.ip), ok: !one.fault, cause: one.fault?.cause ?? null })),
        ...untested.map((one) => ({ address: formatIp(one.ip), ok: null, cause: null })),
      ],
      notes: sentences,
    },
  };
}

function headline(subject: string, { cause, fault, addresses, shown }: Diagnosis): string {
  const count = addresses.length;
  const everywhere = count === 2 ? ' at both addresses' : count > 2 ? ` at all ${count} addresses` : '';
  if (!fault) return `${subject} is up${everywhere}: it ${shown?.success}`;
  const explanation = `${fault.finding} ${fault.advice}`;
  const address = shown ? formatIp(shown.ip) : '';
  const namesAddress = fault.finding.includes(`(${address})`);
  if (cause === 'some-addresses')
    return `${subject} works ${describeExtent(addresses)}. ${namesAddress ? '' : `At ${address}, `}${explanation}`;
  // A finding about one address must not suggest that the others work.
  return count > 1 && namesAddress ? `It fails${everywhere}. ${explanation}` : explanation;
}

/** "over IPv4, but not over IPv6", or "at only 2 of its 3 addresses". */
function describeExtent(addresses: readonly AddressCheck[]): string {
  const working = addresses.filter(({ fault }) => !fault);
  const good = working[0]?.ip.version;
  const isOneFamily = addresses.every(({ ip, fault }) => (ip.version === good) === !fault);
  return isOneFamily
    ? `over IPv${good}, but not over IPv${good === 4 ? 6 : 4}`
    : `at only ${working.length} of its ${addresses.length} addresses`;
}

function stateOf({ cause, addresses }: Diagnosis): string {
  if (cause !== 'some-addresses') return cause ? CAUSE_WORDS[cause] : 'up';
  const failing = addresses.filter(({ fault }) => fault).map(({ ip }) => formatIp(ip));
  return `${CAUSE_WORDS[cause]} (${failing.sort().join(', ')})`;
}

function markOf(ok: boolean): string {
  return ok ? '✓' : '✗';
}

function drawStep({ step, ok, detail, timeMs }: Step): string {
  const time =
    timeMs === null ? '' : timeMs >= 1000 ? `${(timeMs / 1000).toFixed(1)} s ` : `${formatMsDigits(timeMs)} ms`;
  return `${markOf(ok)} ${STEP_LABELS[step].padEnd(5)} ${time.padStart(8)}  ${detail}`;
}

function drawAddress({ ip, fault }: AddressCheck): string {
  return `${markOf(!fault)} ${formatIp(ip)}  ${fault ? CAUSE_WORDS[fault.cause] : 'works'}`;
}

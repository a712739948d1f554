import { formatTarget, type Target, type TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import type { WebFailure } from '../web/failure.js';
import { withTimeLimit } from '../web/time-limit.js';
import { describeProblems, problemsOf } from '../web/tls/describe.js';
import type { TlsReport } from '../web/tls/handshake.js';
import { MIN_DH_BITS, OUTDATED_PROTOCOLS, type TlsProblem } from '../web/tls/problems.js';
import type { Explanation, Fault, FaultPlace } from './findings.js';
import { explainLookupFailure } from './name.js';
import { pingUntilAnswered } from './probes.js';
import { judgeReach } from './reach.js';

/** The time for a closer look at a failure. It comes after the time for the check itself. */
const CLOSER_LOOK_MS = 1500;

/** The cause of a failure of TLS or HTTP. `undefined` where the policy stopped the check, which is no fault. */
export async function explainWebFailure(
  services: Services,
  { kind, message: finding, attempt, lookup }: WebFailure,
  place: FaultPlace,
  options: TargetOptions,
): Promise<Fault | undefined> {
  const fault = (cause: Fault['cause'], advice: string): Fault => ({ cause, finding, advice, ...place });
  switch (kind) {
    case 'refused':
      return undefined;
    case 'no-such-name':
    case 'no-address':
      return fault(kind, "The site's owner must correct the redirect or add the record.");
    case 'resolver-failure': {
      if (!lookup) return fault(kind, 'Check the resolver.');
      const closer = await withTimeLimit(CLOSER_LOOK_MS, options.signal, (signal) =>
        explainLookupFailure(services, lookup, finding, signal),
      );
      return { ...closer, ...place };
    }
    case 'unsent':
    case 'unreachable':
    case 'connect-timeout':
    case 'port-closed': {
      if (!attempt) return fault('no-response', 'The steps before it were too slow: ask again.');
      const { ip, outcome } = attempt;
      const ping =
        kind === 'port-closed' ? undefined : await pingUntilAnswered(services, ip, CLOSER_LOOK_MS, options.signal);
      return judgeReach({ target: place.target, ip, ports: [[attempt.port, outcome]], ping }).fault;
    }
    case 'not-tls':
      return fault('tls-handshake', 'Check the scheme and the port. If they are right, its owner must turn TLS on.');
    case 'tls-handshake':
    case 'certificate':
      return fault(
        'tls-handshake',
        place.target.ip
          ? 'Many servers need a name for TLS, so ask again with the name. If that fails too, its owner should check TLS.'
          : 'The port is open, so its owner should check TLS on the server or on a firewall before it.',
      );
    case 'tls-timeout':
      return {
        ...fault('tls-handshake', 'The service hangs, or large packets are lost: check the MTU, then ask its owner.'),
        mayBeMtu: true,
      };
    case 'client-certificate':
      return fault(
        'tls-handshake',
        'The bot has none, so it can test no further. Check the certificate of your client.',
      );
    case 'no-response':
      return fault(kind, 'The port is open, so its owner should check the service behind it.');
    case 'redirect-loop':
      return fault(kind, "The site's owner should check its redirect rules.");
  }
}

export function explainTlsProblems(report: TlsReport, target: Target): Explanation {
  const server = formatTarget(target);
  const { protocol, dhBits } = report;
  if (OUTDATED_PROTOCOLS.includes(protocol)) {
    return {
      cause: 'tls-handshake',
      finding: `${server} offers only ${protocol}, which clients refuse.`,
      advice: 'Its owner must turn on TLS 1.2 or later.',
    };
  }
  if (dhBits !== undefined && dhBits < MIN_DH_BITS) {
    return {
      cause: 'tls-handshake',
      finding: `${server} has a weak key exchange, which clients refuse.`,
      advice: `Its owner must turn on ECDHE, or use Diffie-Hellman with ${MIN_DH_BITS} bits or more.`,
    };
  }
  const finding = `${server} has a bad certificate (${describeProblems(report)}).`;
  return { cause: 'certificate', finding, advice: adviceOnCertificate(problemsOf(report), target) };
}

function adviceOnCertificate(problems: readonly TlsProblem[], { ip }: Target): string {
  const only = problems.length === 1 ? problems[0] : undefined;
  if (only === 'expired') return 'Its owner must renew it.';
  if (only === 'not-yet-valid') return "Check the bot's clock. If it is right, its owner installed it too early.";
  if (only === 'wrong-name' && ip) return 'Few certificates list an address: ask again with the name.';
  if (only === 'untrusted')
    return "Its owner must send the whole chain. If the authority is private, the bot's operator must add it.";
  return 'Its owner must install a valid one.';
}

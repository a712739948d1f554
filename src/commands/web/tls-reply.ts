import { facts, note, type Part, picture, type Reply, table } from '../../core/bot/reply.js';
import type { TlsCheck } from '../../core/web/tls/check.js';
import { describeDaysLeft, describeProblems, endsSoon, problemsOf } from '../../core/web/tls/describe.js';
import type { TlsReport } from '../../core/web/tls/handshake.js';
import { plural, shorten } from '../../core/words.js';
import { failureFieldsOf } from './failure-reply.js';
import { addressTextOf } from './options.js';

const NAMES_SHOWN = 8;

/** `server` is the host and port as the title names them. */
export function tlsReply(server: string, { ip, notes, report, failure }: TlsCheck, starttls?: string): Reply {
  const problems = problemsOf(report);
  const data = {
    target: server,
    valid: report !== undefined && problems.length === 0,
    problems,
    findings: report?.findings ?? [],
    daysLeft: report?.daysLeft ?? null,
    address: addressTextOf(ip),
    starttls: starttls ?? null,
    protocol: report?.protocol ?? null,
    cipher: report?.cipher ?? null,
    chain: report?.chain ?? [],
    failure: null,
  };
  if (failure) {
    const fields = failureFieldsOf(failure);
    const hint = failure.kind === 'not-tls' && note('If the protocol begins in plain text, add --starttls.');
    return { ...fields, parts: [hint, ...notes.map(note)], data: { ...data, ...fields.data } };
  }
  const verdict = data.valid
    ? `a valid certificate, ${describeDaysLeft(report.daysLeft)}`
    : `${plural(problems.length, 'TLS problem')}: ${describeProblems(report)}`;
  return {
    title: `${server} has ${verdict}`,
    state: data.valid ? 'valid certificate' : `bad certificate (${describeProblems(report)})`,
    outcome: data.valid ? undefined : 'negative',
    parts: [
      ...report.findings.map(({ message }) => note(message)),
      certificateFacts(report, data.address, starttls),
      picture(drawChain(report)),
      table(report.chain, ['subject', 'issuer', 'notAfter'], { key: 'chain', hidden: true }),
      ...[...adviceOn(report), ...notes].map(note),
    ],
    data,
  };
}

function certificateFacts(
  { chain: [leaf], protocol, cipher }: TlsReport,
  address: string | null,
  starttls?: string,
): Part {
  const names = leaf?.names ?? [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return facts({
    Names: names.slice(0, NAMES_SHOWN).join(', ') + more,
    Dates: `${leaf?.notBefore?.slice(0, 10) ?? '?'} to ${leaf?.notAfter?.slice(0, 10) ?? '?'}`,
    Key: leaf?.key,
    Protocol: starttls ? `${protocol}, by STARTTLS (${starttls})` : protocol,
    Cipher: cipher,
    Address: address,
  });
}

/** A certificate's issuer is left out where it is the next one in the chain. */
function drawChain({ chain, shortNames }: TlsReport): string {
  const fit = (name = ''): string => shorten(name, 44);
  const lines = chain.flatMap(({ subject, issuer, notAfter }, index) => {
    const names = shortNames[index];
    const isNext = chain[index + 1]?.subject === issuer;
    return [
      `${index + 1} ${fit(names?.subject)}`,
      `  until ${notAfter?.slice(0, 10) ?? '?'}${issuer === subject ? ', self-signed' : ''}`,
      ...(isNext || issuer === subject ? [] : [`  issued by ${fit(names?.issuer)}`]),
    ];
  });
  return ['Chain as sent', ...lines].join('\n');
}

function adviceOn(report: TlsReport): string[] {
  const advice = [
    endsSoon(report) && 'The certificate ends soon: renew it now.',
    report.chain[0]?.names.length === 0 && 'The certificate lists no alternative names, so browsers refuse it.',
    problemsOf(report).includes('untrusted') && 'To trust a private authority, the operator sets NODE_EXTRA_CA_CERTS.',
  ];
  return advice.filter((sentence) => sentence !== false);
}

import type { Socket } from 'node:net';
import { quote } from '../../words.js';
import type { Connection } from '../connection.js';
import { WebError } from '../failure.js';
import { unlessAborted } from '../time-limit.js';
import { derContentAt, readDer } from './der.js';
import type { StartTlsProtocol } from './ports.js';

const MAX_REPLY_BYTES = 16 * 1024;

/** One message of ours, or none where the server speaks first, and how to judge the reply. */
interface Turn {
  readonly send?: string | Buffer;
  /** Whether the server agreed, or `undefined` while its reply is not complete. */
  readonly judge: (reply: Buffer) => boolean | undefined;
}

// "250 HELP" ends a reply, and "250-STARTTLS" does not.
const SMTP_LAST_LINE = /^(?!\d{3}-)/;
// "a1 OK Begin TLS negotiation now" ends a reply, and "* CAPABILITY IMAP4rev1" does not.
const IMAP_LAST_LINE = /^(?!\* )/;
const ANY_LINE = /^/;

/** Message 1, an extended request for the operation that RFC 4511 calls StartTLS. */
const LDAP_REQUEST = Buffer.concat([Buffer.from('301d02010177188016', 'hex'), Buffer.from('1.3.6.1.4.1.1466.20037')]);
/** PostgreSQL's SSLRequest: its length, and the code 80877103. */
const POSTGRES_REQUEST = Buffer.from('0000000804d2162f', 'hex');

function linesOf(reply: Buffer): string[] {
  return reply.toString().split('\n').slice(0, -1);
}

function expectLine(isLast: RegExp, agreement: string): Turn['judge'] {
  return (reply) =>
    linesOf(reply)
      .find((line) => isLast.test(line))
      ?.toUpperCase()
      .startsWith(agreement);
}

function judgeLdap(reply: Buffer): boolean | undefined {
  if (reply[0] !== LDAP_REQUEST[0]) return false;
  // The result code is the first field of the message's second part, and 0 is success.
  return readDer(reply) && derContentAt(reply, [1, 0])?.[0] === 0;
}

const DIALOGUES: Readonly<Record<StartTlsProtocol, (socket: Socket) => Turn[]>> = {
  smtp: ({ localAddress, localFamily }) => [
    { judge: expectLine(SMTP_LAST_LINE, '220') },
    // RFC 5321 lets a client name itself by its address, which tells the server nothing new.
    {
      send: `EHLO [${localFamily === 'IPv6' ? 'IPv6:' : ''}${localAddress}]\r\n`,
      judge: expectLine(SMTP_LAST_LINE, '250'),
    },
    { send: 'STARTTLS\r\n', judge: expectLine(SMTP_LAST_LINE, '220') },
  ],
  imap: () => [
    { judge: expectLine(ANY_LINE, '* OK') },
    { send: 'a1 STARTTLS\r\n', judge: expectLine(IMAP_LAST_LINE, 'A1 OK') },
  ],
  pop3: () => [{ judge: expectLine(ANY_LINE, '+OK') }, { send: 'STLS\r\n', judge: expectLine(ANY_LINE, '+OK') }],
  ldap: () => [{ send: LDAP_REQUEST, judge: judgeLdap }],
  postgres: () => [{ send: POSTGRES_REQUEST, judge: (reply) => reply.toString('latin1', 0, 1) === 'S' }],
};

/** Speaks the plain protocol until the server is ready for a TLS handshake on the same connection. */
export async function startTls(
  { socket, server }: Connection,
  protocol: StartTlsProtocol,
  signal: AbortSignal,
): Promise<void> {
  const fail = (what: string): WebError => new WebError('tls-handshake', `${server} ${what}.`);
  for (const turn of DIALOGUES[protocol](socket)) {
    const awaited = turn.send ? `answer to the ${protocol} request for TLS` : `${protocol} greeting`;
    const problem = await unlessAborted(takeTurn(socket, turn), signal, (waited) =>
      fail(`sent no ${awaited} within ${waited}`),
    );
    if (problem) throw fail(`did not start TLS over ${protocol}: it ${problem}`);
  }
}

/** Gives what went wrong, if anything did. */
function takeTurn(socket: Socket, { send, judge }: Turn): Promise<string | undefined> {
  return new Promise((resolve) => {
    let reply = Buffer.alloc(0);
    const onClose = (): void => finish('closed the connection');
    function onData(chunk: Buffer): void {
      reply = Buffer.concat([reply, chunk]);
      const hasAgreed = judge(reply);
      if (hasAgreed !== undefined) finish(hasAgreed ? undefined : describeRefusal(reply));
      else if (reply.length > MAX_REPLY_BYTES) finish('sent a reply that does not end');
    }
    function finish(problem: string | undefined): void {
      socket.off('data', onData).off('close', onClose);
      resolve(problem);
    }
    socket.on('data', onData).on('close', onClose);
    if (socket.destroyed) onClose();
    else if (send) socket.write(send);
  });
}

function describeRefusal(reply: Buffer): string {
  const line = linesOf(reply).at(-1)?.trim();
  const isText = line && [...line].every((character) => character >= ' ' && character !== '\ufffd');
  return isText ? `answered ${quote(line)}` : 'refused';
}

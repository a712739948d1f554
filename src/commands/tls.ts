import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { button, type Reply } from '../core/bot/reply.js';
import { formatTarget, parseTarget } from '../core/probe/target.js';
import { addPort, isWebScheme, parseTypedUrl, type TypedUrl, WEB_PORTS } from '../core/web/http/url.js';
import { checkTls } from '../core/web/tls/check.js';
import {
  portOfScheme,
  STARTTLS_PORTS,
  STARTTLS_PROTOCOLS,
  type StartTlsProtocol,
  startTlsOfPort,
  startTlsOfScheme,
} from '../core/web/tls/ports.js';
import {
  addressTextOf,
  CONNECTION_ARGUMENTS,
  connectionOptionsOf,
  PORT_ARGUMENT,
  WEB_DEADLINE_MS,
} from './web/options.js';
import { tlsReply } from './web/tls-reply.js';

export const command = defineCommand({
  name: 'tls',
  summary: "Check a server's certificate and TLS, on any port",
  details: [
    'It shows the chain as the server sent it, and every problem: expired, not yet valid, wrong name, self-signed, untrusted or weak.',
    'The default port is 443. On the usual ports of SMTP, IMAP, POP3, LDAP and PostgreSQL it uses STARTTLS without being asked.',
  ],
  examples: ['tls example.com', 'tls mail.example.com:2525 --starttls smtp', 'tls 192.0.2.7 --name www.example.com'],
  args: z.object({
    host: z.string().describe('A host, host:port or URL'),
    port: PORT_ARGUMENT,
    name: z.string().optional().describe('The name to ask for (SNI) and to check, in place of the host'),
    starttls: z.enum(STARTTLS_PROTOCOLS).optional().describe('Speak this protocol first, and then start TLS'),
    ...CONNECTION_ARGUMENTS,
  }),
  positionals: ['host', 'port'],
  short: { 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  deadlineMs: WEB_DEADLINE_MS,
  async run(args, context): Promise<Reply> {
    const typed = addPort(parseTypedUrl(args.host), args.port);
    const port = portOf(typed, args.starttls);
    const starttls = args.starttls ?? (typed.scheme ? startTlsOfScheme(typed.scheme) : startTlsOfPort(port));
    const name = args.name === undefined ? undefined : parseTarget(args.name).host;
    const server = formatTarget({ ...typed, port });
    const options = { ...connectionOptionsOf(args, context), name, starttls };
    context.audit([server]);

    const check = await checkTls(context.services, { ...typed, port }, options);
    const address = addressTextOf(check.ip);
    if (address && address !== typed.host) context.audit([address]);
    const reply = tlsReply(name ? `${server} as ${name}` : server, check, starttls);
    return { ...reply, buttons: check.ip ? [] : [button('Find out why', 'why', server)] };
  },
});

function portOf({ port, scheme }: TypedUrl, starttls: StartTlsProtocol | undefined): number {
  if (port !== undefined) return port;
  if (starttls) return STARTTLS_PORTS[starttls][0];
  // Whoever pastes an http:// link here wants the certificate of that site.
  return scheme && !isWebScheme(scheme) ? portOfScheme(scheme) : WEB_PORTS.https;
}

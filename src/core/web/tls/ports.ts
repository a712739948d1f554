import { NetdeskError } from '../../errors.js';

export const STARTTLS_PROTOCOLS = ['smtp', 'imap', 'pop3', 'ldap', 'postgres'] as const;

export type StartTlsProtocol = (typeof STARTTLS_PROTOCOLS)[number];

/** The ports on which a connection begins in plain text. The first of each protocol is its default. */
export const STARTTLS_PORTS: Readonly<Record<StartTlsProtocol, readonly [number, ...number[]]>> = {
  smtp: [25, 587],
  imap: [143],
  pop3: [110],
  ldap: [389, 3268],
  postgres: [5432],
};

/** By URL scheme, the ports on which a connection begins with TLS. */
export const TLS_PORTS: ReadonlyMap<string, number> = new Map([
  ['https', 443],
  ['wss', 443],
  ['smtps', 465],
  ['ldaps', 636],
  ['tls', 853],
  ['ftps', 990],
  ['imaps', 993],
  ['pop3s', 995],
]);

export function startTlsOfScheme(scheme: string | undefined): StartTlsProtocol | undefined {
  return scheme === 'postgresql' ? 'postgres' : STARTTLS_PROTOCOLS.find((protocol) => protocol === scheme);
}

export function startTlsOfPort(port: number): StartTlsProtocol | undefined {
  return STARTTLS_PROTOCOLS.find((protocol) => STARTTLS_PORTS[protocol].includes(port));
}

/** The port that a URL's scheme stands for. Throws if netdesk knows none. */
export function portOfScheme(scheme: string): number {
  const starttls = startTlsOfScheme(scheme);
  const port = starttls ? STARTTLS_PORTS[starttls][0] : TLS_PORTS.get(scheme);
  if (port === undefined) throw new NetdeskError('usage', `netdesk knows no port for ${scheme}://. Give host:port.`);
  return port;
}

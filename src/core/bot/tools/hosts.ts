/** `server` begins with its `@`. */
export function withPort(server: string, port: string | undefined): string {
  return port === undefined ? server : `@${bracketed(server.slice(1))}:${port}`;
}

/** An IPv6 address needs brackets before a port, and in a URL. */
export function bracketed(host: string): string {
  return host.split(':').length > 2 && !host.includes('[') ? `[${host}]` : host;
}

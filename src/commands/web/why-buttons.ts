import { socketAddressOf } from '../../core/address/socket-address.js';
import { type Button, button } from '../../core/bot/reply.js';
import type { Diagnosis } from '../../core/diagnosis/diagnose.js';
import { type Fault, STEP_OF_CAUSE } from '../../core/diagnosis/findings.js';
import { formatTarget } from '../../core/probe/target.js';
import { buttonUrlOf } from '../../core/web/http/describe.js';
import type { TypedUrl } from '../../core/web/http/url.js';

/** Buttons that open the step that failed, at the address where it failed. */
export function whyButtons(typed: TypedUrl, { fault, shown }: Diagnosis): Button[] {
  if (fault) return buttonsForFault(fault);
  if (!shown?.untestedPort) return [];
  const server = formatTarget({ ...typed, port: shown.untestedPort });
  return [button('Try TLS', 'tls', server), button('Try HTTP', 'http', server)];
}

function buttonsForFault({ cause, target, ip, url, mayBeMtu }: Fault): Button[] {
  const name = formatTarget({ ...target, port: undefined });
  const address = ip ? socketAddressOf(ip) : name;
  const pinned = ip && !target.ip ? ['--address', address] : [];
  switch (STEP_OF_CAUSE[cause]) {
    case 'dns':
      return [
        button('Look up', 'dns', name),
        ...(cause === 'dnssec' ? [button('Look up without validation', 'dns', name, '--cd', '--dnssec')] : []),
        button('Trace the delegation', 'dns', name, '--trace'),
      ];
    case 'route':
    case 'ping':
      return [button('Trace the path', 'trace', address), button('Ping', 'ping', address)];
    case 'port':
      return [
        button('Try the port', 'ping', formatTarget({ ...target, ip })),
        ...(cause === 'port-filtered'
          ? [button('Trace to the port', 'trace', address, '--port', String(target.port))]
          : []),
      ];
    case 'tls':
      return [
        button('Check TLS', 'tls', formatTarget(target), ...pinned),
        ...(mayBeMtu ? [button('Find the path MTU', 'ping', address, '--mtu')] : []),
      ];
    case 'http': {
      const link = url && buttonUrlOf(url);
      return link ? [button('Show the request', 'http', link, ...(url.host === target.host ? pinned : []))] : [];
    }
  }
}

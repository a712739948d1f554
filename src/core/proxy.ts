import { Agent, Dispatcher, ProxyAgent } from 'undici';
import { containsIp, tryParseBlock } from './address/block.js';
import { tryParseIp } from './address/ip.js';
import { messageOf, NetdeskError } from './errors.js';
import type { Services } from './services.js';
import type { Settings } from './settings.js';

export type ProxySettings = Pick<Settings, 'HTTPS_PROXY' | 'HTTP_PROXY' | 'NO_PROXY'>;

// .example.com:8443, *.example.com, 10.0.0.0/8, [2001:db8::1]:443
const NO_PROXY_ENTRY = /^(?:\[(?<ipv6>.+)\]|(?:\*?\.)?(?<name>[^:]+?)\.?)(?::(?<port>\d+))?$/;
// Proxy response (407) !== 200 when HTTP Tunneling
const TUNNEL_REFUSED = /^Proxy response \((?<status>\d+)\)/;

/** The proxy for an http(s) or ws(s) URL, or `undefined` to connect directly. Throws if that proxy is not a URL. */
export function proxyFor(target: string | URL, settings: ProxySettings): URL | undefined {
  const { protocol, hostname, port } = new URL(target);
  const isSecure = protocol === 'https:' || protocol === 'wss:';
  const name = isSecure && settings.HTTPS_PROXY ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = settings[name];
  const host = hostname.replace(/^\[|[\].]$/g, '');
  const exemptions = settings.NO_PROXY?.toLowerCase().split(/[\s,]+/) ?? [];
  if (!value || exemptions.some((entry) => exempts(entry, host, port || (isSecure ? '443' : '80')))) return undefined;
  return parseProxy(name, value);
}

function exempts(entry: string, host: string, port: string): boolean {
  if (entry === '*') return true;
  const parts = NO_PROXY_ENTRY.exec(entry)?.groups;
  if (parts?.port && parts.port !== port) return false;
  const pattern = parts?.ipv6 ?? parts?.name ?? entry;
  const address = tryParseIp(host);
  if (!address) return host === pattern || host.endsWith(`.${pattern}`);
  const block = tryParseBlock(pattern);
  return block !== undefined && containsIp(block, address);
}

/** The settings do not check this, because a proxy meant for other programs must not stop `netdesk subnet`. */
function parseProxy(name: string, value: string): URL {
  try {
    const url = new URL(value.includes('://') ? value : `http://${value}`);
    // It throws for a % that begins no escape.
    decodeURIComponent(url.username + url.password);
    if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  } catch {
    // The parser's own message would repeat the password.
  }
  throw new NetdeskError('settings', `${name} must be an http:// or https:// URL, with a percent-encoded password.`);
}

export function proxyRouterOf({ settings }: Services): ProxyRouter {
  return new ProxyRouter(settings);
}

/**
 * Sends each request through the proxy that the settings give for it, or else directly. It is for the chat platforms
 * and for registries. A probe never uses it, because a probe must measure the path from this machine.
 */
export class ProxyRouter extends Dispatcher {
  /** By the proxy's URL. The empty key is for direct connections. */
  private readonly agents = new Map<string, Dispatcher>();

  constructor(private readonly settings: ProxySettings) {
    super();
  }

  /** Node's own `fetch`, which alone takes the `FormData` that the SDKs upload. */
  readonly fetch = async (url: string | URL, init?: RequestInit): Promise<Response> => {
    // Asked here first, so that a wrong setting is thrown as itself and not as "fetch failed".
    proxyFor(url, this.settings);
    return fetch(url, { ...init, dispatcher: this as unknown as RequestInit['dispatcher'] });
  };

  override dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    return this.agentFor(options.origin ?? '').dispatch(options, handler);
  }

  override async close(): Promise<void> {
    await Promise.all([...this.agents.values()].map((agent) => agent.destroy()));
  }

  private agentFor(target: string | URL): Dispatcher {
    const proxy = proxyFor(target, this.settings)?.href ?? '';
    const agent = this.agents.get(proxy) ?? (proxy ? new ProxyAgent(proxy) : new Agent());
    this.agents.set(proxy, agent);
    return agent;
  }
}

/** Why a request got no answer, in a few words that hold no URL and no password: "the proxy answered 407". */
export function connectionProblemOf(error: unknown): string {
  if (error instanceof NetdeskError) return error.message.replace(/\.$/, '');
  const status = TUNNEL_REFUSED.exec(messageOf(error))?.groups?.status;
  if (status) return `the proxy answered ${status}`;
  const { cause, code, name } = (error ?? {}) as NodeJS.ErrnoException;
  if (cause) return connectionProblemOf(cause);
  if (name === 'AbortError' || name === 'TimeoutError' || String(code).includes('TIMEOUT')) return 'no answer in time';
  return typeof code === 'string' && !code.startsWith('UND_') ? code : 'the connection failed';
}

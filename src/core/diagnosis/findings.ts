import type { Ip } from '../address/ip.js';
import type { Target } from '../probe/target.js';
import type { WebUrl } from '../web/http/url.js';

/** In the order in which a client meets them. Of several that hold, the first is reported. */
export const CAUSES = [
  'no-such-name',
  'no-address',
  'dnssec',
  'resolver-failure',
  'no-route',
  'host-silent',
  'port-closed',
  'port-filtered',
  'tls-handshake',
  'certificate',
  'no-response',
  'redirect-loop',
  'http-error',
  'some-addresses',
] as const;

export type Cause = (typeof CAUSES)[number];

/** Each cause in a few words. */
export const CAUSE_WORDS: Readonly<Record<Cause, string>> = {
  'no-such-name': 'no such name',
  'no-address': 'no address',
  dnssec: 'DNSSEC failure',
  'resolver-failure': 'resolver failure',
  'no-route': 'no route',
  'host-silent': 'host silent',
  'port-closed': 'port closed',
  'port-filtered': 'port filtered',
  'tls-handshake': 'TLS handshake failed',
  certificate: 'bad certificate',
  'no-response': 'no response',
  'redirect-loop': 'redirect loop',
  'http-error': 'server error',
  'some-addresses': 'partly down',
};

/** The step at which each fault shows. */
export const STEP_OF_CAUSE: Readonly<Record<Explanation['cause'], Step['step']>> = {
  'no-such-name': 'dns',
  'no-address': 'dns',
  dnssec: 'dns',
  'resolver-failure': 'dns',
  'no-route': 'route',
  'host-silent': 'ping',
  'port-closed': 'port',
  'port-filtered': 'port',
  'tls-handshake': 'tls',
  certificate: 'tls',
  'no-response': 'http',
  'redirect-loop': 'http',
  'http-error': 'http',
};

export type Step = {
  step: 'dns' | 'route' | 'ping' | 'port' | 'tls' | 'http';
  ok: boolean;
  /** A few words, for a checklist. */
  detail: string;
  timeMs: number | null;
};

/** Where a fault was seen. After a redirect, this is not the host that the user gave. */
export interface FaultPlace {
  readonly target: Target;
  readonly ip?: Ip;
  /** The URL that was asked for first, if HTTP was tried. */
  readonly url?: WebUrl;
}

export type Fault = Explanation & FaultPlace;

export interface Explanation {
  /** `some-addresses` is a conclusion about several faults, and never one itself. */
  readonly cause: Exclude<Cause, 'some-addresses'>;
  /** Sentences that say what was seen. */
  readonly finding: string;
  /** Sentences that say whose problem it is, and what to do next. */
  readonly advice: string;
  /** Small packets passed, and the first large ones did not come. */
  readonly mayBeMtu?: boolean;
}

/** What one part of the way showed. */
export interface Stage {
  readonly steps: readonly Step[];
  /** Sentences about things that are worth knowing, but are not the cause. */
  readonly notes: readonly string[];
  readonly fault?: Fault;
}

export function stepOf(step: Step['step'], ok: boolean, detail: string, timeMs: number | null = null): Step {
  return { step, ok, detail, timeMs };
}

import { setTimeout as sleep } from 'node:timers/promises';
import {
  GatewayCloseCodes,
  GatewayDispatchEvents,
  type GatewayDispatchPayload,
  GatewayOpcodes,
  type GatewayReceivePayload,
  type GatewaySendPayload,
} from 'discord.js';
import type { Dispatcher } from 'undici';
import { END_SESSION, GatewaySocket, type SocketEnd } from './gateway-socket.js';

/** The longest pause keeps a day of failures under Discord's 1,000 logins. */
const PAUSE_MS = { first: 500, longest: 120_000 };
const START_MS = 30_000;
/** A few quick drops of a resumed session are usual. More in a row are an outage. */
const QUICK_DROPS = { withinMs: 5000, usual: 4 };

/** After these, the same login would fail again. */
const FINAL_CODES: readonly number[] = [
  GatewayCloseCodes.AuthenticationFailed,
  GatewayCloseCodes.InvalidShard,
  GatewayCloseCodes.ShardingRequired,
  GatewayCloseCodes.InvalidAPIVersion,
  GatewayCloseCodes.InvalidIntents,
  GatewayCloseCodes.DisallowedIntents,
];
const SESSION_LOST_CODES: readonly number[] = [
  END_SESSION,
  GatewayCloseCodes.NotAuthenticated,
  GatewayCloseCodes.InvalidSeq,
  GatewayCloseCodes.SessionTimedOut,
];

export interface GatewayOptions {
  readonly url: string;
  readonly token: string;
  readonly intents: number;
  readonly dispatcher: Dispatcher;
  onEvent(event: GatewayDispatchPayload): void;
  onDisconnect(problem: string): void;
}

interface GatewaySession {
  readonly id: string;
  sequence: number;
  resumeUrl: string | undefined;
}

/**
 * Keeps one session with Discord's gateway. It takes the place of the SDK's own shard, which cannot use a proxy, tries
 * twice a second in an outage, and goes on reconnecting after its client has been destroyed.
 */
export class Gateway {
  private session: GatewaySession | undefined;
  private hasResumed = false;
  private quickDrops = 0;
  private pauseMs = PAUSE_MS.first;

  constructor(private readonly options: GatewayOptions) {}

  /** Reconnects until Discord forbids it, and gives that close code. It rejects when `stopping` aborts. */
  async run(stopping: AbortSignal): Promise<number> {
    for (;;) {
      stopping.throwIfAborted();
      const openedAt = performance.now();
      const { code = 0, problem } = await this.connect(stopping);
      stopping.throwIfAborted();
      if (FINAL_CODES.includes(code)) return code;
      if (SESSION_LOST_CODES.includes(code)) this.session = undefined;
      this.options.onDisconnect(problem);
      this.adjustPause(performance.now() - openedAt);
      // The random part keeps replicas from logging in at the same moment.
      await sleep(this.pauseMs * (1 + Math.random() / 4), undefined, { signal: stopping });
      this.pauseMs = Math.min(2 * this.pauseMs, PAUSE_MS.longest);
    }
  }

  private adjustPause(lastedMs: number): void {
    if (this.hasResumed) this.quickDrops = lastedMs < QUICK_DROPS.withinMs ? this.quickDrops + 1 : 0;
    // A new session must last long to shorten the pause, because it has used up a login.
    const wasHealthy = this.hasResumed ? this.quickDrops <= QUICK_DROPS.usual : lastedMs > PAUSE_MS.longest;
    if (wasHealthy) this.pauseMs = PAUSE_MS.first;
    this.hasResumed = false;
  }

  private async connect(stopping: AbortSignal): Promise<SocketEnd> {
    const socket: GatewaySocket = new GatewaySocket({
      url: this.session?.resumeUrl ?? this.options.url,
      dispatcher: this.options.dispatcher,
      startMs: START_MS,
      sequence: () => this.session?.sequence ?? null,
      onPayload: (payload) => this.receive(payload, socket),
    });
    const stop = (): void => socket.close('stopping', END_SESSION);
    stopping.addEventListener('abort', stop);
    const end = await socket.ended;
    stopping.removeEventListener('abort', stop);
    // The session's own host may be the one that is down.
    if (this.session && !socket.hasOpened) this.session.resumeUrl = undefined;
    return end;
  }

  private receive(payload: GatewayReceivePayload, socket: GatewaySocket): void {
    if (payload.op === GatewayOpcodes.Dispatch) this.onDispatch(payload);
    if (payload.op === GatewayOpcodes.Hello) socket.send(this.login());
    if (payload.op === GatewayOpcodes.Reconnect) socket.close('Discord asked for a new connection');
    if (payload.op === GatewayOpcodes.InvalidSession) {
      const canResume = payload.d;
      if (!canResume) this.session = undefined;
      socket.close('Discord ended the session');
    }
  }

  private onDispatch(event: GatewayDispatchPayload): void {
    if (event.t === GatewayDispatchEvents.Ready)
      this.session = { id: event.d.session_id, sequence: event.s, resumeUrl: event.d.resume_gateway_url };
    if (this.session && event.s > this.session.sequence) this.session.sequence = event.s;
    if (event.t === GatewayDispatchEvents.Resumed) this.hasResumed = true;
    this.options.onEvent(event);
  }

  /** For a session that is resumed, Discord sends the events that were missed. */
  private login(): GatewaySendPayload {
    const { session } = this;
    const { token, intents } = this.options;
    if (session) return { op: GatewayOpcodes.Resume, d: { token, session_id: session.id, seq: session.sequence } };
    const properties = { os: process.platform, browser: 'netdesk', device: 'netdesk' };
    return { op: GatewayOpcodes.Identify, d: { token, intents, properties, shard: [0, 1] } };
  }
}

import { GatewayOpcodes, type GatewayReceivePayload, type GatewaySendPayload } from 'discord.js';
import { type Dispatcher, WebSocket } from 'undici';
import { connectionProblemOf } from '../../core/proxy.js';

/** Discord keeps a session for a while if its socket is closed with any code but 1000 and 1001. */
const KEEP_SESSION = 4200;
export const END_SESSION = 1000;

export interface SocketEnd {
  /** Discord's close code, unless this side closed the socket. */
  readonly code?: number;
  readonly problem: string;
}

export interface SocketOptions {
  readonly url: string;
  readonly dispatcher: Dispatcher;
  /** The time allowed until the first event of a session. */
  readonly startMs: number;
  /** The number of the last event, which each heartbeat repeats. */
  sequence(): number | null;
  onPayload(payload: GatewayReceivePayload): void;
}

/** One WebSocket to Discord's gateway, with its heartbeat. It ends when Discord stops answering. */
export class GatewaySocket {
  readonly ended: Promise<SocketEnd>;
  hasOpened = false;
  private readonly socket: WebSocket;
  private readonly startTimer: NodeJS.Timeout;
  private heartbeatTimer: NodeJS.Timeout | undefined;
  private isHeartbeatAnswered = true;
  private failure: string | undefined;
  private resolveEnded: (end: SocketEnd) => void = () => {};

  constructor(private readonly options: SocketOptions) {
    this.ended = new Promise((resolve) => {
      this.resolveEnded = resolve;
    });
    const dispatcher = options.dispatcher.compose(
      noteFailure((problem) => {
        this.failure ??= problem;
      }),
    );
    this.socket = new WebSocket(`${options.url}?v=10&encoding=json`, { dispatcher });
    this.socket.onmessage = ({ data }) => this.receive(String(data));
    this.socket.onclose = ({ code }) => this.end({ code, problem: this.failure ?? `the socket closed (${code})` });
    this.startTimer = setTimeout(() => this.close('no answer in time'), options.startMs);
  }

  send(payload: GatewaySendPayload): void {
    if (this.socket.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(payload));
  }

  /** It does not wait for Discord to confirm, because the connection may be dead. */
  close(problem: string, code = KEEP_SESSION): void {
    this.end({ problem });
    this.socket.close(code);
  }

  private end(end: SocketEnd): void {
    clearTimeout(this.startTimer);
    clearTimeout(this.heartbeatTimer);
    this.socket.onmessage = null;
    this.resolveEnded(end);
  }

  private receive(text: string): void {
    const payload = parsePayload(text);
    if (!payload) return;
    if (payload.op === GatewayOpcodes.Hello) {
      this.hasOpened = true;
      const intervalMs = payload.d.heartbeat_interval;
      this.planHeartbeat(intervalMs * Math.random(), intervalMs);
    }
    if (payload.op === GatewayOpcodes.Heartbeat) this.sendHeartbeat();
    if (payload.op === GatewayOpcodes.HeartbeatAck) this.isHeartbeatAnswered = true;
    if (payload.op === GatewayOpcodes.Dispatch) clearTimeout(this.startTimer);
    this.options.onPayload(payload);
  }

  private planHeartbeat(delayMs: number, intervalMs: number): void {
    this.heartbeatTimer = setTimeout(() => {
      if (!this.isHeartbeatAnswered) return this.close('a heartbeat got no answer');
      this.isHeartbeatAnswered = false;
      this.sendHeartbeat();
      this.planHeartbeat(intervalMs, intervalMs);
    }, delayMs);
  }

  private sendHeartbeat(): void {
    this.send({ op: GatewayOpcodes.Heartbeat, d: this.options.sequence() });
  }
}

function parsePayload(text: string): GatewayReceivePayload | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A WebSocket does not say why its handshake failed, so the HTTP request under it is watched. */
function noteFailure(onFailure: (problem: string) => void): Dispatcher.DispatcherComposeInterceptor {
  return (dispatch) => (request, handler) =>
    dispatch(request, {
      onRequestStart: (...details) => handler.onRequestStart?.(...details),
      onRequestUpgrade: (...details) => handler.onRequestUpgrade?.(...details),
      onResponseStart(controller, status) {
        onFailure(`the handshake was answered with ${status}`);
        controller.abort(new Error('No upgrade'));
      },
      onResponseError(controller, error) {
        onFailure(connectionProblemOf(error));
        handler.onResponseError?.(controller, error);
      },
    });
}

import { randomUUID } from 'node:crypto';
import type { Ledger } from '../stand-in.js';
import { BOT, GUILD, IDS, TOKEN } from './server.js';

export const INTENT = { guildMessages: 1 << 9, directMessages: 1 << 12, messageContent: 1 << 15 };
const OP = { dispatch: 0, heartbeat: 1, identify: 2, resume: 6, reconnect: 7, invalid: 9, hello: 10, heartbeatAck: 11 };
const EVENTS_KEPT = 100;

/** Discord's gateway. A session outlives its socket, and gets the events that it missed when it is resumed. */
export class GatewayServer {
  url = '';
  /** When each handshake was tried. */
  readonly handshakes: number[] = [];
  logins = 0;
  /** So many of the next handshakes get a 502. */
  refusals = 0;
  heartbeatMs = 41_250;
  readonly sessions = new Map();

  constructor(
    sockets,
    private readonly ledger: Ledger,
    private readonly messageContent: boolean,
  ) {
    sockets.options.verifyClient = (_, done) => {
      this.handshakes.push(performance.now());
      const isRefused = this.refusals > 0;
      if (isRefused) this.refusals--;
      done(!isRefused, 502);
    };
    sockets.on('connection', (socket) => {
      send(socket, OP.hello, { heartbeat_interval: this.heartbeatMs });
      socket.on('message', (data) => this.receive(socket, JSON.parse(data)));
      socket.on('close', (code) => code === 1000 && this.sessions.delete(socket.sessionId));
    });
  }

  open() {
    return [...this.sessions.values()].filter(({ socket }) => socket.readyState === socket.OPEN);
  }

  dispatch(session, t: string, d: unknown) {
    const event = { op: OP.dispatch, s: ++session.sequence, t, d };
    session.events = [...session.events.slice(-EVENTS_KEPT), event];
    if (!session.socket.isSilent) session.socket.send(JSON.stringify(event), () => {});
  }

  askToReconnect() {
    for (const { socket } of this.open()) send(socket, OP.reconnect);
  }

  /** The open sockets stay open and carry nothing more, as when a firewall has forgotten them. */
  silence() {
    for (const { socket } of this.open()) socket.isSilent = true;
  }

  private receive(socket, { op, d }) {
    if (socket.isSilent) return;
    if (op === OP.heartbeat) return send(socket, OP.heartbeatAck);
    if (d.token.replace('Bot ', '') !== TOKEN) return socket.close(4004, 'Authentication failed');
    if (op === OP.resume) this.resume(socket, d);
    if (op === OP.identify) this.identify(socket, d);
    this.ledger.changed();
  }

  private identify(socket, { intents, shard }) {
    this.logins++;
    if (intents & INTENT.messageContent && !this.messageContent) return socket.close(4014, 'Disallowed intent(s)');
    const session = { socket, intents, sequence: 0, events: [] };
    socket.sessionId = randomUUID();
    this.sessions.set(socket.sessionId, session);
    this.dispatch(session, 'READY', {
      v: 10,
      user: BOT,
      guilds: [{ id: IDS.guild, unavailable: true }],
      application: { id: IDS.app, flags: 0 },
      session_id: socket.sessionId,
      resume_gateway_url: this.url,
      shard,
    });
    this.dispatch(session, 'GUILD_CREATE', GUILD);
  }

  private resume(socket, { session_id: id, seq }) {
    const session = this.sessions.get(id);
    if (!session) return send(socket, OP.invalid, false);
    socket.sessionId = id;
    session.socket = socket;
    for (const event of session.events.filter(({ s }) => s > seq)) socket.send(JSON.stringify(event));
    this.dispatch(session, 'RESUMED', {});
  }
}

function send(socket, op: number, d?: unknown) {
  socket.send(JSON.stringify({ op, d }));
}

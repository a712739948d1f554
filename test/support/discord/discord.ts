import { randomUUID } from 'node:crypto';
import { Ledger, startServer } from '../stand-in.js';
import { MAX_FILE_BYTES } from './limits.js';
import { BOT, IDS, RestApi, TOKEN, USER } from './rest-api.js';

const CHANNEL = { id: IDS.channel, type: 0, name: 'ops', guild_id: IDS.guild, permission_overwrites: [] };
/** View, send, embed, attach and read history. */
const PERMISSIONS = String((1 << 10) | (1 << 11) | (1 << 14) | (1 << 15) | (1 << 16));
const MEMBER = { roles: [], joined_at: '2024-01-01T00:00:00Z', flags: 0, permissions: PERMISSIONS };
const GUILD = {
  id: IDS.guild,
  name: 'guild',
  unavailable: false,
  joined_at: MEMBER.joined_at,
  channels: [CHANNEL],
  roles: [{ id: IDS.guild, name: '@everyone', permissions: PERMISSIONS }],
  members: [{ ...MEMBER, user: BOT }],
};
const INTENT = { guildMessages: 1 << 9, directMessages: 1 << 12, messageContent: 1 << 15 };
const OP = { dispatch: 0, heartbeat: 1, identify: 2, resume: 6, invalidSession: 9, hello: 10, heartbeatAck: 11 };
const ATTACHMENT_OPTION = 11;

/** A stand-in Discord on loopback. `messageContent: false` plays an app whose privileged intent is switched off. */
export async function startDiscord({ messageContent = true } = {}) {
  const ledger = new Ledger('Discord');
  const api = new RestApi(ledger, messageContent);
  const { origin, sockets, dropSockets, close } = await startServer((request) => api.route(request), ledger);
  api.origin = origin;

  const send = (socket, op: number, d?: unknown) => socket.send(JSON.stringify({ op, d }));
  const dispatch = (socket, t: string, d: unknown) =>
    socket.send(JSON.stringify({ op: OP.dispatch, s: ++socket.sequence, t, d }));
  function identify(socket, { token, intents, shard }) {
    if (token.replace('Bot ', '') !== TOKEN) return socket.close(4004, 'Authentication failed');
    if (intents & INTENT.messageContent && !messageContent) return socket.close(4014, 'Disallowed intent(s)');
    Object.assign(socket, { intents, sequence: 0 });
    const session = { session_id: randomUUID(), resume_gateway_url: origin.replace('http', 'ws'), shard };
    dispatch(socket, 'READY', {
      v: 10,
      user: BOT,
      guilds: [{ id: IDS.guild, unavailable: true }],
      application: { id: IDS.app, flags: 0 },
      ...session,
    });
    dispatch(socket, 'GUILD_CREATE', GUILD);
    ledger.changed();
  }
  sockets.on('connection', (socket) => {
    send(socket, OP.hello, { heartbeat_interval: 41_250 });
    socket.on('message', (data) => {
      const { op, d } = JSON.parse(data);
      if (op === OP.heartbeat) send(socket, OP.heartbeatAck);
      if (op === OP.resume) send(socket, OP.invalidSession, false);
      if (op === OP.identify) identify(socket, d);
    });
  });
  const sessions = () =>
    [...sockets.clients].filter((socket) => socket.readyState === socket.OPEN && socket.intents !== undefined);
  const connected = (count = 1) =>
    ledger.until(() => sessions().length >= count && api.commands.length > 0, 'session', 30_000);

  function userMessage(content: string, { dm = false, author = USER, files = [], ...fields } = {}) {
    const mentions = content.includes(`<@${BOT.id}>`) ? [BOT] : [];
    const attachments = files.map((file) => api.addFile(file));
    return api.newMessage(dm ? IDS.dm : IDS.channel, author, { content, mentions, attachments, ...fields });
  }

  /** With `replyTo`, the message is a reply; with `inline: false`, the bot has to fetch what it replies to. */
  async function message(content: string, { replyTo, inline = true, ...options } = {}) {
    await connected();
    const sent = userMessage(content, options);
    const followed = ledger.follow(sent.id);
    const where = options.dm ? { channel_type: 1 } : { channel_type: 0, guild_id: IDS.guild, member: MEMBER };
    for (const socket of sessions().filter(
      ({ intents }) => intents & (options.dm ? INTENT.directMessages : INTENT.guildMessages),
    )) {
      const isReadable = (one) => options.dm || one.mentions.length > 0 || socket.intents & INTENT.messageContent;
      const asSeen = (one) => (isReadable(one) ? one : { ...one, content: '', attachments: [] });
      const reference = replyTo && {
        type: 19,
        message_reference: { message_id: replyTo.id, channel_id: replyTo.channel_id },
        referenced_message: inline ? asSeen(replyTo) : undefined,
      };
      dispatch(socket, 'MESSAGE_CREATE', { ...asSeen(sent), ...where, ...reference });
    }
    return { id: sent.id, ...followed };
  }

  async function interact(type: number, data, { dm = false, user = USER, ...extra } = {}) {
    await connected();
    const id = api.newId();
    const turn = { at: performance.now(), channel: dm ? IDS.dm : IDS.channel };
    const followed = ledger.follow(id);
    const where = dm
      ? { context: 1, user, channel: { id: IDS.dm, type: 1 } }
      : { context: 0, guild_id: IDS.guild, member: { ...MEMBER, user }, channel: CHANNEL };
    const app = {
      application_id: IDS.app,
      app_permissions: PERMISSIONS,
      entitlements: [],
      authorizing_integration_owners: { 0: IDS.guild },
    };
    const event = {
      id,
      type,
      data,
      token: `token-${id}`,
      version: 1,
      channel_id: turn.channel,
      attachment_size_limit: MAX_FILE_BYTES,
      ...app,
      ...where,
      ...extra,
    };
    api.turns.set(id, turn);
    for (const socket of sessions()) dispatch(socket, 'INTERACTION_CREATE', event);
    return { id, ...followed, ...(await ledger.acknowledgement(turn)) };
  }

  async function registered(name: string) {
    await connected();
    const command = api.commands.find((one) => one.name === name);
    if (!command) throw new Error(`Discord: ${name} is not a registered command`);
    return command;
  }

  /** An attachment option takes `{ name, content }`. */
  async function slash(name: string, values = {}, where = {}) {
    const { id, options: specs } = await registered(name);
    const attachments = {};
    const options = Object.entries(values).map(([key, value]) => {
      const type = specs.find((spec) => spec.name === key)?.type;
      if (!type) throw new Error(`Discord: /${name} has no option ${key}`);
      if (type !== ATTACHMENT_OPTION) return { name: key, type, value };
      const file = api.addFile(value);
      attachments[file.id] = file;
      return { name: key, type, value: file.id };
    });
    return interact(2, { id, name, type: 1, options, resolved: { attachments } }, where);
  }

  return {
    api,
    ledger,
    ids: IDS,
    env: { DISCORD_API_URL: `${origin}/api`, DISCORD_TOKEN: TOKEN, DISCORD_GUILD_IDS: IDS.guild },
    connected,
    dropSockets,
    close,
    userMessage,
    message,
    slash,
    mention: (content: string, options = {}) => message(`<@${BOT.id}> ${content}`, options),
    async menu(name: string, content: string, options = {}) {
      const target = userMessage(content, options);
      const { id } = await registered(name);
      return interact(2, { id, name, type: 3, target_id: target.id, resolved: { messages: { [target.id]: target } } });
    },
    /** Clicks the button with that label on a message that the bot sent. */
    click(reply, label: string, where = {}) {
      const button = reply.components.flatMap((row) => row.components).find((one) => one.label === label);
      return interact(3, { component_type: 2, custom_id: button.custom_id }, { message: reply.message, ...where });
    },
    /** Gives the next request that matches this answer: `[status, body, headers]`. */
    fail: (matches: (line: string, body) => boolean, ...answer: unknown[]) => api.faults.push({ matches, answer }),
    closeSessions(code: number) {
      for (const socket of sessions()) socket.close(code);
    },
  };
}

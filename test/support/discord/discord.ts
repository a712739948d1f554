import { Ledger, startServer } from '../stand-in.js';
import { GatewayServer, INTENT } from './gateway.js';
import { MAX_FILE_BYTES } from './limits.js';
import { RestApi } from './rest-api.js';
import { BOT, channelWithId, IDS, MEMBER, PERMISSIONS, TOKEN, USER } from './server.js';

const INTERACTION = { command: 2, click: 3, autocomplete: 4, dialog: 5 };
const ATTACHMENT_OPTION = 11;
const FILE_UPLOAD = 19;

/**
 * A stand-in Discord on loopback. `messageContent: false` plays an app whose privileged intent is switched off.
 * `publicOrigin` changes the address that it gives out for its API, gateway and files.
 */
export async function startDiscord({ messageContent = true, publicOrigin = (origin: string) => origin } = {}) {
  const ledger = new Ledger('Discord');
  const api = new RestApi(ledger, messageContent);
  const { sockets, dropSockets, close, ...server } = await startServer((request) => api.route(request), ledger);
  const gateway = new GatewayServer(sockets, ledger, messageContent);
  const origin = publicOrigin(server.origin);
  api.origin = origin;
  gateway.url = origin.replace('http', 'ws');

  const connected = (count = 1) =>
    ledger.until(() => gateway.open().length >= count && api.commands.length > 0, 'session', 30_000);

  function userMessage(
    content: string,
    { dm = false, channel = IDS.channel, author = USER, files = [], ...fields } = {},
  ) {
    const mentions = content.includes(`<@${BOT.id}>`) ? [BOT] : [];
    const attachments = files.map((file) => api.addFile(file));
    return api.newMessage(dm ? IDS.dm : channel, author, { content, mentions, attachments, ...fields });
  }

  /** The fields of a message that forwards another. */
  function forwardOf({ id, channel_id, author, ...snapshot }) {
    return { message_reference: { type: 1, message_id: id, channel_id }, message_snapshots: [{ message: snapshot }] };
  }

  /**
   * With `replyTo`, the message is a reply; with `inline: false`, the bot has to fetch what it replies to.
   * With `offline`, it is written whether the bot is connected or not.
   */
  async function message(content: string, { replyTo, inline = true, roles = [], offline = false, ...options } = {}) {
    if (!offline) await connected();
    const reference = replyTo && { message_id: replyTo.id, channel_id: replyTo.channel_id };
    const sent = userMessage(content, { ...(replyTo && { type: 19, message_reference: reference }), ...options });
    const followed = ledger.follow(sent.id);
    const where = options.dm ? {} : { guild_id: IDS.guild, member: { ...MEMBER, roles } };
    for (const session of gateway.sessions.values()) {
      if (!(session.intents & (options.dm ? INTENT.directMessages : INTENT.guildMessages))) continue;
      const isReadable = (one) => options.dm || one.mentions.length > 0 || session.intents & INTENT.messageContent;
      const asSeen = (one) => (isReadable(one) ? one : { ...one, content: '', attachments: [], embeds: [] });
      gateway.dispatch(session, 'MESSAGE_CREATE', {
        ...asSeen(sent),
        ...where,
        channel_type: channelWithId(sent.channel_id).type,
        referenced_message: replyTo && inline ? asSeen(replyTo) : undefined,
      });
    }
    return { id: sent.id, ...followed };
  }

  /** With `userInstall`, the app is on the user's account and not in the server. */
  async function interact(type: number, data, where = {}) {
    const { dm = false, channel = IDS.channel, user = USER, roles = [], userInstall = false, ...extra } = where;
    await connected();
    const id = api.newId();
    const turn = { at: performance.now(), channel: dm ? IDS.dm : channel, clicked: extra.message?.id };
    const followed = ledger.follow(id);
    const event = {
      id,
      type,
      data,
      token: `token-${id}`,
      version: 1,
      channel_id: turn.channel,
      channel: channelWithId(turn.channel),
      attachment_size_limit: MAX_FILE_BYTES,
      application_id: IDS.app,
      app_permissions: PERMISSIONS,
      entitlements: [],
      authorizing_integration_owners: userInstall ? { 1: user.id } : { 0: dm ? '0' : IDS.guild },
      ...(dm ? { context: 1, user } : { context: 0, guild_id: IDS.guild, member: { ...MEMBER, roles, user } }),
      ...extra,
    };
    api.turns.set(id, turn);
    for (const session of gateway.open()) gateway.dispatch(session, 'INTERACTION_CREATE', event);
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
    return interact(INTERACTION.command, { id, name, type: 1, options, resolved: { attachments } }, where);
  }

  /** The values that are suggested while `typed` stands in an option. */
  async function autocomplete(name: string, option: string, typed: string) {
    const { id, options } = await registered(name);
    if (!options.find((spec) => spec.name === option).autocomplete) throw new Error(`Discord: ${option} is fixed`);
    const focused = { name: option, type: 3, value: typed, focused: true };
    const { ackData } = await interact(INTERACTION.autocomplete, { id, name, type: 1, options: [focused] });
    return ackData.choices.map(({ value }) => value);
  }

  /** Fills in the dialog that an interaction opened. A field that is not given keeps the value that it came with. */
  function submit({ ackData: dialog }, { files = [], ...texts } = {}, where = {}) {
    const attachments = Object.fromEntries(files.map((file) => api.addFile(file)).map((file) => [file.id, file]));
    const components = dialog.components.map(({ type: label, component: { type, custom_id, value = '' } }) => {
      const entered =
        type === FILE_UPLOAD ? { values: Object.keys(attachments) } : { value: texts[custom_id] ?? value };
      return { type: label, component: { type, custom_id, ...entered } };
    });
    return interact(INTERACTION.dialog, { custom_id: dialog.custom_id, components, resolved: { attachments } }, where);
  }

  return {
    api,
    gateway,
    ledger,
    ids: IDS,
    env: { DISCORD_API_URL: `${origin}/api`, DISCORD_TOKEN: TOKEN, DISCORD_GUILD_IDS: IDS.guild },
    connected,
    dropSockets,
    close,
    userMessage,
    message,
    forwardOf,
    slash,
    autocomplete,
    submit,
    mention: (content: string, options = {}) => message(`<@${BOT.id}> ${content}`, options),
    async menu(name: string, content: string, options = {}) {
      const target = userMessage(content, options);
      const { id } = await registered(name);
      const data = { id, name, type: 3, target_id: target.id, resolved: { messages: { [target.id]: target } } };
      return interact(INTERACTION.command, data, { channel: options.channel });
    },
    /** Clicks the button with that label on a message that the bot sent. */
    click(reply, label: string, where = {}) {
      const button = reply.components.flatMap((row) => row.components).find((one) => one.label === label);
      return interact(
        INTERACTION.click,
        { component_type: 2, custom_id: button.custom_id },
        { message: reply.message, ...where },
      );
    },
    /** Gives the next request that matches this answer: `[status, body, headers]`. */
    fail: (matches: (line: string, body) => boolean, ...answer: unknown[]) => api.faults.push({ matches, answer }),
    closeSessions(code: number) {
      for (const { socket } of gateway.open()) socket.close(code);
    },
  };
}

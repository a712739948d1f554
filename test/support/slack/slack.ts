import { createHmac, randomUUID } from 'node:crypto';
import { Ledger, startServer } from '../stand-in.js';
import { APP_TOKEN, BOT_TOKEN, IDS, WebApi } from './web-api.js';

const SIGNING_SECRET = 'stand-in-signing-secret';

const LINK = /(https?:\/\/[^\s<>|`"]+|[\w.+-]+@[\w-]+(?:\.[\w-]+)+|\b(?:[a-z\d-]+\.)+(?:com|net|org|io|dev)\b)/i;
const entities = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Approximates how Slack rewrites typed text. */
function rewrite(typed: string) {
  const link = (text: string) =>
    /^https?:/i.test(text) ? `<${entities(text)}>` : `<${text.includes('@') ? 'mailto:' : 'http://'}${text}|${text}>`;
  return typed
    .split(LINK)
    .map((part, index) => (index % 2 ? link(part) : entities(part)))
    .join('');
}

/** Sends a payload as Slack does over HTTP. */
export function postSigned(url: string, type: string, payload, secret = SIGNING_SECRET, ageSeconds = 0) {
  const isEvent = type === 'events_api';
  const form = type === 'interactive' ? { payload: JSON.stringify(payload) } : payload;
  const body = isEvent ? JSON.stringify(payload) : String(new URLSearchParams(form));
  const timestamp = String(Math.floor(Date.now() / 1000) - ageSeconds);
  const headers = {
    'content-type': isEvent ? 'application/json' : 'application/x-www-form-urlencoded',
    'x-slack-request-timestamp': timestamp,
    'x-slack-signature': `v0=${createHmac('sha256', secret).update(`v0:${timestamp}:${body}`).digest('hex')}`,
  };
  return fetch(url, { method: 'POST', headers, body });
}

/** A stand-in Slack on loopback. It delivers over Socket Mode, or with `requestUrl` over signed HTTP. */
export async function startSlack({ requestUrl }: { requestUrl?: string } = {}) {
  const ledger = new Ledger('Slack');
  const api = new WebApi(ledger);
  const { origin, sockets, dropSockets, close } = await startServer((request) => api.route(request), ledger);
  api.origin = origin;

  function acknowledge({ envelope_id: id, payload: ackPayload }) {
    const turn = api.turns.get(id);
    if (turn) turn.ack ??= { ackMs: performance.now() - turn.at, ackPayload };
    ledger.changed();
  }
  sockets.on('connection', (socket) => {
    // The SDK drops a link that is silent for 30 seconds.
    const pings = setInterval(() => socket.ping(), 10_000);
    socket.on('close', () => clearInterval(pings));
    socket.on('message', (data) => acknowledge(JSON.parse(data)));
    socket.send(JSON.stringify({ type: 'hello', connection_info: { app_id: IDS.app } }));
    ledger.changed();
  });
  const live = () => [...sockets.clients].filter((socket) => socket.readyState === socket.OPEN && !socket.retired);
  const connected = (count = 1) => ledger.until(() => live().length >= count, 'connection', 30_000);

  let deliveries = 0;
  /** Sends one payload down the next connection in turn, and waits for its acknowledgement. */
  async function deliver(type: string, build, attempt = 0) {
    if (!requestUrl) await connected();
    const id = randomUUID();
    const turn = { at: performance.now(), uses: 0 };
    const payload = build({ trigger_id: id, response_url: `${api.origin}/respond/${id}` });
    const followed = ledger.follow(id);
    api.turns.set(id, Object.assign(turn, { channel: payload.channel_id ?? payload.channel?.id }));
    if (requestUrl) postSigned(requestUrl, type, payload).then(({ ok }) => ok && acknowledge({ envelope_id: id }));
    else
      live()[deliveries++ % live().length].send(
        JSON.stringify({ type, envelope_id: id, payload, retry_attempt: attempt }),
      );
    const retry = () => deliver(type, () => payload, attempt + 1);
    return { ...(await ledger.acknowledgement(turn)), ...followed, id, payload, retry };
  }

  function userMessage(typed: string, { files = [], ...fields } = {}, prefix = '') {
    const message = {
      type: 'message',
      user: IDS.user,
      channel: IDS.channel,
      ts: api.newTs(),
      text: prefix + rewrite(typed),
      ...fields,
    };
    if (files.length > 0)
      Object.assign(message, { subtype: 'file_share', files: files.map((file) => api.addFile(file)) });
    api.history.push(message);
    return message;
  }
  const event = (body, envelope = {}) =>
    deliver('events_api', () => ({
      type: 'event_callback',
      team_id: IDS.team,
      event_id: `Ev${randomUUID()}`,
      event: body,
      ...envelope,
    }));
  const interactive = (body) =>
    deliver('interactive', (urls) => ({
      team: { id: IDS.team },
      user: { id: IDS.user },
      channel: { id: IDS.channel },
      ...urls,
      ...body,
    }));

  return {
    api,
    ledger,
    ids: IDS,
    env: {
      SLACK_API_URL: `${origin}/api/`,
      SLACK_BOT_TOKEN: BOT_TOKEN,
      ...(requestUrl ? { SLACK_SIGNING_SECRET: SIGNING_SECRET } : { SLACK_APP_TOKEN: APP_TOKEN }),
    },
    connected,
    dropSockets,
    close,
    event,
    userMessage,
    slash: (command: string, text = '', fields = {}) =>
      deliver('slash_commands', (urls) => ({
        command,
        text: rewrite(text),
        team_id: IDS.team,
        channel_id: IDS.channel,
        user_id: IDS.user,
        ...urls,
        ...fields,
      })),
    say: (text: string, fields = {}) => event(userMessage(text, { channel_type: 'channel', ...fields })),
    dm: (text: string, fields = {}) => event(userMessage(text, { channel: IDS.dm, channel_type: 'im', ...fields })),
    mention: (text: string, fields = {}, envelope = {}) =>
      event({ ...userMessage(text, fields, `<@${IDS.botUser}> `), type: 'app_mention', subtype: undefined }, envelope),
    shortcut(text: string, fields = {}) {
      const message = userMessage(text, fields);
      return interactive({ type: 'message_action', callback_id: 'inspect', message, channel: { id: message.channel } });
    },
    /** Clicks the button with that label on a message that the bot sent. */
    click(message, label: string, fields = {}) {
      const button = message.blocks.flatMap(({ elements = [] }) => elements).find(({ text }) => text?.text === label);
      // Slack does not send a message that only one person sees.
      const isEphemeral = message.response_type === 'ephemeral';
      return interactive({
        type: 'block_actions',
        message: isEphemeral ? undefined : message,
        container: { is_ephemeral: isEphemeral, message_ts: message.ts ?? api.newTs(), thread_ts: message.thread_ts },
        channel: { id: message.channel ?? IDS.channel },
        actions: [{ ...button, block_id: 'b' }],
        ...fields,
      });
    },
    /** Fills in a dialog that the bot opened, and submits it. */
    submit(view, { text = null, files = [] } = {}) {
      const filledIn = {
        plain_text_input: { value: text },
        file_input: { files: files.map((file) => api.addFile(file)) },
      };
      const inputs = view.blocks.filter(({ type }) => type === 'input');
      const values = inputs.map(({ block_id, element }) => [block_id, { [element.action_id]: filledIn[element.type] }]);
      const state = { values: Object.fromEntries(values) };
      return interactive({ type: 'view_submission', view: { ...view, state }, channel: undefined });
    },
    /** Makes the calls of a method wait until the function that it returns is called. */
    hold(method: string) {
      let release = () => {};
      api.held.set(
        method,
        new Promise<void>((resolve) => {
          release = resolve;
        }),
      );
      return release;
    },
    /** Makes the next calls of a method fail, each with one of the errors. */
    fail: (method: string, ...errors: string[]) => api.faults.set(method, errors),
    /** Asks the bot to move to a new connection, as Slack does every few hours. */
    refresh() {
      for (const socket of live())
        Object.assign(socket, { retired: true }).send(
          JSON.stringify({ type: 'disconnect', reason: 'refresh_requested' }),
        );
      return connected();
    },
  };
}

/** A message as a person would read it. */
export function slackText({ blocks }) {
  return blocks
    .flatMap((block) => (block.type === 'context' ? block.elements : (block.text ?? [])))
    .map(({ text }) => text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&'))
    .join('\n');
}

import { buffer } from 'node:stream/consumers';
import { ACK_DEADLINE_MS, formOf, type Ledger } from '../stand-in.js';
import { problemsIn, problemsInView } from './limits.js';

export const IDS = {
  team: 'T0TEAM',
  enterprise: 'E0ORG',
  app: 'A0APP',
  bot: 'B0BOT',
  botUser: 'U0BOT',
  user: 'U0USER',
  channel: 'C0OPS',
  dm: 'D0DM',
};
export const BOT_TOKEN = 'xoxb-stand-in';
export const APP_TOKEN = 'xapp-stand-in';

const RESPONSE_URL_USES = 5;
const SCOPE_OF = { 'users.info': 'users:read' };
const JSON_ARGUMENTS = ['blocks', 'files', 'view', 'unfurl_links', 'unfurl_media'];

/** Slack's Web API, response URLs and file store. It refuses what Slack would refuse. */
export class WebApi {
  origin = '';
  scopes =
    'commands,chat:write,app_mentions:read,im:history,files:read,files:write,channels:history,groups:history,mpim:history,users:read';
  botToken = BOT_TOKEN;
  /** What `users.info` adds to a plain member's profile, by user id. */
  readonly users = {};
  /** Channels that the bot has not joined. */
  readonly unjoined = new Set<string>();
  /** Each call's method and arguments. */
  readonly calls = [];
  /** Also keeps what response URLs post. It is off by default, to keep the load benchmark small. */
  recordsCalls = false;
  /** By method: a promise that its calls wait for. */
  readonly held = new Map<string, Promise<unknown>>();
  retryAfterSeconds = 1;
  /** False plays a revoked token, or a missing `files:read` scope. */
  servesFiles = true;
  readonly history = [];
  readonly turns = new Map();
  /** By method, or `response_url`: the errors that the next calls get. `ratelimited` is a 429, `504` is that status, and `504 after` carries the call out first. */
  readonly faults = new Map<string, string[]>();
  private readonly files = new Map();
  private counter = 0;

  constructor(private readonly ledger: Ledger) {}

  newTs() {
    return `${Math.floor(Date.now() / 1000)}.${String(++this.counter).padStart(6, '0')}`;
  }

  addFile({ name, content = '', mimetype = 'text/plain', redirects = [], ...extra }) {
    const id = `F${++this.counter}`;
    const data = Buffer.from(content);
    const url = `${this.origin}/files-pri/${id}/${encodeURIComponent(name)}`;
    const meta = { id, name, mimetype, mode: 'hosted', size: data.length, url_private: url, ...extra };
    this.files.set(id, { meta, data, redirects });
    return extra.file_access ? { id, file_access: extra.file_access } : meta;
  }

  async route(request) {
    const [, kind, id] = new URL(request.url, this.origin).pathname.split('/');
    const raw = await buffer(request);
    const type = request.headers['content-type'] ?? '';
    const bearer = request.headers.authorization?.replace('Bearer ', '');
    const fault = this.faults.get(kind === 'respond' ? 'response_url' : id)?.shift();
    await this.held.get(id);
    if (fault === 'ratelimited') return [429, { ok: false, error: fault }, { 'retry-after': this.retryAfterSeconds }];
    if (fault?.endsWith(' after')) kind === 'respond' ? this.respond(id, JSON.parse(raw)) : this.call(id, raw, bearer);
    if (/^5\d\d/.test(fault)) return [Number.parseInt(fault, 10), 'The gateway failed'];
    if (fault) return [kind === 'respond' ? 404 : 200, { ok: false, error: fault }];
    if (kind === 'api') return [200, this.call(id, raw, bearer), { 'x-oauth-scopes': this.scopes }];
    if (kind === 'respond') return this.respond(id, JSON.parse(raw));
    const file = this.files.get(id);
    if (kind === 'upload') {
      const [part] = (await formOf(raw, type)).values();
      file.data = Buffer.from(await part.arrayBuffer());
      return [200, `OK - ${file.data.length}`];
    }
    if (file.redirects.length > 0) return [302, '', { location: file.redirects.shift() }];
    if (bearer === this.botToken && this.servesFiles) return [200, file.data, { 'content-type': file.meta.mimetype }];
    return [200, '<!DOCTYPE html><title>Sign in</title>', { 'content-type': 'text/html' }];
  }

  private refuse(error: string, ...violations: string[]) {
    this.ledger.violations.push(...violations);
    return { ok: false, error };
  }

  private check(via: string, message, maxText?: number) {
    const found = problemsIn(message, maxText).map((problem) => `${via}: ${problem}`);
    return found.length > 0 ? this.refuse('invalid_blocks', ...found) : undefined;
  }

  private post(via: string, fields) {
    const message = { type: 'message', user: IDS.botUser, bot_id: IDS.bot, ...fields, ts: this.newTs() };
    this.history.push(message);
    this.ledger.record({ via, ...message });
    return { channel: message.channel, ts: message.ts, message };
  }

  private respond(id: string, body) {
    const turn = this.turns.get(id);
    if (++turn.uses > RESPONSE_URL_USES) return [404, this.refuse('used_url', `response_url: use ${turn.uses}`)];
    const refusal = this.check('response_url', body);
    if (refusal) return [400, refusal];
    const isPost = body.response_type === 'in_channel' && !body.replace_original;
    const ts = isPost ? this.newTs() : undefined;
    if (isPost && this.recordsCalls) this.history.push({ bot_id: IDS.bot, channel: turn.channel, ...body, ts });
    this.ledger.record({ via: 'response_url', turn: id, response_type: 'ephemeral', ...body, ts });
    return [200, { ok: true }];
  }

  private call(method: string, raw: Buffer, bearer?: string) {
    const { token = bearer, ...args } = Object.fromEntries(new URLSearchParams(String(raw)));
    for (const key of JSON_ARGUMENTS.filter((name) => name in args)) args[key] = JSON.parse(args[key]);
    if (token !== (method === 'apps.connections.open' ? APP_TOKEN : this.botToken)) return this.refuse('invalid_auth');
    if (this.recordsCalls) this.calls.push({ method, ...args });
    if (method in SCOPE_OF && !this.scopes.includes(SCOPE_OF[method])) return this.refuse('missing_scope');
    if (this.unjoined.has(args.channel ?? args.channel_id)) return this.refuse('not_in_channel');
    return {
      ok: true,
      ...(this.methods[method]?.(args) ?? this.refuse('unknown_method', `${method}: not in the stand-in`)),
    };
  }

  private readonly methods = {
    'auth.test': () => ({
      team: 'Stand-in',
      team_id: IDS.team,
      enterprise_id: IDS.enterprise,
      user_id: IDS.botUser,
      bot_id: IDS.bot,
      user: 'netdesk',
    }),
    'apps.connections.open': () => ({ url: `${this.origin.replace('http', 'ws')}/link` }),
    'users.info': ({ user }) => ({ user: { id: user, team_id: IDS.team, is_bot: false, ...this.users[user] } }),
    'chat.postMessage': (args) => {
      // A post to a user's id lands in the direct conversation with that user.
      const channel = args.channel.replace(/^U/, 'D');
      return this.check('chat.postMessage', args) ?? this.post('chat.postMessage', { ...args, channel });
    },
    'chat.postEphemeral': (args) =>
      this.check('chat.postEphemeral', args) ??
      this.ledger.record({ via: 'chat.postEphemeral', response_type: 'ephemeral', ...args }),
    'views.open': ({ trigger_id, view }) => {
      const turn = this.turns.get(trigger_id);
      if (turn.view || performance.now() - turn.at > ACK_DEADLINE_MS) return this.refuse('expired_trigger_id');
      const problems = problemsInView(view);
      if (problems.length > 0) return this.refuse('invalid_arguments', ...problems);
      turn.view = { ...view, id: `V${++this.counter}` };
      return this.ledger.record({ via: 'views.open', turn: trigger_id, view: turn.view });
    },
    'chat.update': (args) => {
      const message = this.history.find(({ ts, channel }) => ts === args.ts && channel === args.channel);
      if (!message) return this.refuse('message_not_found', 'chat.update: no such message');
      if (message.isDeleted) return this.refuse('message_not_found');
      return (
        this.check('chat.update', args, 4000) ??
        this.ledger.record({ ...Object.assign(message, args), via: 'chat.update' })
      );
    },
    'files.getUploadURLExternal': ({ filename }) => {
      const { id } = this.addFile({ name: filename });
      return { file_id: id, upload_url: `${this.origin}/upload/${id}` };
    },
    'files.completeUploadExternal': ({ files, channel_id: channel, thread_ts }) => {
      if (channel.startsWith('U')) return this.refuse('invalid_arguments', 'an upload needs a channel, not a user');
      const done = files
        .map(({ id }) => this.files.get(id))
        .map(({ meta, data }) => ({ ...meta, data, content: String(data) }));
      this.post('files.completeUploadExternal', { channel, thread_ts, files: done });
      return { files };
    },
    'files.info': ({ file }) => ({ file: this.files.get(file).meta }),
    'conversations.replies': ({ channel, ts }) => {
      const messages = this.messagesIn(channel).filter((message) => [message.ts, message.thread_ts].includes(ts));
      return messages.length > 0 ? { messages } : this.refuse('thread_not_found');
    },
    'conversations.history': ({ channel }) => ({
      messages: this.messagesIn(channel).filter(({ thread_ts }) => !thread_ts),
    }),
  };

  private messagesIn(channel: string) {
    return this.history.filter((message) => message.channel === channel && !message.isDeleted);
  }
}

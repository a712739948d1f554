import { buffer } from 'node:stream/consumers';
import { ACK_DEADLINE_MS, formOf, type Ledger } from '../stand-in.js';
import { problemsIn, problemsInCommands, problemsInResponse } from './limits.js';
import { BOT, IDS, MEMBER, TOKEN, USER } from './server.js';

const EPHEMERAL = 64;
const DEFERRED_UPDATE = 6;
const UNKNOWN_MESSAGE = [404, { code: 10008, message: 'Unknown Message' }];
const MESSAGE_CONTENT_FLAG = 1 << 19;

/** Discord's REST API, version 10, and its attachments. It refuses what Discord would refuse. */
export class RestApi {
  origin = '';
  commands = [];
  takesDirectMessages = true;
  interactionsUrl: string | null = null;
  /** The roles of each member by user id, or `null` for one who has left. Others have no role. */
  readonly roles = new Map<string, string[] | null>();
  readonly turns = new Map();
  readonly messages = new Map();
  /** The next request that each one matches gets its answer. */
  readonly faults: { matches(line: string, body): boolean; answer: unknown[] }[] = [];
  private readonly files = new Map();
  private readonly nonces = new Map();
  private counter = 0n;

  constructor(
    private readonly ledger: Ledger,
    private readonly messageContent: boolean,
  ) {}

  newId() {
    return String(((BigInt(Date.now()) - 1420070400000n) << 22n) + ++this.counter);
  }

  addFile({ name, content = '', ...extra }) {
    const id = this.newId();
    const data = Buffer.from(content);
    this.files.set(id, data);
    return {
      id,
      filename: name,
      size: data.length,
      url: `${this.origin}/attachments/${id}/${encodeURIComponent(name)}?hm=0`,
      ...extra,
    };
  }

  newMessage(channel: string, author, fields) {
    const blank = {
      type: 0,
      content: '',
      embeds: [],
      attachments: [],
      components: [],
      mentions: [],
      mention_roles: [],
    };
    const message = {
      ...blank,
      id: this.newId(),
      channel_id: channel,
      author,
      timestamp: new Date().toISOString(),
      ...fields,
    };
    this.messages.set(message.id, message);
    return message;
  }

  /** Deletes a message as a moderator would. */
  delete(id: string) {
    this.messages.delete(id);
  }

  async route(request) {
    const url = new URL(request.url, this.origin);
    const body = await readBody(request);
    const line = `${request.method} ${url.pathname.replace('/api/v10', '')}`;
    const fault = this.faults.findIndex(({ matches }) => matches(line, body));
    if (fault >= 0) return this.faults.splice(fault, 1)[0].answer;
    const file = this.files.get(/^GET \/attachments\/(\d+)\//.exec(line)?.[1]);
    if (file) return url.searchParams.has('hm') && !request.headers.authorization ? [200, file] : [404];
    const [pattern, handle] = this.routes.find(([candidate]) => candidate.test(line)) ?? [];
    if (!pattern) return this.refuse(404, 0, `${line}: not in the stand-in`);
    const needsToken = !/ \/(interactions|webhooks)\//.test(line);
    if (needsToken && request.headers.authorization !== `Bot ${TOKEN}`)
      return [401, { code: 0, message: '401: Unauthorized' }];
    return handle(pattern.exec(line).slice(1), body);
  }

  private refuse(status: number, code: number, ...violations: string[]) {
    this.ledger.violations.push(...violations);
    return [status, { code, message: violations.join('; ') }];
  }

  private accept(via: string, body, channel: string, { turn, id, isEphemeral = false } = {}) {
    const found = problemsIn(body).map((problem) => `${via}: ${problem}`);
    if (found.length > 0) return this.refuse(400, 50035, ...found);
    if (id && !this.messages.has(id)) return UNKNOWN_MESSAGE;
    if (body.message_reference && channel === IDS.noHistory) return this.refuse(400, 160002);
    if (!turn && channel === IDS.dm && !this.takesDirectMessages) return this.refuse(403, 50007);
    if (body.enforce_nonce && this.nonces.has(body.nonce)) return [200, this.nonces.get(body.nonce)];
    const message = this.newMessage(channel, BOT, {
      content: body.content,
      components: body.components,
      flags: isEphemeral ? EPHEMERAL : 0,
      ...(id && { id }),
    });
    this.nonces.set(body.nonce, message);
    this.ledger.record({ via, turn, channel, ...body, message, isEphemeral });
    return [200, message];
  }

  private acknowledge([id], { type, data }) {
    const turn = this.turns.get(id);
    if (performance.now() - turn.at > ACK_DEADLINE_MS) return this.refuse(404, 10062);
    if (turn.ack) return this.refuse(400, 40060, 'interaction acknowledged twice');
    const found = problemsInResponse(type, data);
    if (found.length > 0) return this.refuse(400, 50035, ...found);
    turn.ack = { ackMs: performance.now() - turn.at, ackType: type, ackData: data };
    turn.original = type === DEFERRED_UPDATE ? turn.clicked : undefined;
    this.ledger.changed();
    return [204];
  }

  /** An edit cannot change who sees a message: the first response has fixed that. */
  private editResponse([turnId, messageId], body) {
    const turn = this.turns.get(turnId);
    if (!turn.ack) return this.refuse(404, 10015, 'edit: not acknowledged');
    const isOriginal = messageId.endsWith('original');
    const id = isOriginal ? turn.original : messageId;
    const flags = id ? this.messages.get(id)?.flags : turn.ack.ackData?.flags;
    const answer = this.accept('edit', body, turn.channel, {
      turn: turnId,
      id,
      isEphemeral: Boolean(flags & EPHEMERAL),
    });
    if (isOriginal) turn.original ??= answer[1].id;
    return answer;
  }

  private followUp([turnId], body) {
    const turn = this.turns.get(turnId);
    if (!turn.ack) return this.refuse(404, 10015, 'followUp: not acknowledged');
    return this.accept('followUp', body, turn.channel, { turn: turnId, isEphemeral: Boolean(body.flags & EPHEMERAL) });
  }

  private fetchMessage([channel, id]) {
    if (channel === IDS.noHistory) return this.refuse(403, 50001);
    const message = this.messages.get(id);
    return message?.channel_id === channel ? [200, message] : UNKNOWN_MESSAGE;
  }

  private register(commands) {
    const found = problemsInCommands(commands);
    if (found.length > 0) return this.refuse(400, 50035, ...found);
    this.commands = commands.map((command) => ({ type: 1, ...command, id: this.newId() }));
    this.ledger.changed();
    return [200, this.commands];
  }

  private readonly routes = [
    [
      /^GET \/gateway\/bot$/,
      () => [
        200,
        {
          url: this.origin.replace('http', 'ws'),
          shards: 1,
          session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 1 },
        },
      ],
    ],
    [
      /^GET \/applications\/(?:@|%40)me$/,
      () => [
        200,
        {
          id: IDS.app,
          name: BOT.username,
          flags: this.messageContent ? MESSAGE_CONTENT_FLAG : 0,
          interactions_endpoint_url: this.interactionsUrl,
        },
      ],
    ],
    [
      /^POST \/users\/(?:@|%40)me\/channels$/,
      (_, { recipient_id: id }) => [200, { id: IDS.dm, type: 1, recipients: [{ ...USER, id }] }],
    ],
    [
      /^GET \/guilds\/\d+\/members\/(\d+)$/,
      ([id]) =>
        this.roles.get(id) === null
          ? [404, { code: 10007, message: 'Unknown Member' }]
          : [200, { ...MEMBER, user: { ...USER, id }, roles: this.roles.get(id) ?? [] }],
    ],
    [/^PUT \/applications\/\d+\/commands$/, (_, body) => this.register(body)],
    [/^POST \/interactions\/(\d+)\/[^/]+\/callback$/, (ids, body) => this.acknowledge(ids, body)],
    [/^PATCH \/webhooks\/\d+\/token-(\d+)\/messages\/([^/]+)$/, (ids, body) => this.editResponse(ids, body)],
    [/^POST \/webhooks\/\d+\/token-(\d+)$/, (ids, body) => this.followUp(ids, body)],
    [/^POST \/channels\/(\d+)\/messages$/, ([channel], body) => this.accept('message', body, channel)],
    [
      /^PATCH \/channels\/(\d+)\/messages\/(\d+)$/,
      ([channel, id], body) => this.accept('messageEdit', body, channel, { id }),
    ],
    [
      /^GET \/channels\/(\d+)\/messages$/,
      ([channel]) => [200, [...this.messages.values()].filter(({ channel_id }) => channel_id === channel).reverse()],
    ],
    [/^GET \/channels\/(\d+)\/messages\/(\d+)$/, (ids) => this.fetchMessage(ids)],
  ];
}

async function readBody(request) {
  const raw = await buffer(request);
  const type = request.headers['content-type'] ?? '';
  if (!type.includes('multipart')) return raw.length > 0 ? JSON.parse(raw) : {};
  const form = await formOf(raw, type);
  const uploads = [...form.values()].filter((value) => typeof value !== 'string');
  const read = async (file) => ({
    name: file.name,
    data: Buffer.from(await file.arrayBuffer()),
    content: await file.text(),
  });
  return { ...JSON.parse(form.get('payload_json')), files: await Promise.all(uploads.map(read)) };
}

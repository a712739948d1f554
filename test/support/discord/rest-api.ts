import { buffer } from 'node:stream/consumers';
import { ACK_DEADLINE_MS, formOf, type Ledger } from '../stand-in.js';
import { problemsIn, problemsInCommands } from './limits.js';

export const TOKEN = 'stand.in.token';
export const IDS = {
  app: '100000000000000001',
  user: '100000000000000002',
  guild: '100000000000000003',
  channel: '100000000000000004',
  dm: '100000000000000005',
};
export const BOT = { id: IDS.app, username: 'netdesk', discriminator: '0', bot: true };
export const USER = { id: IDS.user, username: 'user', discriminator: '0' };

const MESSAGE_CONTENT_FLAG = 1 << 19;

/** Discord's REST API, version 10, and its attachments. It refuses what Discord would refuse. */
export class RestApi {
  origin = '';
  commands = [];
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

  private accept(via: string, body, channel: string, { turn, id }: { turn?: string; id?: string } = {}) {
    const found = problemsIn(body).map((problem) => `${via}: ${problem}`);
    if (found.length > 0) return this.refuse(400, 50035, ...found);
    if (body.enforce_nonce && this.nonces.has(body.nonce)) return [200, this.nonces.get(body.nonce)];
    const message = this.newMessage(channel, BOT, {
      content: body.content,
      components: body.components,
      ...(id && { id }),
    });
    this.nonces.set(body.nonce, message);
    this.ledger.record({ via, turn, channel, ...body, message });
    return [200, message];
  }

  private acknowledge([id], { type }) {
    const turn = this.turns.get(id);
    if (performance.now() - turn.at > ACK_DEADLINE_MS) return this.refuse(404, 10062);
    if (turn.ack) return this.refuse(400, 40060, 'interaction acknowledged twice');
    turn.ack = { ackMs: performance.now() - turn.at, ackType: type };
    this.ledger.changed();
    return [204];
  }

  private webhook(via: string, [id], body) {
    const turn = this.turns.get(id);
    return turn.ack
      ? this.accept(via, body, turn.channel, { turn: id })
      : this.refuse(404, 10015, `${via}: not acknowledged`);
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
      () => [200, { id: IDS.app, name: BOT.username, flags: this.messageContent ? MESSAGE_CONTENT_FLAG : 0 }],
    ],
    [/^PUT \/applications\/\d+\/commands$/, (_, body) => this.register(body)],
    [/^POST \/interactions\/(\d+)\/[^/]+\/callback$/, (ids, body) => this.acknowledge(ids, body)],
    [/^PATCH \/webhooks\/\d+\/token-(\d+)\/messages\/[^/]+$/, (ids, body) => this.webhook('edit', ids, body)],
    [/^POST \/webhooks\/\d+\/token-(\d+)$/, (ids, body) => this.webhook('followUp', ids, body)],
    [/^POST \/channels\/(\d+)\/messages$/, ([channel], body) => this.accept('message', body, channel)],
    [
      /^PATCH \/channels\/(\d+)\/messages\/(\d+)$/,
      ([channel, id], body) => this.accept('messageEdit', body, channel, { id }),
    ],
    [
      /^GET \/channels\/\d+\/messages\/(\d+)$/,
      ([id]) => (this.messages.has(id) ? [200, this.messages.get(id)] : [404, { code: 10008 }]),
    ],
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

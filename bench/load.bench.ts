import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { MEGABYTE } from '../src/core/words.js';
import { startBot } from '../test/support/bot-process.js';
import { spawnCli } from '../test/support/cli.js';
import { startDiscord } from '../test/support/discord/discord.js';
import { startNsd } from '../test/support/nsd.js';
import { startRedis } from '../test/support/redis.js';
import { startSlack } from '../test/support/slack/slack.js';
import { generateLog } from './logs.js';
import { type Figure, percentile, race } from './measure.js';

type Slack = Awaited<ReturnType<typeof startSlack>>;

const RATE = 100;
const SECONDS = 20;
const IN_FLIGHT = 32;
const BURST = 3000;
/** discord.js holds a bot to Discord's 50 requests a second, so few of the soak's commands go there. */
const DISCORD_EVERY = 100;

function commandLine(index: number): string {
  const address = `10.${(index >> 8) & 255}.${index & 255}.1`;
  return (
    [`subnet ${address}/26`, `dns h${index % 1000}.example.com A`, `ip ${address}`, `extract from ${address} port 22`][
      index % 4
    ] ?? ''
  );
}

async function askSlack(slack: Slack, index: number): Promise<void> {
  await (await slack.slash('/net', commandLine(index), { user_id: `U${index % 500}` })).next();
}

/** Keeps a fixed number of commands in flight until all are answered. */
async function saturate(count: number, ask: (index: number) => Promise<unknown>): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < count) await ask(next++);
  };
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
}

/** Sends commands on a fixed schedule, whatever comes back, while a large log is extracted again and again. */
async function steadyLoad(slack: Slack): Promise<Figure[]> {
  const file = slack.api.addFile({ name: 'large.log', content: generateLog(30 * MEGABYTE) });
  const started = performance.now();
  let extractions = 0;
  const heavy = (async () => {
    for (; performance.now() - started < SECONDS * 1000; extractions++) {
      const turn = await slack.event({ ...slack.userMessage('extract'), channel_type: 'im', files: [file] });
      await turn.next(({ files }) => files);
    }
  })();
  const sending = [];
  for (let index = 0; index < RATE * SECONDS; index++) {
    await sleep(Math.max(0, started + (index * 1000) / RATE - performance.now()));
    sending.push(slack.slash('/net', commandLine(index), { user_id: `U${index % 500}` }));
  }
  const turns = await Promise.all(sending);
  await heavy;
  await sleep(2000);
  const answers = turns.map(({ id, replies }) => replies().filter(({ turn }) => turn === id).length);
  const [lost, doubled] = [answers.filter((count) => count === 0).length, answers.filter((count) => count > 1).length];
  const acks = turns.map(({ ackMs }) => ackMs ?? Number.POSITIVE_INFINITY);
  const at = (rank: number): string => `${percentile(acks, rank).toFixed(0)} ms`;
  return [
    {
      measure: `Slack's acknowledgement at ${RATE} commands a second, during ${extractions} extractions of 30 MB`,
      result: `${at(99)} at the 99th percentile (median ${at(50)}, worst ${at(100)})`,
      target: 'under 100 ms',
      met: percentile(acks, 99) < 100,
    },
    {
      measure: `Lost and doubled, of ${turns.length}`,
      result: `${lost} and ${doubled}`,
      target: 'none',
      met: lost + doubled === 0,
    },
  ];
}

async function saturation(slack: Slack): Promise<Figure> {
  const peerSlack = await startSlack();
  const peer = spawnCli([], { env: peerSlack.env, cli: fileURLToPath(new URL('./bare-bolt.mjs', import.meta.url)) });
  const burst = (to: Slack) => () => saturate(BURST, (index) => askSlack(to, index));
  try {
    await burst(peerSlack)();
    const [ours = 0, theirs = 0] = (await race(7, burst(slack), burst(peerSlack))).map((ms) => (1000 * BURST) / ms);
    return {
      measure: 'Saturation, beside a bare Bolt app',
      result: `${ours.toFixed(0)} commands a second, ${((100 * ours) / theirs).toFixed(0)}% of its ${theirs.toFixed(0)}`,
    };
  } finally {
    peer.kill();
    await peerSlack.close();
  }
}

export default async function* (): AsyncGenerator<Figure> {
  const [slack, discord, redis, nsd] = await Promise.all([
    startSlack(),
    startDiscord(),
    startRedis(),
    startNsd({ 'example.com': '* A 192.0.2.10' }),
  ]);
  const bot = await startBot({ ...slack.env, ...discord.env, REDIS_URL: redis.url, NETDESK_DNS_SERVERS: nsd.server });
  const resident = async (): Promise<number> =>
    Number(/^process_resident_memory_bytes (\d+)/m.exec(await (await bot.get('/metrics')).text())?.[1]) / MEGABYTE;
  const askEither = async (index: number): Promise<unknown> =>
    index % DISCORD_EVERY ? askSlack(slack, index) : (await discord.slash('ip', { address: String(index) })).next();
  try {
    await Promise.all([slack.connected(), discord.connected()]);
    const idle = await resident();
    const sizes: number[] = [];
    for (let step = 0; step < 5; step++) {
      await saturate(10_000, askEither);
      sizes.push(await resident());
      slack.ledger.sent.length = 0;
    }
    yield {
      measure: 'Resident memory, idle and then after each 10,000 commands',
      result: `${idle.toFixed(0)} MB; ${sizes.map((size) => size.toFixed(0)).join(', ')} MB`,
      target: 'flat: within 10%',
      met: (sizes[4] ?? 0) <= 1.1 * (sizes[0] ?? 0),
    };
    yield await saturation(slack);
    yield* await steadyLoad(slack);
    yield { measure: 'Resident memory after that', result: `${(await resident()).toFixed(0)} MB` };
    if (slack.ledger.violations.length > 0) throw new Error(slack.ledger.violations.join('\n'));
  } finally {
    await bot.stop();
    await Promise.all([slack.close(), discord.close(), redis.stop(), nsd.stop()]);
  }
}

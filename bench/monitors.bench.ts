import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { MEGABYTE } from '../src/core/words.js';
import { startBot } from '../test/support/bot-process.js';
import { startRedis } from '../test/support/redis.js';
import { startSlack } from '../test/support/slack/slack.js';
import { type Figure, percentile } from './measure.js';

type Slack = Awaited<ReturnType<typeof startSlack>>;

const MONITORS = 200;
const EVERY_SECONDS = 10;
/** The default of `ping`. */
const PROBES_PER_RUN = 4;
/** In each period, the targets of this many monitors go down or come back. */
const CHANGING = 20;
const PERIODS = 6;
const PERIOD_SECONDS = Number(process.env.BENCH_PERIOD_SECONDS ?? 60);
const COMMANDS_PER_SECOND = 20;

/** Sends commands on a fixed schedule, whatever comes back, and gives the time of each acknowledgement. */
async function acknowledgementsOfPeriod(slack: Slack): Promise<number[]> {
  const started = performance.now();
  const sending = [];
  for (let index = 0; index < COMMANDS_PER_SECOND * PERIOD_SECONDS; index++) {
    await sleep(Math.max(0, started + (index * 1000) / COMMANDS_PER_SECOND - performance.now()));
    sending.push(slack.slash('/net', `subnet 10.0.${index & 255}.1/26`));
  }
  return (await Promise.all(sending)).map(({ ackMs }) => ackMs ?? Number.POSITIVE_INFINITY);
}

/** The first period is the warm-up. */
function flatness(measure: string, sizes: readonly number[], unit: string): Figure {
  return {
    measure: `${measure}, after each ${PERIOD_SECONDS} s`,
    result: `${sizes.map((size) => size.toFixed(0)).join(', ')} ${unit}`,
    target: 'flat: the last within 10% of the second',
    met: (sizes.at(-1) ?? 0) <= 1.1 * (sizes[1] ?? 0),
  };
}

export default async function* (): AsyncGenerator<Figure> {
  const [slack, redis] = await Promise.all([startSlack(), startRedis(() => ['--appendonly', 'yes'])]);
  const bot = await startBot({ ...slack.env, REDIS_URL: redis.url, NETDESK_PROBE_ALLOW: '127.0.0.1/32' });
  let steadyProbes = 0;
  const steady = createServer((socket) => {
    steadyProbes++;
    socket.destroy();
  });
  const changing = createServer((socket) => socket.destroy());
  await Promise.all([steady, changing].map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  const [steadyPort, changingPort] = [steady, changing].map((server) => (server.address() as AddressInfo).port);

  const metric = async (name: string): Promise<number> =>
    Number(new RegExp(`^${name} (\\S+)`, 'm').exec(await (await bot.get('/metrics')).text())?.[1]);
  // The claims of the commands expire by themselves after ten minutes, so they are left out.
  const monitorKilobytes = async (): Promise<number> => {
    const sum = `local bytes = 0
      for _, key in ipairs(redis.call('KEYS', 'netdesk:monitor:*')) do
        bytes = bytes + redis.call('MEMORY', 'USAGE', key, 'SAMPLES', 0)
      end
      return bytes`;
    return Number(await redis.call('EVAL', sum, 0)) / 1024;
  };

  try {
    await slack.connected();
    const start = async (index: number): Promise<void> => {
      await sleep((index * EVERY_SECONDS * 1000) / MONITORS);
      // Runs that are at the same moment and exactly the same would share their probes.
      const command = `ping 127.0.0.1:${index < CHANGING ? changingPort : steadyPort} --timeout ${2000 + index}`;
      const where = { user_id: `U${index}`, channel_id: `C${index}` };
      const turn = await slack.slash('/net', `monitor --every ${EVERY_SECONDS}s ${command}`, where);
      await turn.next(({ channel, text }) => channel === where.channel_id && text.startsWith('Monitoring'));
    };
    // The first one loads BullMQ. The others are spread over one interval.
    await start(0);
    await Promise.all(Array.from({ length: MONITORS - 1 }, (_, index) => start(index + 1)));

    const [acks, inBot, inRedis]: [number[], number[], number[]] = [[], [], []];
    const cpuBefore = await metric('process_cpu_seconds_total');
    const [startedAt, probesBefore] = [performance.now(), steadyProbes];
    let told = 0;
    for (let period = 0; period < PERIODS; period++) {
      if (period % 2 === 0) changing.close();
      else changing.listen(changingPort, '127.0.0.1');
      acks.push(...(await acknowledgementsOfPeriod(slack)));
      inBot.push((await metric('process_resident_memory_bytes')) / MEGABYTE);
      inRedis.push(await monitorKilobytes());
      told += slack.ledger.sent.splice(0).filter(({ text }) => text.startsWith('<@')).length;
    }
    const seconds = (performance.now() - startedAt) / 1000;
    const cpuShare = ((await metric('process_cpu_seconds_total')) - cpuBefore) / seconds;
    const runsDue = ((MONITORS - CHANGING) * seconds) / EVERY_SECONDS;
    const shareMade = (steadyProbes - probesBefore) / PROBES_PER_RUN / runsDue;

    const at = (rank: number): string => `${percentile(acks, rank).toFixed(0)} ms`;
    yield {
      measure: `Slack's acknowledgement at ${COMMANDS_PER_SECOND} commands a second, with ${MONITORS} monitors at ${EVERY_SECONDS} s`,
      result: `${at(99)} at the 99th percentile (median ${at(50)}, worst ${at(100)})`,
      target: 'under 100 ms',
      met: percentile(acks, 99) < 100,
    };
    yield {
      measure: 'Runs made, of those that were due',
      result: `${(100 * shareMade).toFixed(0)}%`,
      target: 'at least 98%',
      met: shareMade >= 0.98,
    };
    // The fifth change is told as flapping, and the sixth is only counted.
    const messagesDue = CHANGING * Math.min(PERIODS, 5);
    yield { measure: 'Messages posted', result: String(told), target: String(messagesDue), met: told === messagesDue };
    yield { measure: "The bot's processor time", result: `${(100 * cpuShare).toFixed(0)}% of one core` };
    yield flatness("The bot's resident memory", inBot, 'MB');
    yield flatness("The monitors' keys in Redis", inRedis, 'KB');
    if (slack.ledger.violations.length > 0) throw new Error(slack.ledger.violations.join('\n'));
  } finally {
    steady.close();
    changing.close();
    await bot.stop();
    await Promise.all([slack.close(), redis.stop()]);
  }
}

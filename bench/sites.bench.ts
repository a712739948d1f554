import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { startBot } from '../test/support/bot-process.js';
import { CLI } from '../test/support/cli.js';
import { startRedis } from '../test/support/redis.js';
import { startSite } from '../test/support/site-process.js';
import { startSlack } from '../test/support/slack/slack.js';
import { type Figure, median, race, run, timeMs } from './measure.js';

const SITES = 20;
const ms = (value: number): string => `${value.toFixed(1)} ms`;

/** The median time of each line, from the slash command to its answer. The first rounds only warm the processes up. */
async function raceInChat(
  slack: Awaited<ReturnType<typeof startSlack>>,
  rounds: number,
  lines: readonly string[],
): Promise<number[]> {
  const times = lines.map((): number[] => []);
  for (let round = -3; round < rounds; round++) {
    for (const [index, line] of lines.entries()) {
      const time = await timeMs(async () => {
        const answer = JSON.stringify(await (await slack.slash('/net', line)).next());
        if (!/is open|open from all/.test(answer)) throw new Error(`${line} failed: ${answer}`);
      });
      if (round >= 0) times[index]?.push(time);
    }
  }
  return times.map(median);
}

export default async function* figures(): AsyncGenerator<Figure> {
  const server = createServer((socket) => socket.on('error', () => {}).end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const ping = `ping 127.0.0.1:${(server.address() as AddressInfo).port} --fresh`;
  const [redis, slack] = await Promise.all([startRedis(), startSlack()]);
  const env = { REDIS_URL: redis.url, NETDESK_PROBE_ALLOW: '127.0.0.0/8' };
  const processes: { stop(): Promise<unknown> }[] = [await startBot({ ...slack.env, ...env })];
  try {
    for (let index = 0; index < SITES; index++) processes.push(await startSite(`s${index}`, env));
    const [local = 0, remote = 0] = await raceInChat(slack, 200, [`${ping} -c 1`, `${ping} -c 1 --from s0`]);
    yield {
      measure: '`ping -c 1 --from` one site against the same in the bot, from slash command to answer',
      result: `${ms(remote - local)} more (${ms(remote)}, ${ms(local)})`,
      target: 'under 20 ms',
      met: remote - local < 20,
    };
    for (const [what, line, rounds] of [
      ['`ping` as it comes', ping, 7],
      ['`ping -c 1`, which waits for nothing', `${ping} -c 1`, 50],
    ] as const) {
      const [one = 0, all = 0] = await raceInChat(slack, rounds, [`${line} --from s0`, `${line} --from all`]);
      yield {
        measure: `\`--from all\` over ${SITES} sites against one site: ${what}`,
        result: `${(all / one).toFixed(1)} times as long (${ms(all)}, ${ms(one)})`,
        target: 'at most 2',
        met: all / one <= 2,
      };
    }
    const host =
      (...words: string[]) =>
      () =>
        run([process.execPath, CLI, 'host', ...words], { env });
    const [here = 0, there = 0] = await race(7, host(), host('--from', 's0'));
    yield {
      measure: 'In a terminal, where each run loads BullMQ: `host --from`',
      result: `${ms(there - here)} more (${ms(there)}, ${ms(here)})`,
    };
  } finally {
    await Promise.all(processes.map((one) => one.stop()));
    await Promise.all([redis.stop(), slack.close(), server.close()]);
  }
}

import { spawnSync } from 'node:child_process';
import { testBot } from '../test/support/bot.js';
import { CLI, NO_RESOLVER } from '../test/support/cli.js';
import { createLab } from '../test/support/lab.js';
import { startNsd } from '../test/support/nsd.js';
import { TOOL_PATH } from '../test/support/tools.js';
import { type Figure, median, race, run } from './measure.js';

const BLOCK = '10.9.4.0/22';
const NETDESK = [process.execPath, CLI];

export default async function* network(): AsyncIterable<Figure> {
  const lab = await createLab();
  // Not `run`: fping exits with 1 when any host is silent.
  const inLab = (...argv: string[]): string => {
    const [program = '', ...words] = [...lab.bot.prefix, ...argv];
    return spawnSync(program, words, { env: { PATH: TOOL_PATH, NETDESK_DNS_SERVERS: NO_RESOLVER }, encoding: 'utf8' })
      .stdout;
  };
  try {
    yield await sweep(inLab);
    yield ping(inLab);
  } finally {
    await lab.close();
  }
  yield* lookups();
}

async function sweep(inLab: (...argv: string[]) => string): Promise<Figure> {
  const found: string[][] = [];
  const [ours = 0, theirs = 0] = await race(
    7,
    () => {
      const { up } = JSON.parse(
        inLab(...NETDESK, ...`sweep ${BLOCK} --timeout 500 --retries 0 --no-names --json`.split(' ')),
      );
      found.push(up.map(({ address }: { address: string }) => address));
    },
    () =>
      found.push(
        inLab(...`fping -a -q -r0 -i1 -t500 -g ${BLOCK}`.split(' '))
          .trim()
          .split('\n'),
      ),
  );
  const areSame = new Set(found.map((addresses) => addresses.toSorted().join())).size === 1;
  const hosts = areSame ? `the same ${found[0]?.length} hosts` : 'different hosts';
  return {
    measure: 'Sweep of a /22, three hosts in four silent, start-up included',
    result: `${(ours / theirs).toFixed(2)} times fping (${ours.toFixed(0)} and ${theirs.toFixed(0)} ms), ${hosts}`,
    target: 'at most 1.25, the same hosts',
    met: areSame && ours / theirs <= 1.25,
  };
}

function ping(inLab: (...argv: string[]) => string): Figure {
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let round = 0; round < 5; round++) {
    const { hosts } = JSON.parse(inLab(...NETDESK, ...'ping 10.9.0.1 -c 20 --interval 50 --json'.split(' ')));
    ours.push(...hosts[0].replies.map(({ timeMs }: { timeMs: number }) => timeMs));
    const lines = inLab(...'ping -n -c 20 -i 0.05 10.9.0.1'.split(' '));
    theirs.push(...[...lines.matchAll(/time=([\d.]+)/g)].map(([, time]) => Number(time)));
  }
  return {
    measure: 'Ping time through two routers, median of 100',
    result: `${median(ours).toFixed(3)} ms; ping says ${median(theirs).toFixed(3)} ms`,
  };
}

async function* lookups(): AsyncIterable<Figure> {
  const nsd = await startNsd({ 'example.test': 'www A 192.0.2.1' });
  const bot = testBot({ NETDESK_DNS_SERVERS: nsd.server });
  const lookUp = async (line: string, cached: boolean): Promise<void> => {
    const [query] = (await bot.json(line.split(' '))).queries;
    if (query.cached !== cached || query.records.length !== 1) throw new Error(`${line} gave a wrong answer.`);
  };
  try {
    const [uncached = 0, cached = 0, dig = 0] = await race(
      100,
      () => lookUp('dns www.example.test A --fresh', false),
      () => lookUp('dns www.example.test A', true),
      () => run(['dig', '-r', '@127.0.0.1', '-p', String(nsd.port), 'www.example.test', 'A']),
    );
    const beside = (ms: number): string => `${ms.toFixed(2)} ms; one run of dig takes ${dig.toFixed(1)} ms`;
    yield { measure: 'Uncached lookup in the running bot, command line to reply', result: beside(uncached) };
    yield { measure: 'Cached lookup in the running bot (embedded store)', result: beside(cached) };
  } finally {
    await Promise.all([bot.close(), nsd.stop()]);
  }
}

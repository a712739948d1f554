import { CLI } from '../test/support/cli.js';
import { runInside } from '../test/support/inside.js';
import { judge } from '../test/support/web.js';
import { createWebLab } from '../test/support/web-lab.js';
import { type Figure, median } from './measure.js';

type WebLab = Awaited<ReturnType<typeof createWebLab>>;
type Phases = Record<(typeof PHASES)[number], number>;

const ROUNDS = 21;
const PHASES = ['dns', 'tcp', 'tls', 'firstByte', 'download'] as const;
const HOST = 'www.example.test';

export default async function* web(): AsyncIterable<Figure> {
  const lab = await createWebLab();
  try {
    yield await phases(lab);
    yield await why(lab);
  } finally {
    await lab.close();
  }
}

/** The page waits 60 ms before its first byte, and 40 ms more before its last. */
async function phases({ prefix, env, authority }: WebLab): Promise<Figure> {
  const url = `https://${HOST}/slow`;
  const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const [ours, theirs]: [Phases[], Phases[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const netdesk = await judge([...prefix, 'env', ...settings, process.execPath, CLI, 'http', url, '-4', '--json']);
    ours.push(JSON.parse(netdesk.output).timingsMs);
    const curl = await judge([
      ...prefix,
      'curl',
      '-qs4',
      '--cacert',
      authority.file,
      '-o',
      '/dev/null',
      '-w',
      '%{json}',
      url,
    ]);
    theirs.push(phasesOfCurl(JSON.parse(curl.output)));
  }
  const pairs = PHASES.map((phase) => [ours, theirs].map((runs) => median(runs.map((run) => run[phase]))));
  const gap = Math.max(...pairs.map(([one = 0, other = 0]) => Math.abs(one - other)));
  const details = PHASES.map((phase, index) => `${phase} ${pairs[index]?.map((ms) => ms.toFixed(1)).join(' and ')}`);
  return {
    measure: 'Phases of `http` beside curl, each a new process, over HTTP/2',
    result: `at most ${gap.toFixed(1)} ms apart (${details.join(', ')})`,
    target: 'within 10 ms',
    met: gap <= 10,
  };
}

/** curl gives the seconds from the start to the end of each phase. */
function phasesOfCurl(curl: Record<string, number>): Phases {
  const ends = ['namelookup', 'connect', 'appconnect', 'starttransfer', 'total'].map(
    (name) => Number(curl[`time_${name}`]) * 1000,
  );
  return Object.fromEntries(
    PHASES.map((phase, index) => [phase, (ends[index] ?? 0) - (ends[index - 1] ?? 0)]),
  ) as Phases;
}

/** Both run inside the lab, so that neither pays for entering it. */
async function why({ bot: { prefix }, env, authority }: WebLab): Promise<Figure> {
  const tools = `dig -r ${HOST} && ping -n -c1 ${HOST} && curl -qsf --cacert ${authority.file} https://${HOST}/`;
  const script = `
    const { execSync } = await import('node:child_process');
    const times = [[], []];
    for (let round = 0; round < ${ROUNDS}; round++) {
      const started = performance.now();
      const { ok, addresses } = await ask('why ${HOST}');
      if (!ok || addresses.length !== 2) throw new Error('why gave a wrong answer.');
      const between = performance.now();
      execSync('${tools}');
      times[0].push(between - started);
      times[1].push(performance.now() - between);
    }
    return times;`;
  const [ours = 0, theirs = 0] = ((await runInside(prefix, script, env)) as number[][]).map(median);
  return {
    measure: '`why` in the running bot, on a healthy host with two addresses',
    result: `${(ours / theirs).toFixed(2)} times dig, ping -c1 and curl in turn (${ours.toFixed(0)} and ${theirs.toFixed(0)} ms)`,
    target: 'at most 1',
    met: ours <= theirs,
  };
}

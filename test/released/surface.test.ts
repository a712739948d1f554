import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { catalog } from '../../src/commands/index.js';
import { loadCommands } from '../../src/core/bot/command.js';
import { parametersOf } from '../../src/core/bot/parameters.js';
import { SETTING_NAMES } from '../../src/core/settings.js';
import * as exported from '../../src/index.js';
import { eventually, startBot } from '../support/bot-process.js';
import { runCli } from '../support/cli.js';
import { createNamespace, serveInside } from '../support/namespace.js';
import { startNsd, zoneHead } from '../support/nsd.js';
import { startSlack } from '../support/slack/slack.js';
import { lacks } from '../support/tools.js';

// What a release has offered stays. Add to the file when you release, and never take a line out.
const SURFACE = readFileSync(new URL('./fixtures/surface.txt', import.meta.url), 'utf8').split('\n');

const released = (kind: string) =>
  SURFACE.filter((line) => line.startsWith(`${kind} `)).map((line) => line.slice(kind.length + 1));
const missing = (kind: string, offered: readonly string[]) => released(kind).filter((one) => !offered.includes(one));
const commandLines = (kind: string) => [...new Set(released(kind).map((line) => line.split(': ')[0]))];

function pathsIn(value, path = '') {
  if (value === null || typeof value !== 'object') return [path];
  const inner = Array.isArray(value)
    ? value.flatMap((item) => pathsIn(item, `${path}[]`))
    : Object.entries(value).flatMap(([key, item]) => pathsIn(item, `${path}.${key}`));
  return [path, ...inner];
}

test('each kind of line in the file is held by a test here', () => {
  const kinds = new Set(SURFACE.filter(Boolean).map((line) => line.split(' ')[0]));
  expect([...kinds].sort()).toEqual(['command', 'csv', 'export', 'json', 'metric', 'option', 'route', 'setting']);
});

test('commands, options, settings and exports', async () => {
  const options = (await loadCommands(catalog)).flatMap((command) =>
    parametersOf(command)
      .filter(({ positional }) => !positional)
      .flatMap(({ name, short }) => [`${command.name} --${name}`, `${command.name} -${short}`]),
  );
  expect(missing('command', [...catalog.keys()])).toEqual([]);
  expect(missing('option', options)).toEqual([]);
  expect(missing('setting', SETTING_NAMES)).toEqual([]);
  expect(missing('export', Object.keys(exported))).toEqual([]);
});

test('routes and metrics', async () => {
  const slack = await startSlack();
  const bot = await startBot(slack.env);
  try {
    await eventually(async () => (await bot.get('/readyz').catch(() => undefined))?.ok, 'the bot to be ready');
    for (const route of released('route')) expect([route, (await bot.get(route)).status]).toEqual([route, 200]);
    const metrics = (await (await bot.get('/metrics')).text()).split('\n');
    const declared = metrics.filter((line) => line.startsWith('# TYPE ')).map((line) => line.split(' ')[2]);
    expect(missing('metric', declared)).toEqual([]);
  } finally {
    await bot.stop();
    await slack.close();
  }
});

describe.skipIf(lacks('nsd', 'ip', 'nsenter', 'namespaces'))('the network commands, in a sealed network', () => {
  const zone = `${zoneHead({ ns: 'ns.example.com.' })}ns A 127.0.0.1\n@ A 192.0.2.10\nwww CNAME @`;
  let namespace: Awaited<ReturnType<typeof createNamespace>>;
  let stops: (() => Promise<void>)[];
  beforeAll(async () => {
    namespace = await createNamespace();
    const nsd = await startNsd({ 'example.com': zone }, { prefix: namespace.prefix, port: 53 });
    const listener = "net.createServer((socket) => socket.end()).listen(6390, () => console.log('ready'))";
    stops = [nsd.stop, await serveInside(namespace, listener)];
  });
  afterAll(async () => {
    await Promise.all(stops.map((stop) => stop()));
    await namespace.close();
  });
  const run = (line: string, server = '127.0.0.1') =>
    runCli(line.split(' '), { prefix: namespace.prefix, env: { NETDESK_DNS_SERVERS: server } });

  test('JSON keys', async () => {
    const offered = [];
    for (const line of commandLines('json')) {
      const answers = [await run(`${line} --json`)];
      // A lookup that fails has the keys of an error.
      if (line.startsWith('dns')) answers.push(await run(`${line} --json`, '127.0.0.1:9'));
      offered.push(...answers.flatMap(({ json }) => pathsIn(json())).map((path) => `${line}: ${path}`));
    }
    expect(missing('json', offered)).toEqual([]);
  });

  test('CSV columns, in their order', async () => {
    const offered = [];
    for (const line of commandLines('csv')) {
      const [header] = (await run(`${line} --csv`)).stdout.split('\n');
      offered.push(...header.split(',').map((column, index) => `${line}: ${index} ${column}`));
    }
    expect(missing('csv', offered)).toEqual([]);
  });
});

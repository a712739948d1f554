import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startBot } from '../support/bot-process.js';
import { runCli } from '../support/cli.js';
import { startDiscord } from '../support/discord/discord.js';
import { freePort } from '../support/ports.js';

const [, script] = JSON.parse(/^HEALTHCHECK .*CMD (.*)$/m.exec(readFileSync('Dockerfile', 'utf8'))[1]);

test.each(['127.0.0.3', '[::1]'])("the image's health check finds a bot that listens on %s", async (host) => {
  const env = { NETDESK_HTTP_HOST: host, NETDESK_HTTP_PORT: String(await freePort()) };
  const healthCheck = () => runCli([], { env, cli: resolve(script) });
  const discord = await startDiscord();
  const bot = await startBot({ ...discord.env, ...env });
  onTestFinished(() => bot.stop().then(discord.close));
  await discord.connected();
  expect((await healthCheck()).exitCode).toBe(0);
  await bot.stop();
  expect(await healthCheck()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('ECONNREFUSED') });
});

test('a service with no token exits 2 and says why, while a script of comments is a success', async () => {
  expect(await runCli([])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('DISCORD_TOKEN') });
  expect((await runCli([], { input: '# nothing yet\n' })).exitCode).toBe(0);
});

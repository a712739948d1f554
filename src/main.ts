import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { type ChatAdapter, whenAborted } from './adapters/chat/adapter.js';
import { ChatResponder } from './adapters/chat/responder.js';
import { listen, statusRoutes } from './adapters/ops/http.js';
import { startLog } from './adapters/ops/log.js';
import { noticeReply } from './commands/monitor/notice-reply.js';
import { loadVendors } from './core/address/mac-vendor.js';
import { loadCommands } from './core/bot/command.js';
import type { Dispatcher } from './core/bot/dispatcher.js';
import { NetdeskError } from './core/errors.js';
import { loadLookups } from './core/lookup/lookups.js';
import { MonitorRunner } from './core/monitors/monitor-runner.js';
import type { Services } from './core/services.js';
import { storeOf } from './core/store/open-store.js';

/** The end of the shutdown time is kept for stopping what still runs, and for sending what it has gathered. */
const FINAL_REPLY_MS = 3000;

/** Serves the platforms, the monitors and the site until a signal comes or no platform is left. Gives the exit code. */
export async function serve(dispatcher: Dispatcher, services: Services, warnings: readonly string[]): Promise<number> {
  const { settings, events } = services;
  // With memory to spare, V8 lets garbage grow to four times what is alive, which nearly doubles a busy bot's size.
  setFlagsFromString('--heap-growing-percent=100');
  const log = startLog(services);
  for (const warning of warnings) log.warn(warning);
  const stop = new AbortController();
  const stopping = stop.signal;
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stop.abort());
  process.on('unhandledRejection', (error) => events.emit('fault', { during: 'background work', error }));

  const responder = new ChatResponder(dispatcher, services);
  const platforms = await platformsFor(responder);
  // Loaded now, so that no request waits for them, and a faulty file stops the start.
  await Promise.all([loadCommands(dispatcher.catalog), loadLookups(services)]);
  if (platforms.size > 0) loadVendors();
  if (settings.NETDESK_HTTP_PORT) {
    const routes = Object.assign(
      {},
      statusRoutes(services, stopping),
      ...[...platforms.values()].map(({ routes }) => routes),
    );
    await listen(routes, settings.NETDESK_HTTP_PORT, settings.NETDESK_HTTP_HOST);
  }
  services.use(storeOf);
  const { NETDESK_SITE } = settings;
  const site = NETDESK_SITE
    ? new (await import('./core/sites/site-worker.js')).SiteWorker(NETDESK_SITE, dispatcher, services)
    : undefined;
  const posters = new Map([...platforms].map(([name, { poster }]) => [name, poster]));
  const monitors =
    posters.size > 0
      ? new MonitorRunner({ services, posters, dispatch: (run) => dispatcher.handle(run), replyFor: noticeReply })
      : undefined;

  const runs = [...platforms].map(([to, platform]) => {
    events.emit('connection', { to, up: false });
    return platform.run(stopping).catch((error) => stopping.aborted || reportEnd(to, error, services, log));
  });
  await Promise.race([...(runs.length > 0 ? [Promise.all(runs)] : []), whenAborted(stopping)]);
  const exitCode = stopping.aborted ? 0 : 2;
  log.info(stopping.aborted ? 'stopping' : 'stopping: no platform is left');
  const workInHand = Promise.all([responder.idle(), site?.stop(), monitors?.stop()]);
  await drain(dispatcher, workInHand, settings.NETDESK_SHUTDOWN_SECONDS * 1000);
  await within(500, Promise.allSettled([...platforms.values()].map((platform) => platform.close?.())));
  return exitCode;
}

async function platformsFor(responder: ChatResponder): Promise<Map<'slack' | 'discord', ChatAdapter>> {
  const { SLACK_BOT_TOKEN, DISCORD_TOKEN } = responder.services.settings;
  const platforms = new Map<'slack' | 'discord', ChatAdapter>();
  if (SLACK_BOT_TOKEN) platforms.set('slack', new (await import('./adapters/slack/slack.js')).Slack(responder));
  if (DISCORD_TOKEN) platforms.set('discord', new (await import('./adapters/discord/discord.js')).Discord(responder));
  return platforms;
}

function reportEnd(to: 'slack' | 'discord', error: unknown, { events }: Services, log: Logger): void {
  events.emit('connection', { to, up: false });
  if (error instanceof NetdeskError) log.error({ to }, `${error.message} That platform is stopped.`);
  else events.emit('fault', { during: `the connection to ${to}`, error });
}

async function drain(dispatcher: Dispatcher, workInHand: Promise<unknown>, limitMs: number): Promise<void> {
  const finalReplyMs = Math.min(FINAL_REPLY_MS, limitMs / 2);
  await within(limitMs - finalReplyMs, workInHand);
  dispatcher.stop();
  await within(finalReplyMs, workInHand);
}

function within(limitMs: number, work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work, sleep(limitMs)]);
}

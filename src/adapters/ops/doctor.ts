import { note, type Reply, table } from '../../core/bot/reply.js';
import { checkResolvers } from '../../core/dns/check-resolvers.js';
import { NetdeskError } from '../../core/errors.js';
import { loadLookups } from '../../core/lookup/lookups.js';
import { icmpRights } from '../../core/probe/prober.js';
import { Services } from '../../core/services.js';
import { loadSettings } from '../../core/settings.js';
import { plural } from '../../core/words.js';
import { type Check, checkResult } from './check.js';

/** Tries everything that the settings name, and says how to correct what does not work. */
export async function doctorReply(signal: AbortSignal): Promise<Reply> {
  const checks = await runChecks(signal);
  const count = (status: Check['status']): number => checks.filter((check) => check.status === status).length;
  const finding = count('failed') > 0 ? `${plural(count('failed'), 'check')} failed` : 'No check failed';
  return {
    title: count('warning') > 0 ? `${finding}, with ${plural(count('warning'), 'warning')}` : finding,
    outcome: count('failed') > 0 ? 'negative' : undefined,
    parts: [
      table(checks, ['status', 'check', 'finding'], { key: 'checks' }),
      ...checks.map(({ check, remedy }) => (remedy ? note(`${check}: ${remedy}`) : null)),
    ],
    data: { checks },
  };
}

async function runChecks(signal: AbortSignal): Promise<Check[]> {
  let services: Services | undefined;
  try {
    const warnings: Check[] = [];
    services = new Services(loadSettings((warning) => warnings.push(checkResult('Settings', 'warning', warning))));
    await loadLookups(services);
    const { settings } = services;
    const groups = await Promise.all([
      settings.SLACK_BOT_TOKEN
        ? (await import('../slack/checks.js')).checkSlack(settings)
        : checkResult('Slack', 'off', 'no SLACK_BOT_TOKEN'),
      settings.DISCORD_TOKEN
        ? (await import('../discord/checks.js')).checkDiscord(services)
        : checkResult('Discord', 'off', 'no DISCORD_TOKEN'),
      settings.REDIS_URL
        ? checkRedisInFull(settings.REDIS_URL)
        : checkResult('Redis', 'off', 'no REDIS_URL; one process needs none'),
      checkDns(services, signal),
      checkIcmp(services),
    ]);
    return [...(warnings.length > 0 ? warnings : [checkResult('Settings', 'ok', 'valid')]), ...groups.flat()];
  } catch (error) {
    if (!(error instanceof NetdeskError) || error.code !== 'settings') throw error;
    const remedy = 'Correct that in the environment or in .env. The other checks wait for it.';
    return error.message
      .split('\n')
      .map((problem, index) => checkResult('Settings', 'failed', problem, index === 0 ? remedy : null));
  } finally {
    await services?.close();
  }
}

async function checkRedisInFull(url: string): Promise<Check[]> {
  const basic = await (await import('./check-redis.js')).checkRedis(url);
  if (basic.status !== 'ok') return [basic];
  const warnings = await (await import('./check-redis-monitors.js')).checkRedisForMonitors(url);
  return warnings.length > 0
    ? [basic, ...warnings]
    : [{ ...basic, finding: `${basic.finding}, with persistence and noeviction` }];
}

async function checkDns(services: Services, signal: AbortSignal): Promise<Check[]> {
  return (await checkResolvers(services, signal)).map(({ server, source, status, timeMs, problem }) => {
    const name = `DNS ${server}`;
    if (!problem) return checkResult(name, 'ok', `answered in ${timeMs} ms`);
    const remedy = `${source === 'system' ? 'Correct /etc/resolv.conf, or set' : 'Correct'} NETDESK_DNS_SERVERS`;
    if (status !== 'REFUSED')
      return checkResult(name, 'failed', problem, `${remedy}, and see that no firewall is in the way.`);
    return checkResult(
      name,
      'warning',
      'answers, but not for every name',
      `${remedy}, unless it is meant for its own zones only.`,
    );
  });
}

async function checkIcmp(services: Services): Promise<Check> {
  const rights = await icmpRights(services);
  if (rights.access !== 'none') return checkResult('ICMP', 'ok', `a ${rights.access} socket is permitted`);
  return checkResult('ICMP', 'warning', rights.problem, rights.remedy);
}

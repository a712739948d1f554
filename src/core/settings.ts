import { accessSync, constants } from 'node:fs';
import * as z from 'zod';
import { parseBlock } from './address/block.js';
import { parseDnsServer } from './address/dns-server.js';
import { parseIp, tryParseIp } from './address/ip.js';
import { socketAddressOf } from './address/socket-address.js';
import { readEnvFile } from './env-file.js';
import { messageOf, NetdeskError } from './errors.js';
import { closest } from './suggest.js';
import { quote } from './words.js';

type Environment = Readonly<Record<string, string | undefined>>;

/** A comma-separated list, read by a function that throws the reason. */
function list<T>(parse: (item: string) => T): z.ZodType<T[], string | undefined> {
  return z
    .string()
    .optional()
    .transform((text = '', context) => {
      try {
        return text
          .split(/[\s,]+/)
          .filter(Boolean)
          .map((item) => parse(item));
      } catch (error) {
        context.addIssue({ code: 'custom', message: `is wrong. ${messageOf(error).replace(/\.$/, '')}` });
        return z.NEVER;
      }
    });
}

function ids(pattern: RegExp, what: string): z.ZodType<string[], string | undefined> {
  return list((id) => {
    if (!pattern.test(id)) throw new Error(`${quote(id)} is not ${what}`);
    return id;
  });
}

function whole(min: number, max: number): z.ZodType<number> {
  const message = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(message).int(message).min(min, message).max(max, message);
}

function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

const file = z.string().refine(isReadable, 'names a file that does not exist or cannot be read').optional();
const apiUrl = z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional();
const discordIds = ids(/^\d{15,21}$/, 'a Discord id, which is a long number');

// fra, us-east-1. The word "all" stands for every site.
export const SITE_NAME = /^(?!all$)[a-z\d][a-z\d-]{0,39}$/;

const schema = z.object({
  SLACK_BOT_TOKEN: z
    .string()
    .regex(/^(?:xoxe\.)?xoxb-\S+$/, 'must be a bot token, which begins with xoxb-')
    .optional(),
  SLACK_APP_TOKEN: z
    .string()
    .regex(/^xapp-\S+$/, 'must be an app-level token, which begins with xapp-')
    .optional(),
  SLACK_SIGNING_SECRET: z.string().optional(),
  SLACK_USER_IDS: ids(/^[UWB][A-Z\d]+$/, 'a Slack member id or bot id, such as U012AB3CD'),
  SLACK_CHANNEL_IDS: ids(/^[CGD][A-Z\d]+$/, 'a Slack channel id, such as C012AB3CD'),
  SLACK_API_URL: apiUrl,
  DISCORD_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'must be the bot token alone, with no spaces')
    .optional(),
  DISCORD_PREFIX: z
    .string()
    .regex(/^\S{1,8}$/, 'must be 1 to 8 characters with no spaces')
    .default('!'),
  DISCORD_GUILD_IDS: discordIds,
  DISCORD_ROLE_IDS: discordIds,
  DISCORD_USER_IDS: discordIds,
  DISCORD_API_URL: apiUrl,
  REDIS_URL: z.url({ protocol: /^rediss?$/, error: 'must be a redis:// or rediss:// URL' }).optional(),
  HTTPS_PROXY: z.string().optional(),
  HTTP_PROXY: z.string().optional(),
  NO_PROXY: z.string().optional(),
  NETDESK_DNS_SERVERS: list(parseDnsServer),
  NETDESK_DNS_ROOT_HINTS: list(parseDnsServer),
  NETDESK_RDAP_URL: z
    .string()
    .refine((text) => text === 'off' || apiUrl.safeParse(text).success, 'must be an http:// or https:// URL, or off')
    .default('https://data.iana.org/rdap/'),
  NETDESK_PROBE_ALLOW: list(parseBlock),
  NETDESK_PROBE_DENY: list(parseBlock),
  NETDESK_PROBE_PER_SECOND: whole(1, 100_000).default(1000),
  NETDESK_SWEEP_MAX_HOSTS: whole(1, 65_536).default(4096),
  NETDESK_SITE: z
    .string()
    .regex(SITE_NAME, 'must be up to 40 lower-case letters, digits and dashes, and not "all"')
    .optional(),
  NETDESK_MONITOR_MIN_SECONDS: whole(1, 3600).default(10),
  NETDESK_MONITOR_MAX: whole(0, 10_000).default(200),
  NETDESK_WATCH_CHANNELS: ids(/^(?:[CG][A-Z\d]+|\d{15,21})$/, 'a Slack or Discord channel id'),
  NETDESK_LABELS_FILE: file,
  NETDESK_ASN_FILE: file,
  NETDESK_RATE_PER_MINUTE: whole(1, 1e9).default(30),
  NETDESK_MAX_INPUT_MB: z.coerce.number('must be a number').positive('must be above 0').default(100),
  NETDESK_WORKERS: whole(1, 64).default(2),
  NETDESK_QUEUE_LIMIT: whole(0, 1000).default(8),
  NETDESK_HTTP_PORT: whole(1, 65_535).optional(),
  NETDESK_HTTP_HOST: z
    .string()
    .refine((host) => tryParseIp(host) !== undefined, 'must be an IP address')
    .transform((host) => socketAddressOf(parseIp(host)))
    .optional(),
  NETDESK_SHUTDOWN_SECONDS: whole(1, 600).default(20),
  NETDESK_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error'], 'must be debug, info, warn or error').default('info'),
});

export type Settings = Readonly<z.output<typeof schema>>;

export const SETTING_NAMES: readonly string[] = Object.keys(schema.shape);
const PROXY_NAMES = ['HTTPS_PROXY', 'HTTP_PROXY', 'NO_PROXY'];

/** Throws one error that names every wrong setting. It never repeats the value of one that may be secret. */
export function parseSettings(environment: Environment): Settings {
  const values = valuesIn(environment);
  const given = Object.fromEntries(SETTING_NAMES.map((name) => [name, values[name]]));
  const result = schema.safeParse(given);
  const problems = [
    ...(result.error?.issues.map(({ path, message }) => `${String(path[0])} ${message}.`) ?? []),
    ...missingCompanions(given),
    ...(given.NETDESK_SITE && !given.REDIS_URL
      ? ['NETDESK_SITE needs REDIS_URL: a site gets its work through Redis.']
      : []),
    ...misspeltNames(environment),
  ];
  if (!result.success || problems.length > 0) throw new NetdeskError('settings', [...new Set(problems)].join('\n'));
  return result.data;
}

/** The variables that are not empty. A proxy variable in lower case wins over the one in capitals, as in curl. */
function valuesIn(environment: Environment): Environment {
  const entries = Object.entries(environment).map(([name, value]) => [name, value?.trim()]);
  const values = Object.fromEntries(entries.filter(([, value]) => value));
  for (const name of PROXY_NAMES) if (values[name.toLowerCase()]) values[name] = values[name.toLowerCase()];
  for (const name of PROXY_NAMES) delete values[name.toLowerCase()];
  return values;
}

function missingCompanions(given: Environment): string[] {
  const { SLACK_BOT_TOKEN: bot, SLACK_APP_TOKEN: app, SLACK_SIGNING_SECRET: secret, NETDESK_HTTP_PORT: port } = given;
  if (!bot) return app || secret ? ['SLACK_BOT_TOKEN is missing, though other Slack settings are given.'] : [];
  if (app) return [];
  if (!secret) return ['SLACK_BOT_TOKEN needs SLACK_APP_TOKEN (Socket Mode) or SLACK_SIGNING_SECRET (HTTP).'];
  return port ? [] : ['NETDESK_HTTP_PORT is missing: Slack over HTTP needs a port to listen on.'];
}

/** A slip in NETDESK_PROBE_DENY must not pass as "nothing is denied". Other names, such as Kubernetes sets, may. */
function misspeltNames(environment: Environment): string[] {
  const strangers = Object.keys(environment).filter((name) => /^NETDESK_/.test(name) && !SETTING_NAMES.includes(name));
  return strangers.flatMap((name) => {
    const guess = closest(name, SETTING_NAMES);
    return guess ? [`${name} is not a setting. Did you mean ${guess}?`] : [];
  });
}

/** The environment, over `.env` in the working directory. `onWarning` hears of each line there that has no effect. */
export function loadSettings(onWarning: (message: string) => void = () => {}): Settings {
  const { values, problems, warnings } = readEnvFile([
    ...SETTING_NAMES,
    ...PROXY_NAMES.map((name) => name.toLowerCase()),
  ]);
  if (problems.length > 0) throw new NetdeskError('settings', problems.join('\n'));
  for (const warning of warnings) onWarning(warning);
  return parseSettings({ ...valuesIn(values), ...valuesIn(process.env) });
}

import { DiscordAPIError, HTTPError, RESTJSONErrorCodes, type RESTOptions } from 'discord.js';
import { messageOf } from '../../core/errors.js';
import { connectionProblemOf, proxyRouterOf } from '../../core/proxy.js';
import type { Services } from '../../core/services.js';

export const HOW_TO_ENABLE_CONTENT =
  'Turn on Message Content Intent in the Discord developer portal, under Bot, and restart netdesk.';

/** Discord's error codes for a user who has blocked the bot, or who takes no direct messages from a server. */
export const DIRECT_MESSAGES_CLOSED = [RESTJSONErrorCodes.CannotSendMessagesToThisUser, 50278];

export function restOptions(services: Services): Partial<RESTOptions> {
  const { DISCORD_API_URL } = services.settings;
  return {
    ...(DISCORD_API_URL && { api: DISCORD_API_URL.replace(/\/+$/, '') }),
    timeout: 60_000,
    // Each interaction gets a request queue of its own, which would otherwise be kept for an hour.
    handlerSweepInterval: 30_000,
    // The SDK's own undici 6 takes no proxy from the settings, and an upload through it crashes beside undici 7.
    makeRequest: services.use(proxyRouterOf).fetch as RESTOptions['makeRequest'],
  };
}

export function hasCode(error: unknown, ...codes: number[]): boolean {
  return error instanceof DiscordAPIError && codes.includes(Number(error.code));
}

export function explainDiscordError(error: unknown): string {
  if (hasCode(error, RESTJSONErrorCodes.MissingPermissions, RESTJSONErrorCodes.MissingAccess)) {
    return 'I need Send Messages, Attach Files and Read Message History in this channel';
  }
  if (hasCode(error, ...DIRECT_MESSAGES_CLOSED)) return 'the user takes no direct messages from me';
  if (hasCode(error, RESTJSONErrorCodes.UnknownMessage)) return 'it was deleted';
  if (messageOf(error).startsWith('Not enough sessions')) return 'Discord allows this bot no more logins today';
  if (!(error instanceof DiscordAPIError || error instanceof HTTPError))
    return `Discord could not be reached (${connectionProblemOf(error)})`;
  if (error.status === 401) return 'Discord refuses DISCORD_TOKEN';
  if (error.status === 413) return 'Discord finds it too large';
  return `Discord answered ${error.status}${'code' in error ? ` (error ${error.code})` : ''}`;
}

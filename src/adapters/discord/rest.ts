import { DiscordAPIError, HTTPError, RESTJSONErrorCodes, type RESTOptions } from 'discord.js';
import type { Settings } from '../../core/settings.js';

export const HOW_TO_ENABLE_CONTENT =
  'Turn on Message Content Intent in the Discord developer portal, under Bot, and restart netdesk.';

export function restOptions({ DISCORD_API_URL }: Settings): Partial<RESTOptions> {
  return {
    ...(DISCORD_API_URL && { api: DISCORD_API_URL.replace(/\/+$/, '') }),
    timeout: 60_000,
    // Each interaction gets a request queue of its own, which would otherwise be kept for an hour.
    handlerSweepInterval: 30_000,
    // With Bolt's undici 7 loaded, an upload through discord.js's own undici 6 crashes the process.
    makeRequest: ((url: string, init: RequestInit) => fetch(url, init)) as RESTOptions['makeRequest'],
  };
}

export function hasCode(error: unknown, ...codes: RESTJSONErrorCodes[]): boolean {
  return error instanceof DiscordAPIError && codes.includes(Number(error.code));
}

export function explainDiscordError(error: unknown): string {
  if (hasCode(error, RESTJSONErrorCodes.MissingPermissions, RESTJSONErrorCodes.MissingAccess)) {
    return 'I need Send Messages, Attach Files and Read Message History in this channel';
  }
  if (!(error instanceof DiscordAPIError || error instanceof HTTPError)) return 'Discord could not be reached';
  if (error.status === 401) return 'Discord refuses DISCORD_TOKEN';
  if (error.status === 413) return 'Discord finds it too large';
  return `Discord answered ${error.status}${'code' in error ? ` (error ${error.code})` : ''}`;
}

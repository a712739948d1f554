import { type Logger, LogLevel, webApi } from '@slack/bolt';
import type { Settings } from '../../core/settings.js';

/** The SDK's own log lines can hold tokens and message text. Failures are reported where they are caught. */
export const SILENT: Logger = {
  debug: () => {},
  info: () => {},
  warn: () => {},
  error: () => {},
  setLevel: () => {},
  setName: () => {},
  getLevel: () => LogLevel.ERROR,
};

const TOKEN_ERRORS = [
  'invalid_auth',
  'not_authed',
  'account_inactive',
  'token_revoked',
  'token_expired',
  'not_allowed_token_type',
];

/** The SDK would retry for half an hour with no timeout. It waits out a 429 either way. */
export function clientOptions({ SLACK_API_URL }: Settings, retries = 5): webApi.WebClientOptions {
  return {
    slackApiUrl: SLACK_API_URL,
    logger: SILENT,
    timeout: 60_000,
    retryConfig: { retries, minTimeout: 250, factor: 2 },
  };
}

/** Slack's own word for what went wrong, such as `not_in_channel`. */
export function slackErrorOf(error: unknown): string | undefined {
  if (error instanceof webApi.WebAPIRequestError && error.original instanceof SlackRefusal)
    return error.original.message;
  return error instanceof webApi.WebAPIPlatformError ? error.data.error : undefined;
}

class SlackRefusal extends Error {}

/** For the socket client, which passes a failed request on but retries most refusals for ever, a revoked token too. */
export async function fetchOrThrow(url: string | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  const result = response.ok ? ((await response.clone().json()) as { ok: boolean; error: string }) : undefined;
  if (result?.ok === false) throw new SlackRefusal(result.error);
  return response;
}

export function isTokenError(error: unknown): boolean {
  return TOKEN_ERRORS.includes(slackErrorOf(error) ?? '');
}

export function explainSlackError(error: unknown): string {
  const word = slackErrorOf(error);
  if (isTokenError(error)) return `Slack refuses SLACK_BOT_TOKEN (${word})`;
  if (word === 'not_in_channel' || word === 'channel_not_found')
    return 'I am not in this channel, so invite me or send me a direct message';
  if (word === 'missing_scope') return 'the app lacks a scope, which netdesk doctor names';
  if (word) return `Slack answered ${word}`;
  return error instanceof webApi.WebAPIHTTPError
    ? `Slack answered HTTP ${error.statusCode}`
    : 'Slack could not be reached';
}

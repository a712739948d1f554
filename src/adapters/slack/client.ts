import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, LogLevel, webApi } from '@slack/bolt';
import { proxyRouterOf } from '../../core/proxy.js';
import type { Services } from '../../core/services.js';
import type { Settings } from '../../core/settings.js';
import type { Fetch } from '../chat/download.js';
import { isUncertainStatus, wasNeverSent } from './errors.js';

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

const SINGLE_TRY_TIMEOUT_MS = 10_000;
/** Long enough for an upload. */
const TRY_TIMEOUT_MS = 60_000;
const MAX_TRIES = 6;
const FIRST_PAUSE_MS = 250;
const MAX_RETRY_AFTER_S = 60;
// https://slack.com/api/chat.postMessage
const POSTING_METHOD = /\/(?:chat\.post\w+|files\.completeUploadExternal)$/;

export const EXPIRING_TOKEN_ADVICE =
  'netdesk does not renew tokens, so install an app that has token rotation off, and use its xoxb- token.';

/** With token rotation, Slack ends a token after 12 hours. */
export function isExpiringToken({ SLACK_BOT_TOKEN }: Settings): boolean {
  return SLACK_BOT_TOKEN?.startsWith('xoxe.') ?? false;
}

/** The ways to call Slack as the bot. All go through the proxy, if one is set. */
export interface SlackApi {
  /** Waits out a 429, and tries again where that cannot post twice. */
  readonly client: webApi.WebClient;
  /** For calls whose answer is of no use if it comes late. */
  readonly singleTry: webApi.WebClient;
  /** For response URLs. It tries again as `client` does for a post. */
  readonly fetchToPost: Fetch;
}

export function slackApiOf(services: Services): SlackApi {
  const { settings } = services;
  const { fetch } = services.use(proxyRouterOf);
  const retrying = withRetries(fetch, (url) => !POSTING_METHOD.test(url));
  return {
    client: new webApi.WebClient(settings.SLACK_BOT_TOKEN, { ...clientOptions(settings, retrying), timeout: 0 }),
    singleTry: new webApi.WebClient(settings.SLACK_BOT_TOKEN, clientOptions(settings, fetch)),
    fetchToPost: withRetries(fetch, () => false),
  };
}

/** The SDK's own retries are off: after a 429 it pauses every call of the client, and after a 504 it posts again. */
export function clientOptions({ SLACK_API_URL }: Settings, fetch: Fetch): webApi.WebClientOptions {
  return {
    slackApiUrl: SLACK_API_URL,
    logger: SILENT,
    fetch,
    timeout: SINGLE_TRY_TIMEOUT_MS,
    retryConfig: { retries: 0 },
    rejectRateLimitedCalls: true,
    // Calls that wait out a 429 must not fill the SDK's queue.
    maxRequestConcurrency: Number.POSITIVE_INFINITY,
  };
}

/** Each call waits by itself. One that is not safe to repeat is sent again only if Slack surely did not carry it out. */
function withRetries(fetch: Fetch, isSafeToRepeat: (url: string) => boolean): Fetch {
  return async (url, init) => {
    const isSafe = isSafeToRepeat(String(url));
    for (let tries = 1; ; tries++) {
      let pauseMs = FIRST_PAUSE_MS * 2 ** (tries - 1);
      try {
        const response = await fetch(url, { ...init, signal: AbortSignal.timeout(TRY_TIMEOUT_MS) });
        const { status, headers } = response;
        const triesAgain = isUncertainStatus(status) ? isSafe : status === 429 || status === 503;
        if (!triesAgain || tries === MAX_TRIES) return response;
        await response.body?.cancel();
        if (status === 429) pauseMs = 1000 * Math.min(Number(headers.get('retry-after')) || 1, MAX_RETRY_AFTER_S);
      } catch (error) {
        if (!(isSafe || wasNeverSent(error)) || tries === MAX_TRIES) throw error;
      }
      await sleep(pauseMs);
    }
  };
}

import { webApi } from '@slack/bolt';
import { connectionProblemOf } from '../../core/proxy.js';

const TOKEN_ERRORS = [
  'invalid_auth',
  'not_authed',
  'account_inactive',
  'token_revoked',
  'token_expired',
  'not_allowed_token_type',
];
/** With these, Slack says that the call may have had its effect all the same. */
const UNCERTAIN_ERRORS = ['fatal_error', 'internal_error', 'request_timeout'];

/** An answer with `ok: false` that is thrown from inside `fetch`. Its message is Slack's error word. */
export class SlackRefusal extends Error {}

/** Slack's own word for what went wrong, such as `not_in_channel`. */
export function slackErrorOf(error: unknown): string | undefined {
  if (error instanceof webApi.WebAPIRequestError && error.original instanceof SlackRefusal)
    return error.original.message;
  return error instanceof webApi.WebAPIPlatformError ? error.data.error : undefined;
}

export function isTokenError(error: unknown): boolean {
  return TOKEN_ERRORS.includes(slackErrorOf(error) ?? '');
}

/** Whether a call that failed may have been carried out, as after a gateway's timeout. */
export function mayHaveSucceeded(error: unknown): boolean {
  if (error instanceof webApi.WebAPIHTTPError) return isUncertainStatus(error.statusCode);
  if (error instanceof webApi.WebAPIRequestError) return !wasNeverSent(error.original);
  return UNCERTAIN_ERRORS.includes(slackErrorOf(error) ?? '');
}

/** A 503 alone says that the server did not take the request. */
export function isUncertainStatus(status: number): boolean {
  return status >= 500 && status !== 503;
}

// ECONNREFUSED, or "the proxy answered 502"
const NO_CONNECTION = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH|the proxy answered)/;

/** For an error of `fetch`. */
export function wasNeverSent(error: unknown): boolean {
  return NO_CONNECTION.test(connectionProblemOf(error));
}

export function explainSlackError(error: unknown): string {
  const word = slackErrorOf(error);
  if (isTokenError(error)) return `Slack refuses SLACK_BOT_TOKEN (${word})`;
  if (word === 'not_in_channel' || word === 'channel_not_found')
    return 'I am not in this channel, so invite me or send me a direct message';
  if (word === 'missing_scope') return 'the app lacks a scope, which netdesk doctor names';
  if (word) return `Slack answered ${word}`;
  if (error instanceof webApi.WebAPIRateLimitedError) return 'Slack answered HTTP 429, too many requests';
  if (error instanceof webApi.WebAPIHTTPError) return `Slack answered HTTP ${error.statusCode}`;
  const cause = error instanceof webApi.WebAPIRequestError ? error.original : error;
  return `Slack could not be reached (${connectionProblemOf(cause)})`;
}

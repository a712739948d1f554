import { webApi } from '@slack/bolt';
import { WebSocket } from 'undici';
import { connectionProblemOf, ProxyRouter } from '../../core/proxy.js';
import type { Settings } from '../../core/settings.js';
import { listOf } from '../../core/words.js';
import { type Check, checkResult, connectionRemedy } from '../ops/check.js';
import { clientOptions, EXPIRING_TOKEN_ADVICE, isExpiringToken } from './client.js';
import { explainSlackError, slackErrorOf } from './errors.js';
import { BOT_SCOPES, OPTIONAL_SCOPES } from './manifest.js';

const SOCKET_TIMEOUT_MS = 10_000;

export async function checkSlack(settings: Settings): Promise<Check[]> {
  const router = new ProxyRouter(settings);
  const clientFor = (token: string | undefined): webApi.WebClient =>
    new webApi.WebClient(token, clientOptions(settings, router.fetch));
  const [bot, delivery] = await Promise.all([
    checkBotToken(clientFor(settings.SLACK_BOT_TOKEN), isExpiringToken(settings)),
    settings.SLACK_APP_TOKEN
      ? checkSocket(clientFor(settings.SLACK_APP_TOKEN), router)
      : checkResult('SLACK_SIGNING_SECRET', 'ok', 'set, but only a request from Slack can prove it'),
  ]).finally(() => router.close());
  return [...bot, delivery];
}

async function checkBotToken(client: webApi.WebClient, expires: boolean): Promise<Check[]> {
  const name = 'SLACK_BOT_TOKEN';
  try {
    const { user, team, team_id, response_metadata } = await client.auth.test();
    const finding = `${user} in ${team ?? team_id}`;
    return [
      expires
        ? checkResult(name, 'warning', `${finding}, but the token expires within 12 hours`, EXPIRING_TOKEN_ADVICE)
        : checkResult(name, 'ok', finding),
      checkScopes(response_metadata?.scopes),
    ];
  } catch (error) {
    return [refusal(name, error, 'Copy the Bot User OAuth Token from OAuth & Permissions.')];
  }
}

async function checkSocket(client: webApi.WebClient, router: ProxyRouter): Promise<Check> {
  const name = 'SLACK_APP_TOKEN';
  try {
    const { url = '' } = await client.apps.connections.open();
    const problem = await socketProblem(url, router);
    if (!problem) return checkResult(name, 'ok', 'opens Socket Mode');
    const remedy = `Allow WebSocket connections to ${new URL(url).host} in the firewall and the proxy.`;
    return checkResult(name, 'failed', `the token works, but the socket did not open (${problem})`, remedy);
  } catch (error) {
    return refusal(name, error, 'Make an app-level token with connections:write under Basic Information.');
  }
}

/** Closes the socket at Slack's greeting, because an open one takes its share of a running bot's events. */
function socketProblem(url: string, dispatcher: ProxyRouter): Promise<string | undefined> {
  const socket = new WebSocket(url, { dispatcher });
  let timer: NodeJS.Timeout;
  return new Promise<string | undefined>((resolve) => {
    timer = setTimeout(resolve, SOCKET_TIMEOUT_MS, 'no answer in time');
    socket.onmessage = ({ data }): void =>
      resolve(String(data).includes('"hello"') ? undefined : 'Slack sent no greeting');
    socket.onerror = ({ error }): void => resolve(connectionProblemOf(error));
    socket.onclose = (): void => resolve('it was closed at once');
  }).finally(() => {
    clearTimeout(timer);
    socket.close();
  });
}

function refusal(setting: string, error: unknown, remedy: string): Check {
  const word = slackErrorOf(error);
  if (word) return checkResult(setting, 'failed', `Slack answered ${word}`, remedy);
  const problem = explainSlackError(error);
  return checkResult(setting, 'failed', problem, connectionRemedy('Slack', problem));
}

function checkScopes(granted: readonly string[] | undefined): Check {
  const name = 'Slack scopes';
  const wanted = Object.keys(BOT_SCOPES);
  if (!granted)
    return checkResult(name, 'warning', 'Slack did not list them', `See that the app has ${listOf(wanted)}.`);
  const missing = wanted.filter((scope) => !granted.includes(scope));
  if (missing.length === 0) return checkResult(name, 'ok', `all ${wanted.length} granted`);
  const reasons = listOf(missing.map((scope) => `${scope} (for ${BOT_SCOPES[scope]})`));
  return checkResult(
    name,
    missing.every((scope) => OPTIONAL_SCOPES.includes(scope)) ? 'warning' : 'failed',
    `lacks ${listOf(missing)}`,
    `Add ${reasons} under OAuth & Permissions, and reinstall the app.`,
  );
}

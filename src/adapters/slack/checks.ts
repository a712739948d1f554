import { webApi } from '@slack/bolt';
import type { Settings } from '../../core/settings.js';
import { listOf } from '../../core/words.js';
import { type Check, checkResult } from '../ops/check.js';
import { clientOptions, explainSlackError, slackErrorOf } from './client.js';
import { BOT_SCOPES } from './manifest.js';

export async function checkSlack(settings: Settings): Promise<Check[]> {
  const client = (token: string | undefined): webApi.WebClient =>
    new webApi.WebClient(token, { ...clientOptions(settings, 0), timeout: 10_000 });
  const bot = client(settings.SLACK_BOT_TOKEN)
    .auth.test()
    .then(
      ({ user, team, team_id, response_metadata }) => [
        checkResult('SLACK_BOT_TOKEN', 'ok', `${user} in ${team ?? team_id}`),
        checkScopes(response_metadata?.scopes),
      ],
      (error) => [refusal('SLACK_BOT_TOKEN', error, 'Copy the Bot User OAuth Token from OAuth & Permissions.')],
    );
  // Asking for a socket's address does not open it, so no event is taken from a running bot.
  const delivery = settings.SLACK_APP_TOKEN
    ? client(settings.SLACK_APP_TOKEN)
        .apps.connections.open()
        .then(
          () => checkResult('SLACK_APP_TOKEN', 'ok', 'opens Socket Mode'),
          (error) =>
            refusal(
              'SLACK_APP_TOKEN',
              error,
              'Make an app-level token with connections:write under Basic Information.',
            ),
        )
    : checkResult('SLACK_SIGNING_SECRET', 'ok', 'set, but only a request from Slack can prove it');
  return [...(await bot), await delivery];
}

function refusal(setting: string, error: unknown, remedy: string): Check {
  const word = slackErrorOf(error);
  if (word) return checkResult(setting, 'failed', `Slack answered ${word}`, remedy);
  return checkResult(
    setting,
    'failed',
    explainSlackError(error),
    'Allow HTTPS to Slack from this machine, or correct SLACK_API_URL.',
  );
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
    'failed',
    `lacks ${listOf(missing)}`,
    `Add ${reasons} under OAuth & Permissions, and reinstall the app.`,
  );
}

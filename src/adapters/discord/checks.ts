import {
  type APIApplication,
  ApplicationFlags,
  DiscordAPIError,
  OAuth2Routes,
  PermissionsBitField,
  REST,
  Routes,
} from 'discord.js';
import type { Settings } from '../../core/settings.js';
import { plural } from '../../core/words.js';
import { type Check, checkResult } from '../ops/check.js';
import { explainDiscordError, HOW_TO_ENABLE_CONTENT, restOptions } from './rest.js';

const CONTENT_FLAGS = ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited;
const PERMISSIONS = PermissionsBitField.resolve([
  'ViewChannel',
  'SendMessages',
  'SendMessagesInThreads',
  'AttachFiles',
  'ReadMessageHistory',
]);

export async function checkDiscord(settings: Settings): Promise<Check[]> {
  const rest = new REST({ ...restOptions(settings), retries: 0, timeout: 10_000 }).setToken(
    settings.DISCORD_TOKEN ?? '',
  );
  try {
    const { id, name, flags } = (await rest.get(Routes.currentApplication())) as APIApplication;
    const invite = `${OAuth2Routes.authorizationURL}?client_id=${id}&scope=bot+applications.commands&permissions=${PERMISSIONS}`;
    return [
      checkResult('DISCORD_TOKEN', 'ok', name, `To add the bot to a server, open ${invite}`),
      flags & CONTENT_FLAGS
        ? checkResult('Discord intents', 'ok', 'message content is on')
        : checkResult('Discord intents', 'warning', 'message content is off', HOW_TO_ENABLE_CONTENT),
      checkTrust(settings),
    ];
  } catch (error) {
    const remedy =
      error instanceof DiscordAPIError && error.status === 401
        ? 'Reset the token in the Discord developer portal, under Bot, and copy the new one.'
        : 'Allow HTTPS to Discord from this machine, or correct DISCORD_API_URL.';
    return [checkResult('DISCORD_TOKEN', 'failed', explainDiscordError(error), remedy)];
  }
}

function checkTrust({ DISCORD_GUILD_IDS: guilds, DISCORD_USER_IDS: users }: Settings): Check {
  const name = 'Discord trust';
  if (guilds.length + users.length > 0)
    return checkResult(name, 'ok', `${plural(guilds.length, 'server')} and ${plural(users.length, 'user')}`);
  return checkResult(
    name,
    'warning',
    'nobody may use the network commands',
    'Set DISCORD_GUILD_IDS or DISCORD_USER_IDS.',
  );
}

import {
  type APIApplication,
  type APIGatewayBotInfo,
  ApplicationFlags,
  DiscordAPIError,
  GatewayOpcodes,
  OAuth2Routes,
  PermissionsBitField,
  REST,
  Routes,
} from 'discord.js';
import { connectionProblemOf, proxyRouterOf } from '../../core/proxy.js';
import type { Services } from '../../core/services.js';
import type { Settings } from '../../core/settings.js';
import { plural } from '../../core/words.js';
import { type Check, checkResult, connectionRemedy } from '../ops/check.js';
import { END_SESSION, GatewaySocket } from './gateway-socket.js';
import { explainDiscordError, HOW_TO_ENABLE_CONTENT, restOptions } from './rest.js';

const TIMEOUT_MS = 10_000;
const CONTENT_FLAGS = ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited;
const PERMISSIONS = PermissionsBitField.resolve([
  'ViewChannel',
  'SendMessages',
  'SendMessagesInThreads',
  'AttachFiles',
  'ReadMessageHistory',
]);

const INTERACTIONS_GO_ELSEWHERE = checkResult(
  'Discord interactions',
  'warning',
  'slash commands and buttons go to a URL, and never reach the bot',
  'Clear Interactions Endpoint URL in the Discord developer portal, under General Information.',
);

export async function checkDiscord(services: Services): Promise<Check[]> {
  const { settings } = services;
  const rest = new REST({ ...restOptions(services), retries: 0, timeout: TIMEOUT_MS });
  rest.setToken(settings.DISCORD_TOKEN ?? '');
  try {
    const app = (await rest.get(Routes.currentApplication())) as APIApplication;
    const { url } = (await rest.get(Routes.gatewayBot())) as APIGatewayBotInfo;
    const socketProblem = await tryGateway(url, services);
    const invite = `${OAuth2Routes.authorizationURL}?client_id=${app.id}&scope=bot+applications.commands&permissions=${PERMISSIONS}`;
    const finding = socketProblem ? app.name : `${app.name}; the socket opens`;
    return [
      checkResult('DISCORD_TOKEN', 'ok', finding, `To add the bot to a server, open ${invite}`),
      ...(socketProblem ? [socketFailure(url, socketProblem)] : []),
      app.flags & CONTENT_FLAGS
        ? checkResult('Discord intents', 'ok', 'message content is on')
        : checkResult('Discord intents', 'warning', 'message content is off', HOW_TO_ENABLE_CONTENT),
      ...(app.interactions_endpoint_url ? [INTERACTIONS_GO_ELSEWHERE] : []),
      checkTrust(settings),
    ];
  } catch (error) {
    return [checkResult('DISCORD_TOKEN', 'failed', explainDiscordError(error), remedyFor(error))];
  }
}

function remedyFor(error: unknown): string {
  if (error instanceof DiscordAPIError && error.status === 401)
    return 'Reset the token in the Discord developer portal, under Bot, and copy the new one.';
  return connectionRemedy('Discord', connectionProblemOf(error));
}

/** Gives the problem, if any. It waits for Discord's greeting but does not log in, so it takes no event from the bot. */
async function tryGateway(url: string, services: Services): Promise<string | undefined> {
  const socket: GatewaySocket = new GatewaySocket({
    url,
    dispatcher: services.use(proxyRouterOf),
    startMs: TIMEOUT_MS,
    sequence: () => null,
    onPayload: ({ op }) => op === GatewayOpcodes.Hello && socket.close('checked', END_SESSION),
  });
  const { problem } = await socket.ended;
  return socket.hasOpened ? undefined : problem;
}

function socketFailure(url: string, problem: string): Check {
  const remedy = `Allow WebSockets to ${new URL(url).host} in the firewall and the proxy.`;
  return checkResult('Discord socket', 'failed', problem, remedy);
}

function checkTrust({ DISCORD_GUILD_IDS: guilds, DISCORD_ROLE_IDS: roles, DISCORD_USER_IDS: users }: Settings): Check {
  const name = 'Discord trust';
  if (roles.length > 0 && guilds.length === 0)
    return checkResult(
      name,
      'warning',
      'DISCORD_ROLE_IDS has no effect',
      "Add the roles' server to DISCORD_GUILD_IDS.",
    );
  if (guilds.length + users.length === 0)
    return checkResult(
      name,
      'warning',
      'nobody may use the network commands',
      'Set DISCORD_GUILD_IDS or DISCORD_USER_IDS.',
    );
  const inRoles = roles.length > 0 ? `${plural(roles.length, 'role')} in ` : '';
  return checkResult(name, 'ok', `${inRoles}${plural(guilds.length, 'server')} and ${plural(users.length, 'user')}`);
}

import type { Command } from '../../core/bot/command.js';
import { usageOf } from '../../core/bot/parameters.js';
import type { JsonObject } from '../../core/json.js';
import type { Settings } from '../../core/settings.js';

const MAIN_COMMAND = '/net';
export const SHORTCUT_COMMANDS = ['dns', 'subnet', 'ping', 'extract'];
export const INSPECT_CALLBACK = 'inspect';
export const EVENTS_PATH = '/slack/events';

/** Each scope, with what does not work without it. */
export const BOT_SCOPES: Readonly<Record<string, string>> = {
  commands: 'slash commands and the message shortcut',
  'chat:write': 'replies',
  'app_mentions:read': 'mentions',
  'im:history': 'direct messages',
  'files:read': 'reading files',
  'files:write': 'attaching long answers',
  'channels:history': 'threads and watching in public channels',
  'groups:history': 'threads and watching in private channels',
  'mpim:history': 'group messages',
  'users:read': 'telling guests from members',
};

/** An app that was installed from an earlier manifest lacks these, and works without them. */
export const OPTIONAL_SCOPES = ['mpim:history', 'users:read'];

/** The app's manifest: for Socket Mode, or with `publicUrl` for HTTP. */
export function manifestOf(commands: readonly Command[], settings: Settings, publicUrl?: string): JsonObject {
  const url = publicUrl && publicUrl.replace(/\/+$/, '').replace(EVENTS_PATH, '') + EVENTS_PATH;
  const slash = (command: string, description: string, hint: string): JsonObject => ({
    command,
    description,
    usage_hint: hint,
    should_escape: true,
    url,
  });
  const shortcuts = commands.filter(({ name }) => SHORTCUT_COMMANDS.includes(name));
  // Only a bot that watches a channel needs to hear every message.
  const watches = settings.NETDESK_WATCH_CHANNELS.some((id) => !/^\d/.test(id));
  return {
    display_information: { name: 'netdesk', description: 'DNS, subnets, ping and the addresses in a log' },
    features: {
      app_home: { messages_tab_enabled: true, messages_tab_read_only_enabled: false },
      bot_user: { display_name: 'netdesk', always_online: true },
      slash_commands: [
        slash(MAIN_COMMAND, 'Run any netdesk command', 'help'),
        ...shortcuts.map((command) => slash(`/${command.name}`, command.summary, usageOf(command))),
      ],
      shortcuts: commands
        .filter(({ name }) => name === INSPECT_CALLBACK)
        .map(({ summary }) => ({
          type: 'message',
          name: 'Inspect',
          callback_id: INSPECT_CALLBACK,
          description: summary,
        })),
    },
    oauth_config: { scopes: { bot: Object.keys(BOT_SCOPES) } },
    settings: {
      socket_mode_enabled: !url,
      interactivity: { is_enabled: true, request_url: url },
      event_subscriptions: {
        request_url: url,
        bot_events: [
          'app_mention',
          'message.im',
          'message.mpim',
          ...(watches ? ['message.channels', 'message.groups'] : []),
        ],
      },
    },
  };
}

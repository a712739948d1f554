/** The one Discord server of the stand-in, and those who are in it. */

export const TOKEN = 'stand.in.token';
export const IDS = {
  app: '100000000000000001',
  user: '100000000000000002',
  guild: '100000000000000003',
  channel: '100000000000000004',
  dm: '100000000000000005',
  role: '100000000000000010',
  /** A thread of `channel`. */
  thread: '100000000000000011',
  /** A channel where the bot lacks Read Message History. */
  noHistory: '100000000000000012',
  /** A thread of `noHistory`. */
  otherThread: '100000000000000013',
};
export const BOT = { id: IDS.app, username: 'netdesk', discriminator: '0', bot: true };
export const USER = { id: IDS.user, username: 'user', discriminator: '0' };

const READ_HISTORY = 1 << 16;
/** View, send, embed, attach and read history. */
export const PERMISSIONS = String((1 << 10) | (1 << 11) | (1 << 14) | (1 << 15) | READ_HISTORY);
export const MEMBER = { roles: [], joined_at: '2024-01-01T00:00:00Z', flags: 0, permissions: PERMISSIONS };

const channel = (id: string, deny = 0) => ({
  id,
  type: 0,
  name: 'ops',
  guild_id: IDS.guild,
  permission_overwrites: [{ id: IDS.guild, type: 0, allow: '0', deny: String(deny) }],
});
const thread = (id: string, parent_id: string) => ({ id, type: 11, name: 'incident', guild_id: IDS.guild, parent_id });

export const GUILD = {
  id: IDS.guild,
  name: 'guild',
  unavailable: false,
  joined_at: MEMBER.joined_at,
  channels: [channel(IDS.channel), channel(IDS.noHistory, READ_HISTORY)],
  threads: [thread(IDS.thread, IDS.channel), thread(IDS.otherThread, IDS.noHistory)],
  roles: [
    { id: IDS.guild, name: '@everyone', permissions: PERMISSIONS },
    { id: IDS.role, name: 'noc', permissions: '0' },
  ],
  members: [{ ...MEMBER, user: BOT }],
};

export function channelWithId(id: string) {
  return [...GUILD.channels, ...GUILD.threads].find((one) => one.id === id) ?? { id, type: 1 };
}

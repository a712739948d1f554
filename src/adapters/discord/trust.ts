import type { BaseInteraction, Message } from 'discord.js';
import { type Caller, rightsOf, type Standing } from '../../core/policy/roles.js';
import type { Settings } from '../../core/settings.js';

type TrustSettings = Pick<Settings, 'DISCORD_GUILD_IDS' | 'DISCORD_ROLE_IDS' | 'DISCORD_USER_IDS'>;

/** A user's place in the server where they ask. */
export interface Membership {
  readonly guildId: string;
  readonly roleIds: readonly string[];
  /** False where the app answers only because the user has added it to their own account. */
  readonly serverHasApp: boolean;
}

/** The whole trust decision, from plain facts. A direct message has no membership. */
export function discordStanding(userId: string, membership: Membership | undefined, settings: TrustSettings): Standing {
  const { DISCORD_GUILD_IDS: guilds, DISCORD_ROLE_IDS: roles, DISCORD_USER_IDS: users } = settings;
  const untrusted = (otherWay = ''): Standing => ({
    role: 'untrusted',
    remedy: `The operator can ${otherWay}add ${userId} to DISCORD_USER_IDS.`,
  });
  if (users.includes(userId)) return { role: 'trusted' };
  if (!membership) return untrusted();
  if (!membership.serverHasApp) return untrusted('add the bot to this server, or ');
  if (!guilds.includes(membership.guildId)) return untrusted(`add ${membership.guildId} to DISCORD_GUILD_IDS, or `);
  if (roles.length > 0 && !roles.some((id) => membership.roleIds.includes(id)))
    return untrusted('give you a role that is in DISCORD_ROLE_IDS, or ');
  return { role: 'trusted' };
}

/** A click in a direct message comes from no server, so a server's trust does not hold there. */
export function isTrustedInDirectMessage(userId: string, settings: TrustSettings): boolean {
  return rightsOf(discordStanding(userId, undefined, settings)).usesNetwork;
}

export function callerOfMessage({ author, guildId, channelId, member }: Message, settings: TrustSettings): Caller {
  const membership = guildId ? { guildId, roleIds: roleIdsOf(member), serverHasApp: true } : undefined;
  return { platform: 'discord', userId: author.id, channelId, ...discordStanding(author.id, membership, settings) };
}

export function callerOfInteraction(interaction: BaseInteraction, settings: TrustSettings): Caller {
  const { user, guildId, channelId, member, authorizingIntegrationOwners: owners } = interaction;
  const membership = guildId
    ? { guildId, roleIds: roleIdsOf(member), serverHasApp: owners.guildId === guildId }
    : undefined;
  const standing = discordStanding(user.id, membership, settings);
  return { platform: 'discord', userId: user.id, channelId: channelId ?? undefined, ...standing };
}

/** Each event carries the member's roles as they are at that moment. */
function roleIdsOf(member: BaseInteraction['member']): string[] {
  if (!member) return [];
  return Array.isArray(member.roles) ? member.roles : [...member.roles.cache.keys()];
}

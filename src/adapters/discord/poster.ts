import {
  type APIChannel,
  type APIGuildMember,
  type APIMessage,
  DiscordAPIError,
  type REST,
  RESTJSONErrorCodes,
  Routes,
} from 'discord.js';
import { LRUCache } from 'lru-cache';
import type { LaterMessage, Poster, PostFailure, Recipient } from '../../core/bot/follow-up.js';
import type { Caller } from '../../core/policy/roles.js';
import type { Settings } from '../../core/settings.js';
import { laterChatMessage } from '../chat/later-message.js';
import { NO_PREVIEWS } from './channel-post.js';
import { DISCORD_STYLE, renderForDiscord } from './render.js';
import { explainDiscordError, hasCode } from './rest.js';
import { discordStanding, isTrustedInDirectMessage, type Membership } from './trust.js';

/** How long an answer about a member is used. Roles are taken away more often than members leave. */
const HOLDS_MS = { withRoles: 5000, withoutRoles: 60_000 };
const MAX_MEMBERS = 10_000;
/** Discord promises "a few minutes". After this, the channel is searched for an earlier post. */
const NONCE_HOLDS_MS = 60_000;
/** Allows for the difference between the bot's clock and Discord's. */
const CLOCK_MARGIN_MS = 10_000;

/** `gone` for someone who has left the server, and `unknown` if Discord did not answer. */
type MemberAnswer = Membership | 'gone' | 'unknown';

export class DiscordPoster implements Poster {
  private readonly members = new LRUCache<string, Promise<MemberAnswer>>({ max: MAX_MEMBERS });

  /** `rest` gives nothing until the bot has logged in. */
  constructor(
    private readonly settings: Settings,
    private readonly rest: () => REST | undefined,
  ) {}

  async callerOf({ userId, channelId, teamId: guildId }: Recipient, askedAt: number): Promise<Caller | undefined> {
    const rest = this.rest();
    if (!rest) return undefined;
    const needsMembership = guildId !== undefined && !this.settings.DISCORD_USER_IDS.includes(userId);
    const member = needsMembership ? await this.memberOf(rest, guildId, userId, askedAt) : 'gone';
    if (member === 'unknown') return undefined;
    const standing = discordStanding(userId, member === 'gone' ? undefined : member, this.settings);
    return { platform: 'discord', userId, channelId, ...standing };
  }

  async post(
    { userId, channelId, isPrivate }: Recipient,
    { reply, key, triedSince }: LaterMessage,
  ): Promise<PostFailure | undefined> {
    const rest = this.rest();
    if (!rest) return { problem: 'the bot has not logged in to Discord yet', isRefusal: false };
    const hasButtons = !isPrivate || isTrustedInDirectMessage(userId, this.settings);
    const message = laterChatMessage(hasButtons ? reply : { ...reply, buttons: [] }, DISCORD_STYLE, isPrivate);
    const { content, components } = renderForDiscord(message);
    const body = {
      content: `<@${userId}> ${content}`,
      components,
      flags: NO_PREVIEWS,
      allowed_mentions: { parse: [], users: [userId] },
      // Discord drops a second post with the same nonce.
      nonce: key,
      enforce_nonce: true,
    };
    try {
      const route = Routes.channelMessages(isPrivate ? await directChannelOf(rest, userId) : channelId);
      const isNonceStale = triedSince !== undefined && Date.now() - triedSince > NONCE_HOLDS_MS;
      if (!isNonceStale || !(await hasArrived(rest, route, body.content, triedSince))) await rest.post(route, { body });
      return undefined;
    } catch (error) {
      return { problem: explainDiscordError(error), isRefusal: error instanceof DiscordAPIError };
    }
  }

  private async memberOf(rest: REST, guildId: string, userId: string, askedAt: number): Promise<MemberAnswer> {
    const needsRoles = this.settings.DISCORD_ROLE_IDS.length > 0;
    const ttl = needsRoles ? HOLDS_MS.withRoles : HOLDS_MS.withoutRoles;
    const asWhenAsked: Membership = { guildId, roleIds: [], serverHasApp: true };
    // The request itself came from a member.
    if (!needsRoles && Date.now() - askedAt < ttl) return asWhenAsked;
    const key = `${guildId}:${userId}`;
    const answer = this.members.get(key) ?? fetchMember(rest, guildId, userId);
    if (!this.members.has(key)) this.members.set(key, answer, { ttl });
    const member = await answer;
    return member === 'unknown' && !needsRoles ? asWhenAsked : member;
  }
}

async function fetchMember(rest: REST, guildId: string, userId: string): Promise<MemberAnswer> {
  try {
    const { roles } = (await rest.get(Routes.guildMember(guildId, userId))) as APIGuildMember;
    // Everyone has the role @everyone, whose id is the server's.
    return { guildId, roleIds: [...roles, guildId], serverHasApp: true };
  } catch (error) {
    const { UnknownMember, UnknownUser, UnknownGuild, MissingAccess } = RESTJSONErrorCodes;
    return hasCode(error, UnknownMember, UnknownUser, UnknownGuild, MissingAccess) ? 'gone' : 'unknown';
  }
}

/** False where the bot cannot look: a message that comes twice is better than one that never comes. */
async function hasArrived(rest: REST, route: `/${string}`, content: string, since: number): Promise<boolean> {
  const query = new URLSearchParams({ limit: '100' });
  const latest = (await rest.get(route, { query }).catch(() => [])) as APIMessage[];
  return latest.some(
    (one) => one.author.bot && one.content === content && Date.parse(one.timestamp) >= since - CLOCK_MARGIN_MS,
  );
}

async function directChannelOf(rest: REST, userId: string): Promise<string> {
  return ((await rest.post(Routes.userChannels(), { body: { recipient_id: userId } })) as APIChannel).id;
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { webApi } from '@slack/bolt';
import { LRUCache } from 'lru-cache';
import { type Caller, rightsOf, type Standing } from '../../core/policy/roles.js';
import type { Services } from '../../core/services.js';
import type { Settings } from '../../core/settings.js';
import { slackApiOf } from './client.js';
import { explainSlackError, slackErrorOf } from './errors.js';

/** Who the bot is, as `auth.test` tells. */
export interface Identity {
  readonly userId: string;
  readonly botId: string;
  readonly teamId: string;
  readonly enterpriseId?: string;
}

/** What a sender is to the workspace that installed the app. */
export type SenderKind = 'member' | 'guest' | 'outsider' | 'deactivated' | 'workflow' | 'app' | 'unknown';

type Profile = NonNullable<webApi.UsersInfoResponse['user']>;

/** How long an answer of `users.info` is used before it is asked for again. */
const ANSWER_HOLDS_MS = 60_000;
const PAUSE_AFTER_FAILURE_MS = 5000;
/** How long the request of a user who is known already waits for a newer answer. */
const KNOWN_USER_WAIT_MS = 1000;
const MAX_USERS = 20_000;

const REASONS: Readonly<Record<Exclude<SenderKind, 'member'>, string>> = {
  guest: 'Guests are not trusted.',
  outsider: 'People from outside the workspace that installed me are not trusted.',
  deactivated: 'This account is deactivated.',
  workflow: 'Workflows and webhooks are not trusted.',
  app: 'Apps are not trusted.',
  unknown: 'Slack did not tell me who you are, so try again in a moment.',
};

/** The whole trust decision. */
export function standingOf(
  kind: SenderKind,
  userId: string,
  channelId: string,
  { SLACK_USER_IDS: users, SLACK_CHANNEL_IDS: channels }: Pick<Settings, 'SLACK_USER_IDS' | 'SLACK_CHANNEL_IDS'>,
): Standing {
  if (users.includes(userId) && kind !== 'deactivated') return { role: 'trusted' };
  if (kind !== 'member') {
    return { role: 'untrusted', remedy: `${REASONS[kind]} The operator can add ${userId} to SLACK_USER_IDS.` };
  }
  if (channels.length === 0 || channels.includes(channelId)) return { role: 'trusted' };
  const remedy = `The operator can add ${channelId} to SLACK_CHANNEL_IDS, or ${userId} to SLACK_USER_IDS.`;
  return { role: 'untrusted', remedy };
}

export function senderKindOf(profile: Profile, self: Identity): SenderKind {
  if (profile.deleted) return 'deactivated';
  if (profile.is_workflow_bot) return 'workflow';
  if (profile.is_bot) return 'app';
  if (profile.is_restricted || profile.is_ultra_restricted) return 'guest';
  const isColleague = self.enterpriseId !== undefined && profile.enterprise_user?.enterprise_id === self.enterpriseId;
  return isColleague || (!profile.is_stranger && isOwnTeam(profile.team_id, self)) ? 'member' : 'outsider';
}

function isOwnTeam(teamId: string | undefined, self: Identity): boolean {
  return teamId !== undefined && (teamId === self.teamId || teamId === self.enterpriseId);
}

interface KnownUser {
  kind: SenderKind;
  /** The user's workspace in the last event that named one. It decides only where `users:read` is missing. */
  teamId?: string;
  nextLookupAt: number;
  lookup?: Promise<void>;
}

/** Says who is trusted. Events do not tell a guest from a member, so it asks Slack. */
export class SlackTrust {
  private readonly users = new LRUCache<string, KnownUser>({ max: MAX_USERS });
  private lacksScope = false;
  /** While the scope is missing, one try in a while shows whether it was added. */
  private nextScopeTryAt = 0;

  constructor(
    private readonly services: Services,
    private readonly self: Identity,
  ) {}

  /** Needs no event. `teamId` is the user's workspace, where an event names it. */
  async callerOf(userId: string, channelId: string, teamId?: string): Promise<Caller> {
    return this.callerWith(await this.kindOf(userId, teamId), userId, channelId);
  }

  /** `undefined` in place of a refusal, where Slack only failed to say who the user is. */
  async knownCallerOf(userId: string, channelId: string, teamId?: string): Promise<Caller | undefined> {
    const kind = await this.kindOf(userId, teamId);
    const caller = this.callerWith(kind, userId, channelId);
    return kind === 'unknown' && !rightsOf(caller).usesNetwork ? undefined : caller;
  }

  /** Whether Slack says that this is a person or a workflow, and not another app. */
  async isPersonOrWorkflow(userId: string): Promise<boolean> {
    const { kind } = await this.current(userId);
    return kind !== 'app' && kind !== 'unknown';
  }

  noteMissingScope(): void {
    this.nextScopeTryAt = Date.now() + ANSWER_HOLDS_MS;
    if (this.lacksScope) return;
    this.lacksScope = true;
    this.services.events.emit(
      'warning',
      'The Slack app lacks the scope users:read, so guests are trusted like members. Add the scope and reinstall the app.',
    );
  }

  private callerWith(kind: SenderKind, userId: string, channelId: string): Caller {
    return { platform: 'slack', userId, channelId, ...standingOf(kind, userId, channelId, this.services.settings) };
  }

  private async kindOf(userId: string, teamId: string | undefined): Promise<SenderKind> {
    // A workflow or a webhook has only a bot id.
    if (userId.startsWith('B')) return 'workflow';
    const user = await this.current(userId);
    user.teamId = teamId ?? user.teamId;
    if (!this.lacksScope || user.kind !== 'unknown') return user.kind;
    return isOwnTeam(user.teamId, this.self) ? 'member' : 'outsider';
  }

  private async current(userId: string): Promise<KnownUser> {
    const user = this.users.get(userId) ?? { kind: 'unknown', nextLookupAt: 0 };
    this.users.set(userId, user);
    if (Date.now() < Math.max(user.nextLookupAt, this.nextScopeTryAt)) return user;
    user.lookup ??= this.lookUp(userId, user);
    await (user.kind === 'unknown' ? user.lookup : Promise.race([user.lookup, sleep(KNOWN_USER_WAIT_MS)]));
    return user;
  }

  /** After a failure, what was last known of the user stays. */
  private async lookUp(userId: string, user: KnownUser): Promise<void> {
    try {
      const { user: profile = {} } = await this.services.use(slackApiOf).singleTry.users.info({ user: userId });
      user.kind = senderKindOf(profile, this.self);
      user.nextLookupAt = Date.now() + ANSWER_HOLDS_MS;
      this.lacksScope = false;
    } catch (error) {
      if (slackErrorOf(error) === 'missing_scope') return this.noteMissingScope();
      user.nextLookupAt = Date.now() + PAUSE_AFTER_FAILURE_MS;
      this.services.events.emit('warning', `Slack did not say who ${userId} is: ${explainSlackError(error)}.`);
    } finally {
      user.lookup = undefined;
    }
  }
}

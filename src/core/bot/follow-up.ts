import type { Caller } from '../policy/roles.js';
import type { Reply } from './reply.js';

/** Who asked in chat and where, as plain data. It is all that a later message needs, also after a restart. */
export interface Recipient {
  readonly platform: 'slack' | 'discord';
  readonly userId: string;
  readonly channelId: string;
  /** Slack's thread. A thread of Discord's is a channel. */
  readonly threadId?: string;
  /** The user's Slack workspace, or the Discord server. */
  readonly teamId?: string;
  /** Later messages go to the user directly. */
  readonly isPrivate: boolean;
}

/** What a chat request offers to a command that will post again later. */
export interface FollowUp {
  readonly recipient: Recipient;
  /**
   * Sends the reply now, in a way that shows that later messages can arrive too. Throws the reason if they cannot.
   * The command then returns the same reply, which is not sent a second time.
   */
  open(reply: Reply): Promise<void>;
}

export interface LaterMessage {
  readonly reply: Reply;
  /** The same at every try to post this message. At most 25 characters, which is Discord's limit. */
  readonly key: string;
  /** Set if an earlier try, at this time or later, may have posted it. */
  readonly triedSince?: number;
}

export interface PostFailure {
  readonly problem: string;
  /** The platform answered, and forbids the post. */
  readonly isRefusal: boolean;
}

/** What a chat platform can do without an event. */
export interface Poster {
  /** The standing of someone who was trusted at `askedAt`. `undefined` while the platform cannot tell. */
  callerOf(recipient: Recipient, askedAt: number): Promise<Caller | undefined>;
  /** Mentions the recipient and nobody else. */
  post(recipient: Recipient, message: LaterMessage): Promise<PostFailure | undefined>;
}

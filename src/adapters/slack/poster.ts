import type { LaterMessage, Poster, PostFailure, Recipient } from '../../core/bot/follow-up.js';
import type { Caller } from '../../core/policy/roles.js';
import type { Services } from '../../core/services.js';
import { laterChatMessage } from '../chat/later-message.js';
import { ChannelMessage } from './channel-message.js';
import { slackApiOf } from './client.js';
import { explainSlackError, mayHaveSucceeded, slackErrorOf } from './errors.js';
import { renderForSlack, SLACK_STYLE } from './render.js';
import type { SlackTrust } from './trust.js';

export class SlackPoster implements Poster {
  /** `trust` gives nothing until Slack has said who the bot is. */
  constructor(
    private readonly services: Services,
    private readonly trust: () => SlackTrust | undefined,
  ) {}

  async callerOf({ userId, channelId, teamId }: Recipient): Promise<Caller | undefined> {
    return this.trust()?.knownCallerOf(userId, channelId, teamId);
  }

  async post(recipient: Recipient, { reply, key, triedSince }: LaterMessage): Promise<PostFailure | undefined> {
    const { userId, channelId, threadId, isPrivate } = recipient;
    const { client } = this.services.use(slackApiOf);
    const message = renderForSlack(laterChatMessage(reply, SLACK_STYLE, isPrivate), {
      mention: userId,
      blockId: `later:${key}`,
    });
    const target = isPrivate ? new ChannelMessage(client, userId) : new ChannelMessage(client, channelId, threadId);
    try {
      // Where the bot cannot look, a message that comes twice is better than one that never comes.
      if (triedSince !== undefined && (await target.hasArrived(message, triedSince).catch(() => false)))
        return undefined;
      await target.show(message);
      return undefined;
    } catch (error) {
      const isRefusal = slackErrorOf(error) !== undefined && !mayHaveSucceeded(error);
      return { problem: explainSlackError(error), isRefusal };
    }
  }
}

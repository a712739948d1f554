import { MEGABYTE } from '../../core/words.js';
import type { Attachment } from '../chat/attachment.js';
import { DIRECT_MESSAGE_NOTICE } from '../chat/later-message.js';
import type { ChatMessage, Conversation } from '../chat/responder.js';
import { ChannelMessage } from './channel-message.js';
import type { SlackApi } from './client.js';
import { explainSlackError, isUncertainStatus, mayHaveSucceeded, wasNeverSent } from './errors.js';
import { type RenderOptions, renderForSlack, SLACK_STYLE, type SlackMessage } from './render.js';

export interface ReplyTarget extends RenderOptions {
  readonly channel: string;
  readonly threadTs?: string;
  /** Who sees a private answer. */
  readonly userId: string;
  /** The user's workspace, where the event names it. */
  readonly teamId?: string;
  readonly isPrivate?: boolean;
  /** Posts where the bot is no member. It works five times. */
  readonly responseUrl?: string;
  /** The message whose Refresh button was clicked. The answer takes its place. */
  readonly refreshedTs?: string;
  readonly canRereadInput?: () => Promise<boolean>;
}

type ResponseResult = 'sent' | 'refused' | 'uncertain';

const FILE_IS_IN_DIRECT_MESSAGE = { kind: 'note', text: 'I sent you the file in a direct message.' } as const;

/**
 * A response URL works in any channel, but cannot be relied on to edit what it posted. So it carries only answers that
 * are final, and whatever may need an edit goes through the Web API.
 */
export class SlackConversation implements Conversation {
  readonly style = SLACK_STYLE;
  readonly maxAttachmentBytes = 50 * MEGABYTE;
  readonly explain = explainSlackError;
  readonly isPrivate: boolean;
  readonly canRereadInput: Conversation['canRereadInput'];
  readonly place: Conversation['place'];
  private readonly inChannel: ChannelMessage;
  private readonly direct: ChannelMessage;
  private hasShownPrivateProgress = false;
  private mustUseWebApi = false;
  /** The failure of a post that may have arrived all the same. Another post could show the answer twice. */
  private uncertainFailure: unknown;

  constructor(
    private readonly api: SlackApi,
    private readonly target: ReplyTarget,
  ) {
    this.isPrivate = target.isPrivate ?? false;
    this.canRereadInput = target.canRereadInput;
    this.place = { threadId: target.threadTs, teamId: target.teamId };
    this.inChannel = new ChannelMessage(api.client, target.channel, target.threadTs);
    this.direct = new ChannelMessage(api.client, target.userId);
  }

  async expectLaterMessages(): Promise<undefined> {
    if (this.isPrivate) await this.direct.show(renderForSlack(DIRECT_MESSAGE_NOTICE));
    else this.mustUseWebApi = true;
  }

  async show(message: ChatMessage): Promise<void> {
    if (message.isProgress) return this.showProgress(message);
    const hasResponseUrl = this.target.responseUrl !== undefined && !this.inChannel.ts;
    if (this.isPrivate || (message.isError && hasResponseUrl)) return this.showPrivately(message);
    const canRespond = hasResponseUrl && !this.mustUseWebApi;
    const rendered = renderForSlack(message, this.target);
    // With a response URL the file goes first, because the answer could not be corrected if the file never came.
    if (canRespond) await this.upload(message.attachment, this.target);
    await (canRespond ? this.respondPublicly(rendered) : this.post(rendered));
    if (!canRespond) await this.upload(message.attachment, this.target);
  }

  private async showProgress(message: ChatMessage): Promise<void> {
    // The old answer must stay until the new one is there, because the new one may be a refusal.
    if (this.target.refreshedTs !== undefined || this.hasShownPrivateProgress) return;
    if (!this.isPrivate) {
      try {
        return await this.inChannel.show(renderForSlack(message, this.target));
      } catch (error) {
        if (!this.target.responseUrl) throw error;
      }
    }
    // A message that only one person sees cannot be edited, so it is shown once.
    this.hasShownPrivateProgress = true;
    await this.showEphemeral(renderForSlack(message), false);
  }

  private async respondPublicly(message: SlackMessage): Promise<void> {
    const { refreshedTs } = this.target;
    const result = await this.respond(message, 'in_channel', refreshedTs !== undefined);
    if (result === 'sent') return;
    if (refreshedTs) this.inChannel.ts = refreshedTs;
    else if (result === 'uncertain' && (await this.inChannel.hasArrived(message))) return;
    await this.post(message);
  }

  private async post(message: SlackMessage): Promise<void> {
    if (this.uncertainFailure) throw this.uncertainFailure;
    await this.inChannel.show(message).catch((error) => {
      if (!this.inChannel.ts && mayHaveSucceeded(error)) this.uncertainFailure = error;
      throw error;
    });
  }

  /** No failure makes it public: the last resort is a direct message. */
  private async showPrivately(message: ChatMessage): Promise<void> {
    const { attachment, blocks, isError } = message;
    if (attachment) {
      // A file cannot be shown to one person in a channel. The post also tells the id of the direct conversation.
      await this.direct.show(renderForSlack({ ...message, blocks: [], buttons: [] }));
      await this.upload(attachment, this.direct);
    }
    const noted = attachment ? { ...message, blocks: [...blocks, FILE_IS_IN_DIRECT_MESSAGE] } : message;
    // One person's refusal must not replace the answer that others are reading.
    const replaces = this.target.refreshedTs !== undefined && !isError;
    await this.showEphemeral(renderForSlack(noted, { input: this.target.input }), replaces).catch(() =>
      this.direct.show(renderForSlack(message)),
    );
  }

  private async showEphemeral(message: SlackMessage, replaces: boolean): Promise<void> {
    if ((await this.respond(message, 'ephemeral', replaces)) === 'sent') return;
    const { channel, threadTs, userId } = this.target;
    const { text, blocks } = message;
    await this.api.client.chat.postEphemeral({ channel, thread_ts: threadTs, user: userId, text, blocks });
  }

  private async upload(attachment: Attachment | undefined, to: { channel: string; threadTs?: string }): Promise<void> {
    if (!attachment) return;
    const file = { filename: attachment.name, file: attachment.data, channel_id: to.channel };
    await this.api.client.filesUploadV2(to.threadTs ? { ...file, thread_ts: to.threadTs } : file);
  }

  /** Bolt's own `respond` hides `Retry-After` and never tries again. */
  private async respond(
    message: SlackMessage,
    type: 'in_channel' | 'ephemeral',
    replaces: boolean,
  ): Promise<ResponseResult> {
    const { responseUrl, threadTs } = this.target;
    if (!responseUrl) return 'refused';
    const thread_ts = replaces ? undefined : threadTs;
    const body = JSON.stringify({ ...message, response_type: type, replace_original: replaces, thread_ts });
    try {
      const headers = { 'content-type': 'application/json' };
      const response = await this.api.fetchToPost(responseUrl, { method: 'POST', headers, body });
      await response.arrayBuffer();
      if (response.ok) return 'sent';
      return isUncertainStatus(response.status) ? 'uncertain' : 'refused';
    } catch (error) {
      return wasNeverSent(error) ? 'refused' : 'uncertain';
    }
  }
}

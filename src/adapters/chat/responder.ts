import type { Dispatcher } from '../../core/bot/dispatcher.js';
import type { FollowUp, Recipient } from '../../core/bot/follow-up.js';
import { type Button, isError, type Reply } from '../../core/bot/reply.js';
import type { Request } from '../../core/bot/request.js';
import { NetdeskError } from '../../core/errors.js';
import type { Services } from '../../core/services.js';
import { shorten } from '../../core/words.js';
import { type Attachment, attachmentFor } from './attachment.js';
import { CLOSING_NOTE_LENGTH, type FittedMessage, fitToMessage, type MessageStyle } from './fit-message.js';
import { privateButton } from './privacy.js';
import { ProgressPacer } from './progress-pacer.js';

export interface ChatMessage extends Pick<FittedMessage, 'title' | 'blocks'> {
  readonly buttons: readonly Button[];
  /** An error concerns only the person who asked. */
  readonly isError: boolean;
  readonly isProgress?: boolean;
  readonly attachment?: Attachment;
}

/** The one message that answers a request, wherever it goes. */
export interface Conversation {
  readonly style: MessageStyle;
  readonly maxAttachmentBytes: number;
  /** Only the asker sees the progress, the answer and its file. */
  readonly isPrivate?: boolean;
  /** Where later messages would go, besides the caller's channel. */
  readonly place: Pick<Recipient, 'threadId' | 'teamId'>;
  /**
   * Called before an answer that later messages will follow. Where the answer could arrive although those cannot, it
   * tries their way, or makes the answer take it. Gives the reason if they cannot arrive.
   */
  expectLaterMessages?(): Promise<string | undefined>;
  /** Whether a click on the answer could read the request's text again. */
  canRereadInput?(): Promise<boolean>;
  /** Replaces what it posted before. If there is no such message, or it was deleted, it posts a new one. */
  show(message: ChatMessage): Promise<void>;
  /** Why `show` failed, and how to correct it. Nothing from the message is in it. */
  explain(error: unknown): string;
}

const TOO_LONG_ADVICE = 'Narrow it with --where or --fields, or run netdesk in a terminal.';

/** What both chat platforms do with a request: dispatch it, show progress, and deliver the reply. */
export class ChatResponder {
  private readonly pending = new Set<Promise<void>>();

  constructor(
    readonly dispatcher: Dispatcher,
    readonly services: Services,
  ) {}

  /** Returns at once, so that the platform's listener is free. */
  take(request: Request, conversation: Conversation): void {
    this.track(this.serve(request, conversation));
  }

  /** For work that leads to a request, such as asking who the caller is. A shutdown waits for it too. */
  track(work: Promise<void>): void {
    const tracked = work
      .catch((error) => void this.services.events.emit('fault', { during: 'a reply', error }))
      .finally(() => this.pending.delete(tracked));
    this.pending.add(tracked);
  }

  /** Resolves when every request that was taken has been answered. */
  async idle(): Promise<void> {
    while (this.pending.size > 0) await Promise.all(this.pending);
  }

  private async serve(request: Request, conversation: Conversation): Promise<void> {
    const showProgress = (line: string): Promise<void> => {
      const title = conversation.style.escapeText(line);
      return conversation.show({ title, blocks: [], buttons: [], isError: false, isProgress: true });
    };
    // Nobody asked for an overheard paste to be read, and it may yet get no reply.
    const pacer = request.mode === 'overheard' ? undefined : new ProgressPacer(showProgress);
    const deliver = async (reply: Reply): Promise<string | undefined> => {
      await pacer?.stop();
      return this.deliver(reply, conversation, request.caller.platform);
    };
    let isAnswered = false;
    const open: FollowUp['open'] = async (reply) => {
      await pacer?.stop();
      const obstacle = await conversation.expectLaterMessages?.().catch((error) => conversation.explain(error));
      const problem = obstacle ?? (await deliver(reply));
      if (problem) throw new NetdeskError('refused', `I could not post later messages: ${problem}.`);
      isAnswered = true;
    };
    const recipient = recipientOf(request, conversation);
    await this.dispatcher.handle({
      ...request,
      followUp: recipient && { recipient, open },
      onProgress: (progress) => pacer?.report(progress),
      deliver: async (reply) => isAnswered || (await deliver(reply)) === undefined,
    });
  }

  /** Gives the reason if no message arrived. */
  private async deliver(reply: Reply, conversation: Conversation, platform: string): Promise<string | undefined> {
    const { style } = conversation;
    const fitted = fitToMessage(reply, style);
    const { missing } = fitted;
    const buttons = await buttonsFor(reply, conversation);
    /** Gives the reason if the message did not get through. */
    const show = async (closingNote: string | undefined, attachment?: Attachment): Promise<string | undefined> => {
      const closing = closingNote
        ? [{ kind: 'note' as const, text: shorten(style.escapeText(closingNote), CLOSING_NOTE_LENGTH - 4) }]
        : [];
      const blocks = [...fitted.blocks, ...closing];
      try {
        await conversation.show({
          title: fitted.title,
          blocks,
          buttons,
          isError: isError(reply),
          attachment,
        });
        return undefined;
      } catch (error) {
        const problem = conversation.explain(error);
        this.services.events.emit(
          'warning',
          `A ${attachment ? 'file' : 'reply'} could not be sent to ${platform}: ${problem}.`,
        );
        return problem;
      }
    };

    let problem: string | undefined;
    if (missing || reply.document?.name.endsWith('.csv')) {
      const attachment = await attachmentFor(reply, fitted, conversation.maxAttachmentBytes);
      problem = attachment
        ? await show(missing && `Not shown: ${missing}. All of it is in ${attachment.name}.`, attachment)
        : 'it is too large';
      if (!problem) return undefined;
    }
    const closingNote =
      missing && `Not shown: ${missing}. The file could not be attached: ${problem}. ${TOO_LONG_ADVICE}`;
    return show(closingNote);
  }
}

function recipientOf({ caller }: Request, { place, isPrivate = false }: Conversation): Recipient | undefined {
  const { platform, userId, channelId } = caller;
  if (channelId === undefined || (platform !== 'slack' && platform !== 'discord')) return undefined;
  return { platform, userId, channelId, isPrivate, ...place };
}

/** The buttons that would work here. */
async function buttonsFor({ buttons = [] }: Reply, conversation: Conversation): Promise<Button[]> {
  const canReread = buttons.some(({ readsInput }) => readsInput) && (await conversation.canRereadInput?.());
  const usable = buttons.filter(({ readsInput }) => !readsInput || canReread);
  return conversation.isPrivate ? usable.map(privateButton) : usable;
}

import type { Dispatcher } from '../../core/bot/dispatcher.js';
import { type Button, isError, type Reply } from '../../core/bot/reply.js';
import type { Request } from '../../core/bot/request.js';
import type { Progress } from '../../core/progress.js';
import type { Services } from '../../core/services.js';
import { shorten } from '../../core/words.js';
import { progressLine } from '../layout/progress.js';
import { type Attachment, attachmentFor } from './attachment.js';
import { CLOSING_NOTE_LENGTH, type FittedMessage, fitToMessage, type MessageStyle } from './fit-message.js';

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
  /** Posts the message, or replaces what it posted before. */
  show(message: ChatMessage): Promise<void>;
  /** Why `show` failed, and how to mend it. Nothing from the message is in it. */
  explain(error: unknown): string;
}

/** Quick work shows no progress, and edits stay well inside both platforms' rate limits. */
const PROGRESS_PAUSES_MS = { first: 1500, later: 3000 };
const WAY_OUT = 'Narrow it with --where or --fields, or run netdesk in a terminal.';

/** What both chat platforms do with a request: dispatch it, show progress, and deliver the reply come what may. */
export class ChatResponder {
  private readonly inHand = new Set<Promise<void>>();

  constructor(
    readonly dispatcher: Dispatcher,
    readonly services: Services,
  ) {}

  /** Returns at once, so that the platform's listener is free. */
  take(request: Request, conversation: Conversation): void {
    const work = this.serve(request, conversation)
      .catch((error) => void this.services.events.emit('fault', { during: 'a reply', error }))
      .finally(() => this.inHand.delete(work));
    this.inHand.add(work);
  }

  /** Resolves when every request that was taken has been answered. */
  async idle(): Promise<void> {
    while (this.inHand.size > 0) await Promise.all(this.inHand);
  }

  private async serve(request: Request, conversation: Conversation): Promise<void> {
    // Nobody asked for an overheard paste to be read, and it may yet get no reply.
    const pacer = request.mode === 'overheard' ? undefined : new ProgressPacer(conversation);
    const reply = await this.dispatcher.handle({ ...request, onProgress: (progress) => pacer?.report(progress) });
    await pacer?.stop();
    if (reply) await this.deliver(reply, conversation, request.caller.platform);
  }

  private async deliver(reply: Reply, conversation: Conversation, platform: string): Promise<void> {
    const { style } = conversation;
    const fitted = fitToMessage(reply, style);
    const { missing } = fitted;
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
          buttons: reply.buttons ?? [],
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
      if (!problem) return;
    }
    await show(missing && `Not shown: ${missing}. The file could not be attached: ${problem}. ${WAY_OUT}`);
  }
}

/** Shows the latest progress now and then. */
class ProgressPacer {
  private latest: Progress | undefined;
  private timer: NodeJS.Timeout | undefined;
  private sending: Promise<void> | undefined;
  private isStopped = false;

  constructor(private readonly conversation: Conversation) {}

  report(progress: Progress): void {
    this.latest = progress;
    if (this.timer || this.isStopped) return;
    const delayMs = this.sending ? PROGRESS_PAUSES_MS.later : PROGRESS_PAUSES_MS.first;
    this.timer = setTimeout(() => {
      this.sending = this.send(this.latest ?? progress);
    }, delayMs);
  }

  /** Waits for an edit that is under way, which would otherwise overwrite the answer. */
  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.sending;
  }

  private async send(progress: Progress): Promise<void> {
    const title = this.conversation.style.escapeText(shorten(progressLine(progress), 200));
    try {
      await this.conversation.show({ title, blocks: [], buttons: [], isError: false, isProgress: true });
      this.timer = undefined;
    } catch {
      // Progress is a courtesy. If the reply meets the same failure, that is reported.
      this.isStopped = true;
    }
  }
}

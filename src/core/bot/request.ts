import type { Caller } from '../policy/roles.js';
import type { Progress } from '../progress.js';
import type { Source } from '../work/source.js';
import type { FollowUp } from './follow-up.js';
import type { Reply } from './reply.js';

export interface Request {
  /** The platform's id for the event. Of all the processes that see one id, one answers. */
  readonly id?: string;
  readonly caller: Caller;
  /** The text as it was typed, or the words that a shell or a form has already split. */
  readonly line: string | readonly string[];
  /** `addressed`: text with no command is inspected. `overheard`: it is inspected only if it is a log. */
  readonly mode?: 'addressed' | 'overheard';
  /** Text that is never read as a command or an option: attachments, a form's text field. */
  readonly sources?: readonly Source[];
  /** Where to read when the request carries no text: the message replied to, standard input. */
  readonly fallback?: () => Promise<readonly Source[]>;
  /** Opens a `--file`. Only a terminal can. */
  readonly openFile?: (path: string) => Source;
  readonly signal?: AbortSignal;
  /** Called once the request is this process's to answer, before any work. False gives it up after all. */
  readonly onAccepted?: () => Promise<boolean>;
  readonly onProgress?: (progress: Progress) => void;
  /** Sends the reply before the request is audited. False if it did not arrive. */
  readonly deliver?: (reply: Reply) => Promise<boolean>;
  /** Takes output as it is made. Only a terminal can. */
  readonly stream?: (chunk: Uint8Array) => Promise<void>;
  /** Prints a line of plain text while the command runs. Only a terminal can. */
  readonly printLine?: (text: string, to: 'stdout' | 'stderr') => Promise<void>;
  /** Only chat has it. */
  readonly followUp?: FollowUp;
}

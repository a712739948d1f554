/** A slash command carries no line breaks and no files, so a text command with no text opens a dialog for them. */
import type { types, ViewOutput } from '@slack/bolt';
import * as z from 'zod';
import { checkArguments, parseArguments } from '../../core/bot/arguments.js';
import type { CommandCall } from '../../core/bot/route.js';
import { shorten } from '../../core/words.js';
import { fileSchema, type SlackFile } from './message.js';
import { plainText } from './render.js';

export const PASTE_DIALOG_CALLBACK = 'paste';
export const EMPTY_DIALOG_ERRORS = { text: 'Paste some text, or add a file.' };

const MAX_TITLE = 24;
const MAX_METADATA = 3000;

const slashCommandSchema = z.object({
  version: z.literal(1),
  line: z.string(),
  channel: z.string(),
  responseUrl: z.string(),
  isPrivate: z.boolean(),
});

/** The dialog carries its command, so that any replica can take the submission. */
export type PendingSlashCommand = Omit<z.infer<typeof slashCommandSchema>, 'version'>;

/** Whether a line is complete but for its text. A wrong line gets its error at once, and not after the paste. */
export function lacksOnlyText({ command, words }: CommandCall): boolean {
  if (command.reads !== 'text') return false;
  try {
    const { text, values, files, wantsHelp } = parseArguments(command, words);
    checkArguments(command, values);
    return text.trim() === '' && files.length === 0 && !wantsHelp;
  } catch {
    return false;
  }
}

/** `undefined` if the command line is too long to be carried. */
export function pasteView(commandName: string, pending: PendingSlashCommand): types.ModalView | undefined {
  const metadata = JSON.stringify({ version: 1, ...pending });
  if (metadata.length > MAX_METADATA) return undefined;
  const audience = pending.isPrivate ? 'Only you will see the answer.' : 'Everyone in the channel will see the answer.';
  return {
    type: 'modal',
    callback_id: PASTE_DIALOG_CALLBACK,
    private_metadata: metadata,
    title: plainText(shorten(`netdesk ${commandName}`, MAX_TITLE)),
    submit: plainText('Run'),
    blocks: [
      {
        type: 'input',
        block_id: 'text',
        optional: true,
        label: plainText('Text'),
        hint: plainText('Up to 3,000 characters. Add longer text as a file.'),
        element: { type: 'plain_text_input', action_id: 'text', multiline: true, focus_on_load: true },
      },
      {
        type: 'input',
        block_id: 'files',
        optional: true,
        label: plainText('Files'),
        element: { type: 'file_input', action_id: 'files' },
      },
      { type: 'context', elements: [plainText(audience)] },
    ],
  };
}

export function readPasteView(view: ViewOutput): { pending: PendingSlashCommand; text: string; files: SlackFile[] } {
  const { text, files } = view.state.values;
  return {
    pending: slashCommandSchema.parse(JSON.parse(view.private_metadata)),
    text: text?.text?.value ?? '',
    files: z.array(fileSchema).parse(files?.files?.files ?? []),
  };
}

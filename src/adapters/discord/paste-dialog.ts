import {
  type APILabelComponent,
  type APIModalInteractionResponseCallbackData,
  type Attachment,
  ComponentType,
  type ModalSubmitInteraction,
  TextInputStyle,
} from 'discord.js';
import * as z from 'zod';
import { shorten } from '../../core/words.js';

const MAX_ID = 100;
const MAX_TITLE = 45;
const MAX_TEXT = 4000;
const MAX_FILES = 10;
const ID_PREFIX = 'v1:paste:';
const FIELD = { text: 'text', files: 'files', command: 'command' };

export interface PastedInput {
  /** `undefined` if the user has changed the field that holds it. */
  readonly argv: string[] | undefined;
  readonly text: string;
  readonly files: Attachment[];
}

/**
 * A dialog for text with line breaks, and for files. It carries its own command line, so that any replica can answer
 * it: in its id, or in a field where the id is too short. `undefined` if the line is too long for that too.
 */
export function pasteDialog(
  title: string,
  argv: readonly string[],
): APIModalInteractionResponseCallbackData | undefined {
  const line = JSON.stringify(argv);
  if (line.length > MAX_TEXT) return undefined;
  const fitsId = ID_PREFIX.length + line.length <= MAX_ID;
  const text = labelled('Text', 'Paste up to 4,000 characters. For more, add a file.', {
    type: ComponentType.TextInput,
    custom_id: FIELD.text,
    style: TextInputStyle.Paragraph,
    max_length: MAX_TEXT,
    required: false,
  });
  const files = labelled('Files', 'They are read after the text.', {
    type: ComponentType.FileUpload,
    custom_id: FIELD.files,
    min_values: 0,
    max_values: MAX_FILES,
    required: false,
  });
  const command = labelled('Your command', 'Leave this as it is.', {
    type: ComponentType.TextInput,
    custom_id: FIELD.command,
    style: TextInputStyle.Short,
    value: line,
  });
  return {
    title: shorten(title, MAX_TITLE),
    custom_id: fitsId ? ID_PREFIX + line : ID_PREFIX,
    components: fitsId ? [text, files] : [text, files, command],
  };
}

function labelled(label: string, description: string, component: APILabelComponent['component']): APILabelComponent {
  return { type: ComponentType.Label, label, description, component };
}

export function readPasteDialog({ customId, fields: { fields } }: ModalSubmitInteraction): PastedInput {
  const textOf = (id: string): string => {
    const field = fields.get(id);
    return field?.type === ComponentType.TextInput ? field.value : '';
  };
  const uploads = fields.get(FIELD.files);
  return {
    argv: parseArgv(customId.slice(ID_PREFIX.length) || textOf(FIELD.command)),
    text: textOf(FIELD.text),
    files: uploads?.type === ComponentType.FileUpload ? [...(uploads.attachments?.values() ?? [])] : [],
  };
}

function parseArgv(json: string): string[] | undefined {
  try {
    return z.array(z.string()).parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

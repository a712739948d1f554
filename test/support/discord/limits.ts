import { limitChecker } from '../stand-in.js';

export const MAX_FILE_BYTES = 10 * 2 ** 20;

const NAME = /^[-_'\p{Ll}\p{N}]{1,32}$/u;
const hasRepeats = (values) => new Set(values).size < values.length;

/** The limits of Discord's that a message breaks, one line each. */
export function problemsIn({ content, components = [], files = [], allowed_mentions: mentions, nonce }) {
  const { found, max } = limitChecker();
  max('content', content, 2000);
  max('action rows', components, 5);
  max('files', files, 10);
  max('nonce', nonce, 25);
  for (const row of components) max('buttons in a row', row.components, 5);
  const buttons = components.flatMap((row) => row.components);
  for (const button of buttons) {
    max('custom_id', button.custom_id, 100);
    max('button label', button.label, 80);
  }
  if (hasRepeats(buttons.map((button) => button.custom_id))) found.push('custom_id used twice');
  for (const { name, data } of files) max(`file ${name}`, data, MAX_FILE_BYTES);
  if (!content && files.length === 0) found.push('empty message');
  // Legal, but then the message could notify people.
  if (mentions?.parse?.length !== 0) found.push('allowed_mentions is not empty');
  return found;
}

/** The limits that the first response to an interaction breaks: suggestions (type 8) or a dialog (type 9). */
export function problemsInResponse(type: number, data) {
  const { found, max } = limitChecker();
  if (type === 8) {
    max('suggestions', data.choices, 25);
    for (const { name } of data.choices) max('suggestion', name, 100);
  }
  if (type === 9) {
    max('dialog title', data.title, 45);
    max('dialog custom_id', data.custom_id, 100);
    max('dialog components', data.components, 5);
    for (const { label, description, component } of data.components) {
      max('label', label, 45);
      max('label description', description, 100);
      max('text input', component.value, 4000);
      if (component.max_length > 4000 || component.max_values > 10) found.push(`${label}: takes too much`);
    }
  }
  return found;
}

/** What counts toward the 8,000 characters of a command. */
function countedText({ name, description = '', value = '', choices = [], options = [] }): string {
  return name + description + value + [...choices, ...options].map(countedText).join('');
}

/** The schema rules that a list of commands breaks, one line each. */
export function problemsInCommands(commands) {
  const { found, max } = limitChecker();
  const walk = ({ name, description, autocomplete, choices = [], options = [] }, path: string) => {
    if (!NAME.test(name)) found.push(`${path}: bad name`);
    if (!description || description.length > 100) found.push(`${path}: the description must be 1 to 100 characters`);
    max(`${path} choices`, choices, 25);
    for (const choice of choices) max(`${path} choice`, choice.value, 100);
    if (autocomplete && choices.length > 0) found.push(`${path}: both choices and autocomplete`);
    max(`${path} options`, options, 25);
    if (options.some((option, index) => index > 0 && option.required && !options[index - 1].required)) {
      found.push(`${path}: a required option after an optional one`);
    }
    if (hasRepeats(options.map((option) => option.name))) found.push(`${path}: option name used twice`);
    for (const option of options) walk(option, `${path} ${option.name}`);
  };
  for (const command of commands) {
    max(`/${command.name} characters`, countedText(command), 8000);
    if ((command.type ?? 1) === 1) walk(command, `/${command.name}`);
    else if (command.name.length > 32 || command.description || command.options)
      found.push(`${command.name}: a menu command has only a name`);
  }
  if (hasRepeats(commands.map(({ type = 1, name }) => `${type} ${name}`))) found.push('command name used twice');
  max('commands', commands, 100);
  return found;
}

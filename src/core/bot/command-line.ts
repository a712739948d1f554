import type { Command } from './command.js';
import { parametersOf } from './parameters.js';

/**
 * The words that give a command these arguments: the reverse of `parseArguments`. Defaults are left out, so that the
 * line is short enough for a button. No value can turn into an option.
 */
export function commandLineOf(command: Command, values: Readonly<Record<string, unknown>>): string[] {
  const [positionals, options]: [string[], string[]] = [[], []];
  for (const { key, name, positional, default: usual } of parametersOf(command)) {
    const value = values[key];
    if (value === undefined || value === false || (!positional && String(value) === String(usual))) continue;
    const items = [value].flat().map(String);
    if (positional) positionals.push(...items);
    else if (items.length > 0) options.push(value === true ? `--${name}` : `--${name}=${items.join(',')}`);
  }
  const words = command.name.split(' ');
  const areAllPlain = positionals.every((word) => PLAIN_START.test(word));
  return areAllPlain ? [...words, ...positionals, ...options] : [...words, ...options, '--', ...positionals];
}

// example.com, ::1, [::1]:22, @192.0.2.53, _ldap._tcp and the root's dot
const PLAIN_START = /^[\p{L}\d:[@_.]/u;

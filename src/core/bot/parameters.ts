import * as z from 'zod';
import type { Command } from './command.js';

/** One argument or option, as the parser, the help and the platforms' forms see it. */
export interface Parameter {
  readonly key: string;
  /** `noNames` is `no-names`. */
  readonly name: string;
  readonly description: string;
  readonly kind: 'flag' | 'number' | 'text' | 'list';
  readonly positional: boolean;
  readonly required: boolean;
  readonly short?: string;
  readonly choices?: readonly string[];
  readonly default?: unknown;
}

interface Property {
  readonly type?: string;
  readonly description?: string;
  readonly enum?: string[];
  readonly default?: unknown;
  readonly items?: Property;
}

const KINDS: Readonly<Record<string, Parameter['kind']>> = {
  boolean: 'flag',
  number: 'number',
  integer: 'number',
  array: 'list',
};

function option(key: string, kind: Parameter['kind'], description: string): Parameter {
  return { key, name: kebab(key), kind, description, positional: false, required: false };
}

/** The options that every command takes. */
export const OUTPUT_PARAMETERS: readonly Parameter[] = [
  option('json', 'flag', 'Answer in JSON'),
  option('csv', 'flag', 'Answer with the table as CSV'),
  option('fields', 'list', 'Show only these fields: a,b'),
  option('where', 'text', 'Keep the rows that match: status>=500, ip=10.0.0.0/8, path~login. Also != > < <= !~'),
  option('sort', 'list', 'Sort the rows by these fields. A minus reverses one: -bytes'),
  option('countBy', 'text', 'Count the rows by this field'),
];

/** The chat adapters act on it, before the line is parsed. */
export const PRIVATE_PARAMETER = option('private', 'flag', 'Show the answer only to you (in chat)');
export const FILE_PARAMETER = option('file', 'text', 'Read this file (in a terminal)');
export const ENCODING_PARAMETER = option('encoding', 'text', "The file's code page, such as gbk, in place of a guess");
export const HELP_PARAMETER: Parameter = { ...option('help', 'flag', 'Explain the command'), short: 'h' };

/** The options that a command takes besides its own, on every platform. */
export function commonParametersOf({ reads }: Command): Parameter[] {
  return [...OUTPUT_PARAMETERS, ...(reads ? [ENCODING_PARAMETER] : [])];
}

/** Every option that a command line may have. */
export function optionsOf(command: Command): Parameter[] {
  return [
    ...parametersOf(command).filter(({ positional }) => !positional),
    ...commonParametersOf(command),
    PRIVATE_PARAMETER,
    HELP_PARAMETER,
    ...(command.reads ? [FILE_PARAMETER] : []),
  ];
}

const known = new WeakMap<Command, Parameter[]>();

/** A command's own parameters, the positional ones first. */
export function parametersOf(command: Command): Parameter[] {
  const parameters = known.get(command) ?? readParameters(command);
  known.set(command, parameters);
  return parameters;
}

function readParameters({ args, positionals = [], short = {} }: Command): Parameter[] {
  const schema = z.toJSONSchema(args, { io: 'input', unrepresentable: 'any' });
  const properties = (schema.properties ?? {}) as Record<string, Property>;
  return [...new Set([...positionals, ...Object.keys(properties)])].map((key) => {
    const property = properties[key] ?? {};
    return {
      ...option(key, KINDS[property.type ?? ''] ?? 'text', property.description ?? key),
      positional: positionals.includes(key),
      required: schema.required?.includes(key) ?? false,
      short: Object.keys(short).find((letter) => short[letter] === key),
      choices: property.enum ?? property.items?.enum,
      default: property.default,
    };
  });
}

function kebab(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** `<cidr>`, `[type…]`, `--timeout <n>`, `-c, --count <n>`. */
export function syntaxOf({ name, kind, positional, required, short }: Parameter): string {
  const placeholder = kind === 'list' ? `${name}…` : name;
  if (positional) return required ? `<${placeholder}>` : `[${placeholder}]`;
  const value = { flag: '', number: ' <n>', text: ' <value>', list: ' <a,b>' }[kind];
  return `${short ? `-${short}, ` : ''}--${name}${value}`;
}

/** What follows the command's name, in one line. */
export function usageOf(command: Command): string {
  const parameters = parametersOf(command);
  return [
    ...parameters.filter(({ positional }) => positional).map(syntaxOf),
    ...(parameters.some(({ positional }) => !positional) ? ['[options]'] : []),
    ...(command.reads === 'text' ? ['[text]'] : []),
  ].join(' ');
}

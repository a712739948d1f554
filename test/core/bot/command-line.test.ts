import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { catalog } from '../../../src/commands/index.js';
import { checkArguments, parseArguments } from '../../../src/core/bot/arguments.js';
import { defineCommand, loadCommands } from '../../../src/core/bot/command.js';
import { route } from '../../../src/core/bot/route.js';
import { wordsOf } from '../../../src/core/bot/typed-line.js';
import { NetdeskError } from '../../../src/core/errors.js';

const base = { name: 'demo', summary: 'A demo', examples: ['demo'], run: () => ({ title: '', parts: [], data: {} }) };
const probe = defineCommand({
  ...base,
  args: z.object({
    hosts: z.array(z.string()).describe('The hosts'),
    count: z.number().int().max(20).default(4),
    noNames: z.boolean().optional(),
    ipv4: z.boolean().optional(),
  }),
  positionals: ['hosts'],
  short: { c: 'count', 4: 'ipv4' },
});
const reader = defineCommand({
  ...base,
  args: z.object({ pattern: z.string(), ignoreCase: z.boolean().optional() }),
  positionals: ['pattern'],
  verbatim: 'pattern',
  short: { i: 'ignoreCase' },
  reads: 'text',
});

function parse(command, line) {
  const { values, text, output } = parseArguments(command, wordsOf(line));
  return { ...checkArguments(command, values), text, ...output };
}

describe('arguments', () => {
  test.each([
    ['a -c 3 b -4', { hosts: ['a', 'b'], count: 3, ipv4: true }],
    ['-c3 a --no-names', { count: 3, noNames: true }],
    ['a —count=3 –JSON', { count: 3, format: 'json' }],
    ['a –c 3', { count: 3 }],
    ['“a b”\u00a0‘c’ `d` e` *f* g\u200b', { hosts: ['a b', 'c', 'd', 'e', 'f', 'g'] }],
    ["o'brien d'arcy", { hosts: ["o'brien", "d'arcy"] }],
    [
      'a --where agent=“x y” --where b!=',
      {
        where: ['agent=x y', 'b!='],
      },
    ],
    ['a --fields x,y --fields z', { fields: ['x', 'y', 'z'] }],
    ['-- --json -1', { hosts: ['--json', '-1'], format: 'text' }],
    [['a\u00a0b', '—csv', '“c”'], { hosts: ['a', 'b', 'c'], format: 'csv' }],
  ])('%s', (line, wanted) => expect(parse(probe, line)).toMatchObject(wanted));

  test.each([
    ['', 'demo needs the hosts.'],
    ['a --cuont 3', 'Did you mean --count?'],
    ['a -x', 'There is no option "-x"'],
    ['a -c', '--count needs a value.'],
    ['a -c many', '--count must be a number, not "many".'],
    ['a -c 21', '--count must be at most 20.'],
    ['a -c 1.5', '--count must be a whole number.'],
    ['a -c 1 -c 2', 'given twice'],
    ['a --json=no', 'takes no value'],
    ['a --json --csv', 'not both'],
  ])('"%s" is refused', (line, reason) => expect(() => parse(probe, line)).toThrow(reason));

  test.each([
    ['a\\\\b\\d "it\'s" -i', { pattern: 'a\\\\b\\d', text: '"it\'s" -i' }],
    ['-i user="(\\w+)" x', { pattern: 'user="(\\w+)"', ignoreCase: true }],
    ['"(\\w+)" x', { pattern: '"(\\w+)"' }],
    ['“for (\\S+) from” x', { pattern: 'for (\\S+) from' }],
    ['`say "a b"` x', { pattern: 'say "a b"' }],
    ['*a* x', { pattern: '*a*' }],
    ['p\n  --json  two\n  lines --csv', { text: '  --json  two\n  lines --csv', format: 'text' }],
    ['p ```log\n a\n b\n``` -i --json', { text: ' a\n b', format: 'json', ignoreCase: true }],
    ['p ```localhost\nb```', { text: 'localhost\nb' }],
    ['p --- ping statistics ---', { text: '--- ping statistics ---' }],
    ['p ran ls --color --json', { text: 'ran ls --color', format: 'json' }],
  ])('with text: %s', (line, wanted) => expect(parse(reader, line)).toMatchObject(wanted));

  test('no line causes anything but an error for the user', () => {
    const piece = fc.constantFrom(
      ' ',
      '\n',
      '`',
      '```',
      '"',
      "'",
      '-',
      '--',
      '—',
      '=',
      'a',
      '-i',
      '-c',
      '--json',
      '--where',
      '\u200b',
      '*',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), fc.constantFrom(probe, reader), (pieces, command) => {
        try {
          expect(parse(command, pieces.join(''))).toHaveProperty('format');
        } catch (error) {
          expect(error).toBeInstanceOf(NetdeskError);
        }
      }),
      { numRuns: 3000 },
    );
  });
});

describe('routing a message to the bot', () => {
  const routed = async (line: string) => (await route(catalog, { line, mode: 'addressed' })).command.name;

  test.each([
    ['DNS example.com', 'dns'],
    ['`subnet split 10.0.0.0/8 2`', 'subnet split'],
    ['/ping a\nb\nc', 'ping'],
    ['subnet\n10.0.0.0 255.255.255.0', 'subnet'],
    ['```\nmask /8 --json\n```', 'mask'],
    ['*mask /8*', 'mask'],
    ['is 10.0.0.1 up', 'why'],
    ['ping 192.0.2.1\nRequest timed out.', 'inspect'],
    ['', 'help'],
    ['hello there', 'inspect'],
    ['10.0.0.1', 'inspect'],
    ['what is 10.0.0.1', 'inspect'],
    ['did anyone see 10.0.0.1', 'inspect'],
    ['PING gw (192.0.2.1) 56(84) bytes of data.', 'inspect'],
    ['ping 192.0.2.1\n64 bytes from 192.0.2.1: icmp_seq=1 ttl=64 time=1 ms', 'inspect'],
    ['Name      Address\ndb1       10.0.0.1', 'inspect'],
    ['ip addr\n1: lo: <LOOPBACK,UP> mtu 65536', 'inspect'],
  ])('%j runs %s', async (line, name) => expect(await routed(line)).toBe(name));

  test.each([
    ['dsn example.com', 'dns'],
    ['subent 10.0.0.0/8', 'subnet'],
    ['extrct', 'extract'],
  ])('%s gets a suggestion', (line, name) => expect(routed(line)).rejects.toThrow(`Did you mean ${name}?`));
});

test('every command is listed under its own name, and its examples are lines that it takes', async () => {
  const commands = await loadCommands(catalog);
  expect(commands.map(({ name }) => name)).toEqual([...catalog.keys()]);
  for (const command of commands) {
    for (const line of command.examples) {
      const found = await route(catalog, { line });
      expect(found.command).toBe(command);
      checkArguments(command, parseArguments(command, found.words).values);
    }
  }
});

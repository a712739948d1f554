import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { restoreAddresses } from '../../src/adapters/discord/emoji.js';
import { DISCORD_STYLE } from '../../src/adapters/discord/render.js';
import { argvOf, definitionsOf, suggestionsFor } from '../../src/adapters/discord/slash-commands.js';
import { catalog } from '../../src/commands/index.js';
import { defineCommand, loadCommands } from '../../src/core/bot/command.js';
import { problemsInCommands } from '../support/discord/limits.js';

describe('slash commands', () => {
  const commandWith = (shape) =>
    defineCommand({ name: 'demo', summary: 'Demo', examples: ['demo'], args: z.object(shape), run: () => {} });

  test("the whole catalog is inside Discord's limits, and each command can be private", async () => {
    const definitions = definitionsOf(await loadCommands(catalog));
    expect(problemsInCommands(definitions)).toEqual([]);
    const withoutOption = definitions.filter(({ options }) => options?.every(({ name }) => name !== 'private'));
    expect(withoutOption.map(({ name }) => name)).toEqual(['redact']);
  });

  test('a 26th choice turns the picker into suggestions', () => {
    const formats = (count) => Array.from({ length: count }, (_, index) => `format${index + 1}`);
    const [few, many] = [25, 26].map((count) => commandWith({ as: z.enum(formats(count)).optional() }));
    expect(definitionsOf([few])[0].options[0].choices).toHaveLength(25);
    expect(definitionsOf([many])[0].options[0].autocomplete).toBe(true);
    expect(problemsInCommands(definitionsOf([many]))).toEqual([]);
    expect(suggestionsFor(many, 'as', '')).toHaveLength(25);
    expect(suggestionsFor(many, 'as', 'T26')).toEqual([{ name: 'format26', value: 'format26' }]);
  });

  test('options past the 25th are typed into one field', () => {
    const flags = Array.from({ length: 30 }, (_, index) => [`flag${index}`, z.boolean().optional()]);
    const command = commandWith(Object.fromEntries(flags));
    expect(problemsInCommands(definitionsOf([command]))).toEqual([]);
    const options = { get: () => undefined, getString: (name) => ({ 'more-options': '--flag28 --flag29' })[name] };
    expect(argvOf(command, { options })).toEqual(['demo', '--flag28', '--flag29']);
  });
});

test.each(['discord.gg/abc', 'https://DISCORD.com/invite/abc', 'discordapp.com/invite/abc', 'discord.gift/abc'])(
  '%s makes no invite card, in text or in code, and can still be read',
  (link) => {
    for (const escaped of [DISCORD_STYLE.escapeText(link), DISCORD_STYLE.escapeCode(link)]) {
      expect(escaped).not.toMatch(/discord(?:app)?\.[a-z]/i);
      expect(escaped.replace(/[\\\u200b]/g, '')).toBe(link);
    }
  },
);

test('text mentions nobody', () => {
  expect(DISCORD_STYLE.escapeText('@everyone @here <@1> <@&2>')).toBe('@\u200beveryone @\u200bhere \\<@1> \\<@&2>');
});

test.each([
  ['00🆎11💿22:33', '00:ab:11:cd:22:33'],
  ['2001:db8🅰️🅱️1', '2001:db8:a::b:1'],
  ['2001:db8💯:/48', '2001:db8:100::/48'],
  ['2001:db8<:face:100000000000000001>:1', '2001:db8:face::1'],
  ['fixed 💯💯 at 10:15', 'fixed 💯💯 at 10:15'],
])('%s was typed as %s', (sent, typed) => expect(restoreAddresses(sent)).toBe(typed));

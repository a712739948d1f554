import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { commandReference, REFERENCE_FILE } from '../scripts/command-reference.js';
import { testBot } from './support/bot.js';

const PAGES = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const read = (path: string) => readFileSync(path, 'utf8');

test('the command reference is current (npm run docs)', async () => {
  expect(read(REFERENCE_FILE)).toBe(await commandReference());
});

test("the README's exchange is what netdesk answers", async () => {
  const session = /```console\n(.*?)```/s.exec(read('README.md'))[1];
  // The command, the paste up to its closing dot, and the answer.
  const [asked, answer] = session.replace('netdesk> ', '').split('\n.\n');
  expect((await testBot().ask(asked)).text.trim()).toBe(answer.trim());
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [
    ...read(page)
      .replace(/`.*?`/g, '')
      .matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g),
  ].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

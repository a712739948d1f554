import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { testBot } from '../../support/bot.js';
import { startNsd } from '../../support/nsd.js';
import { lacks } from '../../support/tools.js';

const LONG = Array.from({ length: 12 }, (_, index) => `long TXT "${index}" "${'x'.repeat(255)}"`).join('\n');
const ZONE = `${readFileSync(new URL('fixtures/records.zone', import.meta.url), 'utf8')}${LONG}`;
const QUESTIONS = [...new Set(ZONE.match(/^\S+ \S+/gm))]
  .map((line) => line.replace(' ', '.example.test ').replace('@.', '').split(' ') as [string, string])
  // A server never answers with these.
  .filter(([name, type]) => `${name} ${type}` !== 'child.example.test NS' && type !== 'NSEC3');

describe.skipIf(lacks('nsd', 'dig'))('record values, with dig as the judge', () => {
  let nsd: Awaited<ReturnType<typeof startNsd>>;
  let bot: ReturnType<typeof testBot>;
  beforeAll(async () => {
    nsd = await startNsd({ 'example.test': ZONE });
    bot = testBot({ NETDESK_DNS_SERVERS: nsd.server });
  });
  afterAll(() => Promise.all([bot.close(), nsd.stop()]));

  async function expectAsDig(name: string, type: string) {
    const words = ['-r', '@127.0.0.1', '-p', String(nsd.port), '+short', '-q', name, '-t', type];
    const expected = (await promisify(execFile)('dig', words)).stdout.split('\n').filter(Boolean);
    const { queries } = await bot.json(['dns', name, type]);
    expect(expected).not.toEqual([]);
    expect(queries[0].records.map(({ value }) => value)).toEqual(expected);
    return queries[0];
  }

  it.each(QUESTIONS)('%s %s', async (name, type) => {
    await expectAsDig(name, type);
  });

  it('shows the aliases before the address', async () => {
    expect((await expectAsDig('www.example.test', 'A')).aliases).toEqual(['step.example.test', 'plain.example.test']);
    expect((await expectAsDig('a.moved.example.test', 'A')).finding).toBe('alias');
  });

  it('fetches a long answer over TCP', async () => {
    expect((await expectAsDig('long.example.test', 'TXT')).transport).toBe('tcp');
  });
});

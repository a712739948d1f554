import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { paintFor, renderReply } from '../../../src/adapters/layout/plain-text.js';
import { parseDuration } from '../../../src/commands/monitor/duration.js';
import { noticeReply } from '../../../src/commands/monitor/notice-reply.js';
import { observe, percentUp, startHistory } from '../../../src/core/monitors/history.js';
import { runResultOf } from '../../../src/core/monitors/run-result.js';
import { readStoredMonitor } from '../../../src/core/monitors/stored-monitor.js';
import {
  afterCheck,
  afterPost,
  dueAt,
  ended,
  isAbandoned,
  newMonitor,
} from '../../../src/core/monitors/transitions.js';
import '../../support/seed.js';

const START = Date.parse('2026-01-05T10:00:00Z');
const MINUTE = 60_000;
const RECIPIENT = { platform: 'slack', userId: 'U1', channelId: 'C1', threadId: '1.2', isPrivate: false } as const;
const REPLIES = {
  u: { state: 'open' },
  v: { state: 'other answer' },
  w: { state: 'third answer' },
  c: { state: 'closed', outcome: 'negative' },
  f: { state: 'filtered', outcome: 'negative' },
  x: { state: 'unknown', outcome: 'failed' },
};

const findingOf = (reply) =>
  runResultOf({ title: `db1 is ${reply.state}`, parts: [], data: { hosts: [] }, ...reply }).finding;
const textOf = (monitor, notice) => renderReply(noticeReply(monitor, notice), paintFor({}));

/** Plays one run a minute, a letter of `REPLIES` each. A dot is a minute with no run. */
function play(letters: string, until?: string) {
  const plan = { id: 'abc', argv: ['ping', 'db1'], line: 'ping db1', everyMs: MINUTE, endsAt: START + 1e9, until };
  const at = (index: number) => START + index * MINUTE;
  const seen = (index: number) => ({
    finding: findingOf(REPLIES[letters[index]]),
    startedAt: at(index),
    finishedAt: at(index),
  });
  let monitor = newMonitor(plan, RECIPIENT, startHistory(seen(0), plan), START);
  const notices = [];
  for (let index = 1; index < letters.length && !monitor.hasEnded; index++) {
    if (letters[index] === '.') continue;
    monitor = afterCheck(monitor, observe(monitor.history, seen(index), plan), at(index));
    notices.push(...monitor.unposted.map(({ notice }) => notice));
    monitor = afterPost(monitor, undefined, at(index));
  }
  const titles = notices.map((notice) => noticeReply(monitor, notice).title);
  return { monitor, notices, titles, closed: ended(monitor, { reason: 'time', at: at(letters.length) }) };
}

describe('what is told', () => {
  test.each([
    ['nothing while nothing changes', 'uuuuuu', []],
    ['no lost probe, however many there are', 'ucucufuxu', []],
    [
      'down, and up with the length of the outage',
      `ucc${'c'.repeat(12)}uu`,
      ['Down: db1 is closed', 'Up again after 14 min: db1 is open'],
    ],
    [
      'another cause, within the same outage',
      'uccffuu',
      ['Down: db1 is closed', 'Changed: db1 is filtered', 'Up again after 4 min: db1 is open'],
    ],
    ['another good answer', 'uvv', ['Changed: db1 is other answer']],
    ['a target that fails in two ways by turns', 'ucfcfc', ['Down: db1 is closed']],
    ['a target that is down and gives no answer by turns', 'ucxcxc', ['Down: db1 is closed']],
    ['no two runs that each lost a probe to another host or site', 'ucfuufcu', []],
    ['no lost probe that follows two other good answers', 'uvwcu', []],
    ['an answer that is another one at each run', 'uvwv', ['Changed: db1 is other answer']],
    ['no other answer that follows a lost probe and is seen once', 'ucvu', []],
    ['a command that cannot answer', 'uxx', ['No answer: db1 is unknown']],
  ])('%s', (_, letters, titles) => {
    expect(play(letters).titles).toEqual(titles);
  });

  test.each([
    ['up', 'ccffu', ['Up again after 4 min: db1 is open']],
    ['down', 'ucuvv', []],
    ['down', 'ucuccuu', ['Down: db1 is closed']],
    ['change', 'uvuvvcc', ['Changed: db1 is other answer']],
  ])('--until %s says one thing at most in %s', (until, letters, titles) => {
    const played = play(letters, until);
    expect(played.titles).toEqual(titles);
    expect(dueAt(played.monitor) === undefined).toBe(titles.length > 0);
  });

  test('a title that differs is no change', () => {
    expect(findingOf({ state: 'open', title: '3 ms' }).digest).toBe(findingOf({ state: 'open', title: '9 ms' }).digest);
  });

  test('a difference at the end of a very long state is one', () => {
    const [a, b] = ['a', 'b'].map((end) => findingOf({ state: 'x'.repeat(50_000) + end }));
    expect(a.digest).not.toBe(b.digest);
    expect(a.state.length).toBeLessThanOrEqual(4000);
  });

  test('a fault at one site does not hide what the others find', () => {
    const error = { code: 'internal', message: 'A fault.' };
    const kindOf = (data) => runResultOf({ title: 'x', outcome: 'failed', parts: [], data }).kind;
    expect([kindOf({ sites: [{ error }, { error: null }] }), kindOf({ error })]).toEqual(['finding', 'skipped']);
  });

  test('the history tells long states apart', () => {
    const seen = (site: string) => ({
      finding: findingOf({ title: `filtered from ${site}`, state: `${'ams: open; '.repeat(9)}${site}: filtered` }),
      startedAt: START,
      finishedAt: START,
    });
    const rules = { everyMs: MINUTE };
    const once = observe(startHistory(seen('fra'), rules), seen('nyc'), rules).history;
    expect(observe(once, seen('nyc'), rules).history.latestChanges).toMatchObject([{ state: 'filtered from nyc' }]);
  });

  test.each([
    ['two long lists', 'a, b, c, d', 'a, b, c, e', /New +e\nGone +d\n/],
    [
      'sites',
      'a: 1, 2; b: 1, 2; c: 1, 2; d: 1, 2',
      'a: 1, 2; b: 1, 2; c: 1, 2; d: 1, 3',
      /New +d: 1, 3\nGone +d: 1, 2/,
    ],
    ['two long records', `${'k'.repeat(300)}old`, `${'k'.repeat(300)}new`, /Now +…k{30}new\nBefore +…k{30}old/],
    ['states too long to store', `${'k'.repeat(5000)}old`, `${'k'.repeat(5000)}new`, /Difference +too far/],
  ])('of %s, the message shows what differs', (_, was, now, shown) => {
    const [before, after] = [was, now].map((state) => findingOf({ title: 'db1', state }));
    const text = textOf(play('u').monitor, { kind: 'change', change: { at: START, before, after, lastedMs: 0 } });
    expect(text).toMatch(shown);
  });
});

describe('flapping', () => {
  test('is summed up, and its end is told', () => {
    const { notices, titles } = play(`u${'ccuu'.repeat(10)}${'u'.repeat(6)}ccc`);
    expect(notices.map(({ kind }) => kind).join(' ')).toBe('change change change change flapping steady change');
    expect(titles[4]).toBe('Flapping: 5 changes in 9 min. Now: db1 is closed');
    expect(titles[5]).toBe('Steady for 5 min, after 20 changes: db1 is open');
  });

  test('that goes on gets one summary an hour', () => {
    expect(play(`u${'ccuu'.repeat(50)}`).notices.filter(({ kind }) => kind === 'flapping')).toHaveLength(4);
  });

  test('that ends in an outage says so', () => {
    expect(play(`u${'ccuu'.repeat(3)}${'c'.repeat(7)}`).titles.at(-1)).toMatch(/^Steady .*closed/);
  });

  test('is not seen in changes that are far apart', () => {
    const { notices } = play(`${'u'.repeat(10)}${'c'.repeat(10)}`.repeat(5));
    expect(notices.map(({ kind }) => kind)).toEqual(Array(9).fill('change'));
  });
});

describe('the history', () => {
  test('has a timeline and the share of time up', () => {
    const { closed } = play('uuuucuuuccccxxuuuuuu');
    const text = textOf(closed, closed.unposted[0].notice);
    expect(text).toContain('Ended after 20 min: ping db1');
    expect(text).toContain('████████▁▁▁▁??██████\n10:00:00 to 10:20:00 UTC');
    expect(text).toMatch(/Up +70% of the time\nDown +4 min\nNo answer +2 min\n.*Unconfirmed +1 run differed/s);
  });

  test('does not count the time in which the bot was away', () => {
    const { closed } = play(`cc${'.'.repeat(20)}uuuu`);
    expect(closed.history.spentMs).toEqual({ up: 4 * MINUTE, down: 3 * MINUTE + 5000, failed: 0 });
    expect(textOf(closed, closed.unposted[0].notice)).toMatch(/▁▁▁▁·{18}████.*Not watched +18 min 55 s/s);
  });

  test('never rounds an outage away', () => {
    const { closed } = play(`ucc${'u'.repeat(5000)}`);
    expect(percentUp(closed.history)).toBe(99.9);
    expect(textOf(closed, closed.unposted[0].notice)).toMatch(/\n▄█+\n/);
  });

  test('stays small, adds up, and can be read back, whatever happens', () => {
    const letters = fc.string({ unit: fc.constantFrom(...'uuuvccfx'), minLength: 1, maxLength: 400, size: 'max' });
    const holds = (played: string) => {
      const { closed } = play(played);
      const text = JSON.stringify(closed);
      expect(text.length).toBeLessThan(2500);
      expect(readStoredMonitor('abc', text)).toEqual(closed);
      expect(Object.values(closed.history.spentMs).reduce((a, b) => a + b)).toBe(played.length * MINUTE);
    };
    fc.assert(fc.property(letters, holds), { numRuns: 25 });
  });
});

describe('a post that fails', () => {
  const { closed } = play('uu');
  const failFor = (minutes: number, isRefusal: boolean) => {
    let [monitor, now, tries] = [closed, START, 0];
    for (; now < START + minutes * MINUTE; now = dueAt(monitor), tries++)
      monitor = afterPost(monitor, { problem: 'no', isRefusal }, now);
    return { monitor, now, tries };
  };

  test('is kept through a long outage, with growing pauses', () => {
    const { monitor, now, tries } = failFor(120, false);
    expect(monitor.unposted).toHaveLength(1);
    expect(tries).toBeLessThan(130);
    expect(isAbandoned(monitor, now)).toBe(false);
  });

  test.each([
    [5, false],
    [11, true],
  ])('is given up after %i minutes of refusals: %s', (minutes, expected) => {
    const { monitor, now } = failFor(minutes, true);
    expect(isAbandoned(monitor, now)).toBe(expected);
  });
});

test.each([
  [{ error: { code: 'refused', message: 'm' } }, 'refused'],
  [{ error: { code: 'busy', message: 'm' } }, 'skipped'],
  [{ error: { code: 'failed', message: 'm' } }, 'finding'],
  [{ sites: [{ error: { code: 'refused', message: 'm' } }] }, 'refused'],
  [{ sites: [{ error: { code: 'refused', message: 'm' } }, { error: null }] }, 'finding'],
  [{ sites: [{ error: { code: 'rate-limited', message: 'm' } }, { error: null }] }, 'skipped'],
])('a reply with %j counts as %s', (data, kind) => {
  expect(runResultOf({ title: 'm', outcome: 'failed', parts: [], data }).kind).toBe(kind);
});

describe('the stored form', () => {
  // Entries of version 1 are in operators' Redis. These files never change, and every later release must read them.
  const sample = (name: string) => readFileSync(new URL(`./fixtures/${name}.json`, import.meta.url), 'utf8');

  test('of version 1 is read whole, and its monitor goes on', () => {
    const monitor = readStoredMonitor('k7m2x9qd', sample('version-1'));
    expect(monitor).toEqual(JSON.parse(sample('version-1')));
    expect(monitor.unposted.map(({ notice }) => noticeReply(monitor, notice).title.split(':')[0])).toEqual([
      'Down',
      'Up again after 2 min',
      'Down',
      'Up again after 2 min',
      'Flapping',
    ]);
    const again = { finding: findingOf(REPLIES.c), startedAt: monitor.nextRunAt, finishedAt: monitor.nextRunAt };
    expect(observe(monitor.history, again, monitor.plan)).toMatchObject({
      history: { runs: 12, candidate: undefined },
    });
  });

  test.each([
    ['{"version":1,', /not JSON/],
    ['null', /content/],
    ['{"version":2}', /later release/],
    [sample('version-1').replace('"U0USER"', '"!channel"'), /recipient.userId/],
    [sample('version-1').replace('k7m2x9qd', 'other'), /another id/],
  ])('that is damaged says why (%#)', (text, problem) => {
    expect(readStoredMonitor('k7m2x9qd', text)).toEqual({ id: 'k7m2x9qd', problem: expect.stringMatching(problem) });
  });
});

test.each(
  Object.entries({
    '30s': 30e3,
    90: 90e3,
    '1h30m': 5400e3,
    '1.5H': 5400e3,
    '2 min': 120e3,
    '1w': 6048e5,
    '250ms': 250,
  }),
)('the duration %s', (text, ms) => expect(parseDuration(text, '--for')).toBe(ms));

test.each(['', '0', '-5s', '1h30', '5 fortnights', 'soon', '1e3', '1h!'])('%j is no duration', (text) => {
  expect(() => parseDuration(text, '--for')).toThrow(/--for must be a time such as/);
});

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { Cache } from '../../../src/core/store/cache.js';
import { MemoryStore } from '../../../src/core/store/memory-store.js';

function setUp(answer = async (_signal: AbortSignal) => sleep(10, 7)) {
  const store = new MemoryStore();
  const cache = new Cache(store);
  const ask = vi.fn(answer);
  const remember = (extras = {}) =>
    cache.remember({
      key: 'demo:x',
      schema: z.number(),
      signal: new AbortController().signal,
      ask,
      ttlMs: () => 60_000,
      ...extras,
    });
  return { store, ask, remember };
}

test('one question asked by many at once goes out once, and is then cached with its age', async () => {
  const { ask, remember } = setUp();
  expect(await Promise.all([remember(), remember(), remember()])).toEqual(Array(3).fill({ value: 7, ageMs: null }));
  expect(await remember()).toEqual({ value: 7, ageMs: expect.any(Number) });
  expect(ask).toHaveBeenCalledTimes(1);
  expect((await remember({ fresh: true })).ageMs).toBeNull();
});

test.each(['not JSON', '{"at":0,"value":7}', `{"at":${Date.now()},"value":"seven"}`])(
  '%s in the store is a miss',
  async (garbage) => {
    const { store, remember } = setUp();
    await store.set('cache:demo:x', garbage, 60_000);
    expect(await remember()).toEqual({ value: 7, ageMs: null });
  },
);

test('neither a failure nor an answer with no TTL is kept', async () => {
  const { ask, remember } = setUp();
  ask.mockRejectedValueOnce(new Error('down'));
  await expect(remember()).rejects.toThrow('down');
  await remember({ ttlMs: () => 0 });
  expect((await remember()).ageMs).toBeNull();
});

test('one caller giving up does not stop the others, and the last gets a partial answer that is not kept', async () => {
  const { store, ask, remember } = setUp((signal) => once(signal, 'abort').then(() => 3));
  const callers = [new AbortController(), new AbortController()];
  const [first, last] = callers.map(({ signal }) => remember({ signal }));
  await vi.waitFor(() => expect(ask).toHaveBeenCalledOnce());
  callers[0].abort(new Error('gave up'));
  await expect(first).rejects.toThrow('gave up');
  expect(ask.mock.calls[0][0].aborted).toBe(false);
  callers[1].abort();
  expect((await last).value).toBe(3);
  expect(await store.get('cache:demo:x')).toBeUndefined();
});

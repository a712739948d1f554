import { expect, it } from 'vitest';
import { blankAnswer, type DnsAnswer, lifetimeSeconds } from '../../../src/core/dns/answer.js';

const name = 'example.test';
const [HOUR, DAY, WEEK] = [3600, 86_400, 604_800];
const records = (...ttls: number[]) => ttls.map((ttl) => ({ name, type: 'A', ttl, value: '192.0.2.1' }));
const soa = (ttl: number, minimum: number) => ({ name, type: 'SOA', ttl, value: `ns. admin. 1 2 3 4 ${minimum}` });

it.each<[string, Partial<DnsAnswer>, number]>([
  ['records for their shortest TTL', { finding: 'records', records: records(300, 20, 900) }, 20],
  ['records for a day at most', { finding: 'records', records: records(WEEK) }, DAY],
  ['an alias for a day at most', { finding: 'alias', records: records(WEEK) }, DAY],
  ["a missing name for its SOA's minimum", { finding: 'no-name', soa: soa(900, 60) }, 60],
  ["a missing name for its SOA's TTL", { finding: 'no-name', soa: soa(30, 60) }, 30],
  ['a missing name no longer than its alias', { finding: 'no-name', records: records(5), soa: soa(60, 60) }, 5],
  ['a missing type for three hours at most', { finding: 'no-type', soa: soa(WEEK, WEEK) }, 3 * HOUR],
  ['no failure', { finding: 'failure', records: records(300) }, 0],
])('the cache keeps %s', (_, answer, seconds) => {
  expect(lifetimeSeconds({ ...blankAnswer({ name, type: 'A' }, '192.0.2.53'), ...answer })).toBe(seconds);
});

import { describe, expect, it } from 'vitest';
import { applyOutput, mainTables } from '../../../src/core/bot/output.js';
import { note, type Reply, table } from '../../../src/core/bot/reply.js';
import type { OutputOptions } from '../../../src/core/table/table.js';

const rows = [
  { host: 'db1', site: 'Köln', ports: [22, 5432], note: null },
  { host: 'db2', site: 'Bern', ports: [22], note: '=1+1' },
  { host: 'web', site: 'Bern', ports: [], note: 'a, "b"' },
];
const reply: Reply = {
  title: '3 hosts',
  parts: [
    table([{ sites: 2 }], ['sites'], { aside: true }),
    table(rows, ['host'], { key: 'hosts' }),
    note('A remark.'),
  ],
  data: { hosts: rows, total: 3 },
};

const apply = (options: Partial<OutputOptions>, to = reply) =>
  applyOutput(to, { format: 'json', where: [], ...options });
const printed = ({ document }: Reply) => Buffer.concat(document?.chunks ?? []).toString();
const where = (field: string, value: string, negated = false) => `${field}${negated ? '!=' : '='}${value}`;

describe('--where', () => {
  it.each([
    [[where('site', 'BERN')], ['db2', 'web']],
    [[where('site', 'Bern', true)], ['db1']],
    [[where('ports', '22')], ['db1', 'db2']],
    [[where('note', '')], ['db1']],
    [[where('site', 'Bern'), where('ports', '22')], ['db2']],
  ])('%j keeps %j', async (conditions, hosts) => {
    const shaped = await apply({ where: conditions, fields: ['host'] });
    expect(JSON.parse(printed(shaped))).toEqual({ hosts: hosts.map((host) => ({ host })), total: 3 });
  });

  it('is a negative answer when it keeps nothing', async () => {
    const shaped = await apply({ format: 'text', where: [where('site', 'Rome')] });
    expect(shaped.outcome).toBe('negative');
    expect(shaped.parts).toContainEqual(note('0 of 3 rows matched.'));
  });
});

it('shapes a reply that has been through JSON, at any depth', async () => {
  const parts = [table(rows, ['host'], { key: 'groups.hosts' })];
  const nested = { title: '', parts, data: { groups: [{ hosts: rows.slice(0, 2) }, { hosts: rows.slice(2) }] } };
  const shaped = await apply({ where: [where('site', 'Bern')], fields: ['host'] }, JSON.parse(JSON.stringify(nested)));
  expect(JSON.parse(printed(shaped))).toEqual({ groups: [{ hosts: [{ host: 'db2' }] }, { hosts: [{ host: 'web' }] }] });
});

it('counts by a field, largest first', async () => {
  expect(printed(await apply({ format: 'csv', countBy: 'site' }))).toBe('value,count\nBern,2\nKöln,1\n');
});

it('draws the first of many counts, and keeps them all for the file', async () => {
  const many = Array.from({ length: 2500 }, (_, n) => ({ n }));
  const long = { title: 'Many', parts: [table(many, ['n'], { key: 'many' })], data: { many } };
  const [drawn] = mainTables(await apply({ format: 'text', countBy: 'n' }, long));
  const csv = printed(await apply({ format: 'csv', countBy: 'n' }, long));
  expect(drawn?.rows).toHaveLength(200);
  expect(Buffer.concat(drawn?.collected?.chunks ?? []).toString()).toBe(csv);
  expect(csv.split('\n')).toHaveLength(2502);
  expect(JSON.parse(printed(await apply({ countBy: 'n' }, long))).counts).toHaveLength(2500);
});

it('writes every field as CSV that a spreadsheet will not run', async () => {
  expect(printed(await apply({ format: 'csv' }))).toBe(
    'host,site,ports,note\ndb1,Köln,22 5432,\ndb2,Bern,22,\'=1+1\nweb,Bern,,"a, ""b"""\n',
  );
});

it('takes a reply without a table as one row', async () => {
  const single = { title: 'One', parts: [], data: { a: 1, b: 2 } };
  expect(printed(await apply({ format: 'csv', fields: ['b'] }, single))).toBe('b\n2\n');
});

it.each([{ fields: ['hots'] }, { where: [where('constructor', 'x')] }, { countBy: 'nope' }])(
  'lists the fields for %j',
  async (options) => {
    await expect(apply(options)).rejects.toThrow(/There is no field .*The fields are: host, site, ports, note\.$/);
  },
);

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sortPaced } from '../../src/core/paced.js';
import { readConditions } from '../../src/core/table/conditions.js';
import { type CollectOptions, RowCollector, SHOWN_ROWS } from '../../src/core/table/row-collector.js';
import { sortRows } from '../../src/core/table/row-order.js';
import { MAX_SORTED_LENGTH } from '../../src/core/table/row-sorter.js';
import { testBot } from '../support/bot.js';

const { ask, json } = testBot();
const jsonLines = (rows: object[]) => rows.map((row) => JSON.stringify(row)).join('\n');

describe('--where', () => {
  it.each([
    ['f>9', [10, '10', '1,024', '95%', '12 ms', '1.5K', [1, 12]], [9, '8', -10, null, '', [], [1, 2]]],
    ['f>=9', [9, '9.0'], [8.99]],
    ['f<0.5', [0, '-3', '.25'], [0.5, null]],
    ['f<=-1', [-1], [0]],
    ['f > 900M', ['1.5G', '2 TiB'], ['900M', '999K', 5000]],
    ['f>18446744073709551615', ['18446744073709551616'], ['18446744073709551615', 1]],
    ['f~CART', ['/my/cart?x', ['a', 'Cart']], ['/car', null]],
    ['f!~cart', ['/car', null], ['/Cart']],
    ['f~a=b', ['?a=b&c'], ['a']],
    [
      'f=10.0.0.0/8',
      ['10.0.0.0/8', '10.255.0.1', '10.0.0.1:22', '10.1.2.3/24', '::ffff:10.0.0.1', ['::1', '10.0.0.1']],
      ['11.0.0.0', '10.1.0.0/16', '10.0.0.1/32', '10.1', 'x', null],
    ],
    ['f!=10.0.0.0/8', ['192.0.2.1', null], ['10.0.0.1', '10.0.0.0/8']],
    ['f=2001:DB8::/32', ['2001:db8::1', '[2001:db8::1]:443', '2001:db8::1%eth0'], ['2001:db9::1', '32.1.13.184']],
    ['f=10.1.2.3/24', ['10.1.2.3/24'], ['10.1.2.3', '10.1.2.4/24']],
    ['f=>5', ['>5'], [6]],
    ['f>=10.0.0.9', ['10.0.0.10'], ['10.0.0.8', '9.0.0.0']],
    [
      'f>2025-03-04T10:15',
      [
        '2025-03-04 10:15:00,001',
        '04/Mar/2025:10:15:01 +0100',
        'Mar  4 10:16:00',
        'Tue Mar 04 10:15:01.5 2025',
        '2025/04/01 00:00:00',
        '3/4/2025 1:00:00 PM',
        '05.03.2025 00:00',
        '13/03/2025 00:00',
        '0304 10:15:01.120',
        1741083301,
      ],
      ['2025-03-04T10:15:00Z', 'Feb 28 23:00:00', 'Dec 31 2024 23:00:00', '3/4/2025 12:30:00 AM', '2025-03-04'],
    ],
    [
      'f<2025-03-04T10:00Z',
      ['2025-03-04T10:30:00+01:00', 'Tue, 4 Mar 2025 10:30:00 +0100 (CET)'],
      ['2025-03-04T05:30:00-0500', 'Tue, 4 Mar 2025 05:30:00 EST'],
    ],
    ['f>=10:15', ['Mar  4 10:15:00', '2031-01-01T23:00:00Z', '11:00:00.5'], ['04/Mar/2025:09:59:59 +0000']],
    ['f>=Mar 4', ['2025-03-04 00:00:00'], ['2025-03-03 23:59:59']],
  ])('%s', (text, kept, dropped) => {
    const { holds } = readConditions(text).findLast(({ field }) => field === 'f');
    expect(kept.filter((cell) => holds(cell) !== true)).toEqual([]);
    expect(dropped.filter((cell) => holds(cell) !== false)).toEqual([]);
  });

  it('still finds a field whose name holds an operator', async () => {
    const input = jsonLines([
      { 'a>b': 1, 'n>': 5, n: 1, '~x~y': 'z' },
      { 'a>b': 2, 'n>': 6, n: 9, '~x~y': 'w' },
    ]);
    for (const where of ['a>b=1', 'a>b!=2', 'a>b<2', 'n>=5', '~x~y=z']) {
      expect((await json(['parse', '--where', where], { input })).rows).toMatchObject([{ n: 1 }]);
    }
  });

  it('says how many values it could not compare', async () => {
    const { text } = await ask('parse --where n>1', { input: jsonLines([{ n: 4 }, { n: 'Active' }, { n: null }]) });
    expect(text).toContain('1 of 3 rows matched.');
    expect(text).toContain('Left out 1 row with a value that --where could not compare.');
  });

  it.each([
    ['status', 'In a shell, put it in quotes'],
    ['status>=high', 'with >= takes a number, a time or an address, not "high"'],
    ['status<', 'with < takes a number'],
    ['stauts>=1', 'There is no field "stauts" (did you mean status?)'],
  ])('refuses %s', async (where, message) => {
    const { error } = await json(['parse', '--where', where], { input: '{"status":200}' });
    expect(error).toEqual({ code: 'usage', message: expect.stringContaining(message) });
  });
});

describe('--sort', () => {
  const by = (isDescending = false) => [{ field: 'f', isDescending }];

  it.each([
    [[-1, '2', 10, '1K']],
    [['9.0.0.1', '10.0.0.0/8', '10.0.0.0/24', '10.0.0.9:22', '10.0.0.9:443', '10.0.0.10']],
    [['::1', '2001:db8::9', '2001:db8::a', '2001:db8::10']],
    [['Feb 28 10:00:00', 'Mar  4 09:00:00', 'Apr  1 08:00:00']],
    [['04/Mar/2025:10:30:00 +0100', '04/Mar/2025:10:00:00 +0000', '01/Apr/2025:00:00:00 +0000']],
    [['eth0', 'Gi0/2', 'gi0/10', 'Gi1/1']],
    [['00:00:5e:00:53:0a', '00:00:5e:00:53:10', '00:00:5e:00:53:1a']],
  ])('orders %j, with empty cells last both ways', async (cells) => {
    const sorted = async (given, isDescending) =>
      (
        await sortRows(
          [null, ...given].map((f) => ({ f })),
          by(isDescending),
        )
      ).map(({ f }) => f);
    expect(await sorted(cells.toReversed(), false)).toEqual([...cells, null]);
    expect(await sorted(cells, true)).toEqual([...cells.toReversed(), null]);
  });

  it('sorts by several fields, also by one that is not shown', async () => {
    const input = jsonLines([
      { a: 1, b: 1, n: 'x' },
      { a: 2, b: 9, n: 'y' },
      { a: 1, b: 2, n: 'z' },
    ]);
    expect((await ask('parse --sort a,-b --fields n --csv', { input })).text).toBe('n\nz\nx\ny\n');
  });

  it('sorts the tables and the JSON of any command, and CSV across tables', async () => {
    const input = '192.0.2.10 192.0.2.9 192.0.2.10 2001:db8::1 2001:db8::1 2001:db8::1';
    expect((await json(['extract', '--sort', 'value'], { input })).ipv4).toMatchObject([{ count: 1 }, { count: 2 }]);
    expect((await ask('extract --sort -count --fields count --csv', { input })).text).toBe('count\n3\n2\n1\n');
  });

  it('sorts the counts of --count-by', async () => {
    const input = jsonLines([{ n: 10 }, { n: 9 }, { n: 10 }]);
    expect((await ask('parse --count-by n --sort n --csv', { input })).text).toBe('value,count\n9,1\n10,2\n');
    expect((await ask('parse --count-by n --sort m', { input })).text).toContain('takes count or value');
  });

  function collect(rows, destination: CollectOptions['destination'], format = 'text') {
    const collector = new RowCollector({ destination, output: { format, where: [], sort: by(true) } }, ['f', 'n']);
    for (const row of rows) collector.add(row);
    return collector.finish();
  }

  it('gives collected rows the order of a stable sort, however few of them are held', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(300), { minLength: 2500, maxLength: 3000 }), async (values) => {
        const rows = values.map((f, n) => ({ f, n }));
        const wanted = rows.toSorted((a, b) => b.f - a.f);
        expect(collect(rows, 'terminal')).toMatchObject({ rows: wanted.slice(0, SHOWN_ROWS), total: rows.length });
        expect(JSON.parse(`[${Buffer.concat(collect(rows, 'chat', 'json').chunks)}]`)).toEqual(wanted);
        expect(await sortPaced(rows, (a, b) => b.f - a.f)).toEqual(wanted);
      }),
      { numRuns: 3 },
    );
  });

  it('shows the first rows in chat when all are too many to attach, and refuses a terminal past the limit', () => {
    const n = 'x'.repeat(1_000_000);
    const rows = Array.from({ length: MAX_SORTED_LENGTH / n.length + 2 }, (_, f) => ({ f, n }));
    const { chunks, rows: shown } = collect(rows.slice(0, 30), 'chat');
    expect([chunks, shown[0].f]).toEqual([undefined, 29]);
    expect(() => collect(rows, 'stream', 'csv')).toThrow('--sort with --csv or --json takes at most');
  }, 30_000);
});

it('sorts an address by itself where what follows its colon is no port', async () => {
  const peers = ['192.0.2.1:1e-1', '192.0.2.1:1e999', '192.0.2.1:999999', '192.0.2.1:80', '192.0.2.2:80'];
  const input = jsonLines([peers[4], peers[3], ...peers.slice(0, 3)].map((peer) => ({ peer })));
  const { rows } = await json(['parse', '--as', 'jsonl', '--sort', 'peer'], { input });
  expect(rows.map(({ peer }) => peer)).toEqual(peers);
});

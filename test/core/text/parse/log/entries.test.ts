import { describe, expect, it } from 'vitest';
import { parse } from '../../../../../src/core/text/parse/parse.js';

const TIME = '2031-02-11 08:00:01';
const read = (...lines: string[]) => parse(lines.join('\n'));

describe('a stack trace belongs to its entry', () => {
  it.each([
    ['Node', ['TypeError: a is not a function', '    at open (/app/db.js:41:7)', "  code: 'X'", '}']],
    ['Go', ['goroutine 1 [running]:', 'main.(*Db).open(0xc000010000)', '\t/app/db.go:41 +0x1d']],
    ['PHP', ['Stack trace:', '#0 /app/db.php(41): open()', '#1 {main}']],
    ['.NET', ['System.IO.IOException: no', ' ---> System.Exception: why', '   at App.Db.Open() in Db.cs:line 41']],
    ['Java with its indents lost', ['java.io.IOException: no', 'at a.B.c(B.java:10)', '... 3 more']],
  ])('%s', (_, trace) => {
    expect(read(`${TIME} ERROR stopped`, ...trace, `${TIME} INFO started`)).toMatchObject({
      rows: [{ message: 'stopped', detail: trace.join('\n') }, { line: trace.length + 2 }],
      unparsedLines: 0,
    });
  });

  it('also where the journal gives each line a prefix', () => {
    const lines = [
      'crash',
      'Traceback (most recent call last):',
      '  File "a.py", line 1',
      '    a()',
      'KeyError: 1',
      'on',
    ];
    expect(read(...lines.map((line) => `Feb 11 08:00:01 gw app[7]: ${line}`)).rows).toMatchObject([
      { message: 'crash', isError: true, detail: expect.stringMatching(/^Traceback.*KeyError: 1$/s) },
      { message: 'on' },
    ]);
  });

  it('and says how many lines of a very long one were left out', () => {
    const [{ detail }] = read(`${TIME} ERROR stopped`, ...Array(5000).fill('\tat a.B.c(B.java:10)')).rows;
    const lines = detail.split('\n');
    expect(lines.at(-1)).toBe(`… ${(5001 - lines.length).toLocaleString('en')} more lines`);
  });
});

it('takes a crash below a routine entry for a failure', () => {
  expect(read(`${TIME} INFO ready`, 'TypeError: a is not a function', '    at open (/app/db.js:41:7)').title).toBe(
    '1 likely failure in 1 log entry',
  );
});

it('reads a line that is nothing but time stamps', () => {
  expect(parse(`${TIME} `.repeat(20_000), { as: 'log' }).rows).toMatchObject([{ time: TIME }]);
});

it('counts the end of a trace that was cut off as not understood', () => {
  expect(read('\tat a.B.c(B.java:10)', '\tat a.B.d(B.java:20)', `${TIME} INFO on`, `${TIME} INFO off`)).toMatchObject({
    title: 'No errors or warnings in 2 log entries; 2 lines not understood',
    unparsedLines: 2,
  });
});

it('takes any text with --as log', () => {
  expect(parse('  so it began\nWARN: low on disk\nthe end', { as: 'log' })).toMatchObject({
    rows: [{ time: null, message: 'so it began' }, { level: 'warning' }, { line: 3 }],
    summary: { first: null, last: null },
    unparsedLines: 0,
  });
});

it.each([
  ['across New Year', ['Dec 31 23:59:00', 'Jan  1 00:01:00'], '2 min'],
  ['across midnight', ['23:59:00', '00:01:00'], '2 min'],
  ['with the day first', ['01/02/2031 08:00:00', '02/02/2031 08:00:00'], '1 d'],
  ['with the month first', ['02/01/2031 08:00:00', '02/02/2031 08:00:00'], '1 d'],
  ['in two zones', ['2031-02-11T09:00:00+02:00', '2031-02-11T08:00:00Z'], '1 h'],
])('finds the span of a log %s, in either order', (_, times, span) => {
  for (const order of [times, times.toReversed()]) {
    expect(read(...order.map((time) => `${time} INFO tick`))).toMatchObject({
      title: `No errors or warnings in 2 log entries over ${span}`,
      summary: { first: times[0], last: times[1] },
    });
  }
});

it.each([
  ['backup failed', true],
  ['eth0: Link is Down', true],
  ['finished with 0 errors', false],
  ['checked: errors=0 failed=0', false],
  ['reopened /var/log/error.log', false],
])('with no level, %j is an error: %s', (message, isError) => {
  expect(parse(`${TIME} ${message}`, { as: 'log' }).rows).toMatchObject([{ level: null, isError }]);
});

it('has no calm title over failures that are marked as information', () => {
  expect(read(`${TIME} INFO login failed for ann`).title).toBe(
    '1 log entry, none marked as an error, 1 with words of failure',
  );
});

it('lists each address once for each error, and no version', () => {
  const error = `${TIME} ERROR 192.0.2.1:80 to [2001:DB8::1]:443 via http://192.0.2.1/ by Chrome/120.0.0.0 at 08:00:01`;
  expect(read(error, error, `${TIME} INFO 192.0.2.9`).summary.errorAddresses).toEqual([
    { value: '192.0.2.1', count: 2 },
    { value: '2001:db8::1', count: 2 },
  ]);
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from '../../../../src/core/text/parse/parse.js';
import { testBot } from '../../../support/bot.js';

const fixture = (name: string) => readFileSync(new URL(`fixtures/table/${name}.txt`, import.meta.url), 'utf8');
const lines = (...texts: string[]) => texts.join('\n');

describe('several tables', () => {
  const { ask } = testBot();
  const vlans = fixture('vlans-wrapped');

  it('names the tables that it does not show', async () => {
    const { text } = await ask(['parse'], { input: vlans });
    expect(text).toContain('Table 1 of 2: 3 rows of 4 columns');
    expect(text).toContain('Table 2 has 2 rows: VLAN, Type, SAID, MTU');
    expect(text).toContain('parse --table 2');
  });

  it('gives the rows of the table that is picked', async () => {
    const { text } = await ask(['parse', '--table', '2', '--csv'], { input: vlans });
    expect(text.trim().split(/\r?\n/)).toEqual(['VLAN,Type,SAID,MTU', '1,enet,100001,1500', '20,enet,100020,1500']);
  });

  it.each([
    [['--table', '3'], vlans, 'There is no table 3: this text has only 2 tables.'],
    [['--table', '1'], 'hello there', 'There is no table 1: this text has no table.'],
    [['--table', '1', '--as', 'csv'], vlans, '--table works with the format table'],
  ])('refuses %j', async (options, input, message) => {
    const { text, exitCode } = await ask(['parse', ...options], { input });
    expect(text).toContain(message);
    expect(exitCode).toBe(2);
  });

  it('adds a later table with the same header to the first, past another one', () => {
    const { rows, summary } = parse(`${vlans}\n${vlans}`) ?? {};
    expect(rows?.map(({ VLAN }) => VLAN)).toEqual(['1', '20', '30', '1', '20', '30']);
    expect(summary?.tables).toBe(2);
  });

  it('keeps apart two tables whose columns stand in the same places', () => {
    const text = lines(
      'Port     InOctets  InPkts',
      'Gi0/1        1200      10',
      '',
      'Port    OutOctets OutPkts',
      'Gi0/1        3400      20',
    );
    expect(parse(text, { table: 2 })?.rows).toEqual([{ Port: 'Gi0/1', OutOctets: '3400', OutPkts: '20' }]);
  });

  it('finds a table far below the lines that detection sees', () => {
    const first = Array.from({ length: 1500 }, (_, index) => `host${index}`.padEnd(10) + index);
    const text = lines('Name      Count', ...first, '', 'Disk   Size  Used', 'sda    30G   12G', 'sdb    10G   1G');
    expect(parse(text)).toMatchObject({ summary: { rows: 1500, tables: 2 }, unparsedLines: 0 });
    expect(parse(text, { table: 2 })?.rows.at(-1)).toEqual({ Disk: 'sdb', Size: '10G', Used: '1G' });
  });

  it('takes no title for a row, and no later header for a row of an empty table', () => {
    const text = lines(
      'Active Internet connections (w/o servers)',
      'Proto Recv-Q Send-Q Local Address           Foreign Address         State',
      'Active UNIX domain sockets (w/o servers)',
      'Proto RefCnt Flags       Type       State         I-Node   Path',
      'unix  2      [ ]         DGRAM                    36371    /run/notify',
    );
    expect(parse(text)?.rows).toMatchObject([{ Proto: 'unix', State: null, Path: '/run/notify' }]);
  });

  it('counts rows above the header as not understood', () => {
    const text = lines('sda9   30G   12G', '', 'Disk   Size  Used', 'sda    30G   12G', 'sdb    10G   1G');
    expect(parse(text)).toMatchObject({ summary: { rows: 2 }, unparsedLines: 1 });
  });
});

describe('findings', () => {
  const BGP = 'Neighbor        V    AS MsgRcvd MsgSent   TblVer  InQ OutQ Up/Down  State/PfxRcd';
  const session = (state: string) => `198.51.100.2    4 64501    9120    9133       41    0    0 5d18h    ${state}`;

  it.each([
    ['       0', '1 of 1 BGP neighbour up'],
    ['(Policy)', '1 of 1 BGP neighbour up'],
    ['Idle (Admin)', '1 of 1 BGP neighbour down: 198.51.100.2 (Idle (Admin))'],
    ['OpenSent', '1 of 1 BGP neighbour down: 198.51.100.2 (OpenSent)'],
    ['Unheard', '1 row of 10 columns'],
  ])('judges the BGP state %j', (state, title) => {
    expect(parse(lines(BGP, session(state)))?.title).toBe(title);
  });

  it('reads a neighbour whose long address has a line of its own', () => {
    const wrapped = [
      '2001:db8:aaaa:bbbb::2',
      '                4 64502       0       0        1    0    0 never    Active',
    ];
    expect(parse(lines(BGP, session('       4'), ...wrapped))?.summary.down).toEqual([
      { neighbour: '2001:db8:aaaa:bbbb::2', state: 'Active' },
    ]);
  });

  it('counts the ports of every table, unless one is picked', () => {
    const text = lines(
      'Port   VRF   Status IP Address   MTU',
      '------------------------------------',
      'mgmt0  --    up     192.0.2.7    1500',
      '',
      'Ethernet   VLAN  Status  Reason',
      'Interface',
      '-----------------------------------------------',
      'Eth1/1     1     down    Link not connected',
      'Eth1/2     1     down    Administratively down',
    );
    expect(parse(text)?.title).toBe('1 of 3 ports down: Eth1/1; 1 disabled');
    expect(parse(text, { table: 1 })?.title).toBe('1 of 1 port up');
  });

  it('does not take the state of a feature for that of the link', () => {
    const text = lines('Port    Status     Limit', 'Gi0/1   Disabled   10', 'Gi0/2   Enabled    10');
    expect(parse(text)?.title).toBe('2 rows of 3 columns');
  });

  it('counts the ports below a row that goes on for several lines, and below a pager', () => {
    const text = lines(
      'Interface     Admin Link Proto    Local',
      'ge-0/0/0      up    up',
      'ge-0/0/0.0    up    up   inet     192.0.2.1/24',
      '                         inet6    2001:db8::1/64',
      'ge-0/0/1      up    down',
      '---(more)---',
      'ge-0/0/2      down  down',
    );
    expect(parse(text)).toMatchObject({ format: 'table', title: '1 of 4 ports down: ge-0/0/1; 1 disabled' });
  });

  it('counts connections where nothing listens', () => {
    const text = lines(
      'State      Recv-Q Send-Q Local Address:Port  Peer Address:Port',
      'ESTAB      0      0          192.0.2.7:22     198.51.100.7:50122',
      'TIME-WAIT  0      0          192.0.2.7:443    198.51.100.7:50123',
      'TIME-WAIT  0      0          192.0.2.7:443    198.51.100.7:50124',
    );
    expect(parse(text)?.title).toBe('3 connections: 2 time-wait, 1 estab');
  });
});

describe('what is no table', () => {
  it.each([
    lines('Hi team,  the link is down again.', 'We checked  the cable twice.', 'Please call  me at 5.'),
    lines('41007 gw-3 link flap 1741083301 1 retry  (port 12)', '41011 gw-7 link flap 1741083322 1 retry  (port 14)'),
    lines('INFO   main   Starting server', 'INFO   main   Listening on port 8080', 'WARN   pool   Queue at 90%'),
    lines('server {', '    listen       80;', '    server_name  example.com;', '    root         /srv/www;', '}'),
    lines('ServerName     example', 'Timeout        300', 'KeepAlive      5', 'MaxClients     150'),
    lines('Standard IP access list 9', '    20 deny   any log', '    30 permit 192.0.2.7', '    40 permit 192.0.2.8'),
    lines('127.0.0.1       localhost', '192.0.2.1       gw.example.com   gw'),
    lines('Frame drop:', '  Bad length (bad-length)     111', '  Bad version (bad-version)   112'),
  ])('%j', (text) => {
    expect(parse(text)?.format).not.toBe('table');
  });

  it('is read as one when the user insists', () => {
    expect(parse('a b\nc d', { as: 'table' })?.rows).toEqual([{ a: 'c', b: 'd' }]);
  });
});

it('gives back the cells of any table that printf could have drawn', () => {
  const kinds = [fc.ipV4(), fc.nat(99_999).map(String), fc.nat(48).map((port) => `Gi0/${port}`)];
  const columns = fc.array(fc.record({ kind: fc.nat(2), isRight: fc.boolean(), gap: fc.integer({ min: 2, max: 5 }) }), {
    minLength: 3,
    maxLength: 6,
  });
  const tables = columns.chain((shapes) =>
    fc.tuple(
      fc.constant(shapes),
      fc.array(fc.tuple(...shapes.map(({ kind }) => kinds[kind])), { minLength: 1, maxLength: 8 }),
    ),
  );
  fc.assert(
    fc.property(tables, fc.boolean(), ([shapes, rows], isRuled) => {
      const names = ['Name', 'Peer ID', 'Size', 'Last Seen', 'Via', 'Cost'].slice(0, shapes.length);
      const widths = names.map((name, at) => Math.max(name.length, ...rows.map((row) => row[at].length)));
      const draw = (cells) =>
        shapes.map(({ isRight, gap }, at) => cells[at][isRight ? 'padStart' : 'padEnd'](widths[at]) + ' '.repeat(gap));
      const rule = isRuled ? [widths.map((width) => '-'.repeat(width))] : [];
      const text = lines(...[names, ...rule, ...rows].map((cells) => draw(cells).join('')));
      expect(parse(text)?.rows).toEqual(
        rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))),
      );
    }),
    { numRuns: 40 },
  );
});

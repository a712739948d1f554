import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseBlock } from '../../../src/core/address/block.js';
import { loadLabels, parseLabels } from '../../../src/core/lookup/labels.js';
import { scratchFolder } from '../../support/cli.js';

it('gives the label of the longest prefix that holds the whole block', () => {
  const labels = parseLabels('10.0.0.0/8,Company\n10.1.2.3,Printer\n10.1.0.0/16,Office\n2001:db8::/32,Six\n');
  const blocks = ['10.1.2.3', '10.1.2.4', '10.9.0.1', '10.0.0.0/15', '10.0.0.0/7', '2001:db8::1', '::a01:203'];
  expect(blocks.map((block) => labels.labelOf(parseBlock(block)))).toEqual([
    'Printer',
    'Office',
    'Company',
    'Company',
    null,
    'Six',
    null,
  ]);
});

it.each([
  ['a header', 'cidr,label\n10.1.0.0/16,"Zürich, HQ"\n'],
  ['semicolons', 'sep=;\ncidr;label\n10.1.0.0/16;Zürich, HQ\n'],
  ['tabs', '10.1.0.0/16\tZürich, HQ\n'],
  ['bars and padding', ' 10.1.0.0/16 | Zürich, HQ \n'],
  ['spaces', '# our networks\n10.1.0.0/16   Zürich, HQ\n'],
  ['a title and empty rows', 'Networks;04.03.2031,09:41:27\n\n,\ncidr,label\n,\n"10.1.0.0/16","Zürich, HQ"\n\n'],
  ['an empty first column', ',,\n,cidr,label,\n,10.1.0.0/16,"Zürich, HQ",\n'],
  ['the label first', '"Zürich, HQ",10.1.0.0/16\n'],
  ['more columns', 'vlan;gateway;subnet;owner;label\n7;10.1.0.1;10.1.0.0/255.255.0.0;lee;Zürich, HQ\n'],
])('reads a file with %s', (_, text) => {
  const labels = parseLabels(text);
  expect([labels.size, labels.labelOf(parseBlock('10.1.9.9'))]).toEqual([1, 'Zürich, HQ']);
});

it.each([
  ['cidr,label\n10.1.0.0/16,A\n\n10.2.0.0/33,B\n', 'On line 4, "10.2.0.0/33" is not a subnet'],
  ['10.1/16,A\n10.2.0.0/16,B\n', 'On line 1, "10.1/16" is not a subnet'],
  ['10.1.0.0/16,A\n10.2.0.0/16\n', 'On line 2, 10.2.0.0/16 has no label'],
  ['10.1.0.0/16,A\n10.1.0.0/16,B\n', 'On line 2, 10.1.0.0/16 is labelled "A" already'],
  ['cidr,label\n', 'no row with a subnet and a label'],
])('refuses %j', (text, message) => {
  expect(() => parseLabels(text)).toThrow(message);
});

it('reads through the decoder, and names the setting when it cannot', async () => {
  const path = join(scratchFolder(), 'labels.csv');
  writeFileSync(path, '\ufeffcidr\tlabel\r\n10.1.0.0/16\tZürich\r\n', 'utf16le');
  expect((await loadLabels(path)).labelOf(parseBlock('10.1.0.1'))).toBe('Zürich');
  writeFileSync(path, 'PK\x03\x04 [Content_Types].xml');
  await expect(loadLabels(path)).rejects.toThrow('NETDESK_LABELS_FILE is wrong. The file is an office document');
});

it.each([
  '10.1.0.0,255.255.0.0,Office',
  '10.1.0.0 255.255.0.0 Office',
  'Office;10.1.0.0;/16',
  'network,prefix length,site\n10.1.0.0,16,Office',
])('takes the mask from a column of its own in %j', (text) => {
  expect(parseLabels(text).labelOf(parseBlock('10.1.2.3/32'))).toBe('Office');
});

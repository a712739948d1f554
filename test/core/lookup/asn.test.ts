import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parseIp } from '../../../src/core/address/ip.js';
import { loadAsnDatabase } from '../../../src/core/lookup/asn.js';
import { scratchFolder } from '../../support/cli.js';
import { writeMmdb } from './mmdb.js';

const NOTHING = { asn: null, org: null, country: null };

function load(bytes: Buffer | string) {
  const path = join(scratchFolder(), 'asn.mmdb');
  writeFileSync(path, bytes);
  return loadAsnDatabase(path);
}

it("reads MaxMind's and IPinfo's fields", async () => {
  const database = await load(
    writeMmdb({
      '192.0.2.0/24': { autonomous_system_number: 64_500, autonomous_system_organization: 'Example Net' },
      '198.51.100.0/24': { country: { iso_code: 'NZ' } },
      '2001:db8::/32': { asn: 'AS64501', as_name: 'Six', country_code: 'DE', country: 'Germany' },
    }),
  );
  expect(['192.0.2.9', '198.51.100.9', '2001:db8::9', '10.0.0.1'].map((ip) => database.originOf(parseIp(ip)))).toEqual([
    { asn: 64_500, org: 'Example Net', country: null },
    { ...NOTHING, country: 'NZ' },
    { asn: 64_501, org: 'Six', country: 'DE' },
    NOTHING,
  ]);
});

it('does not read an IPv6 address against an IPv4 database', async () => {
  const database = await load(writeMmdb({ '32.1.0.0/16': { autonomous_system_number: 64_500 } }, 4));
  expect(database.originOf(parseIp('32.1.13.184')).asn).toBe(64_500);
  expect(database.originOf(parseIp('2001:db8::1'))).toEqual(NOTHING);
});

it('names a file that is no database', async () => {
  await expect(load('<html>Invalid license key</html>')).rejects.toThrow('NETDESK_ASN_FILE is wrong');
  await expect(load(gzipSync(writeMmdb({})))).rejects.toThrow('unpack the .mmdb file');
});

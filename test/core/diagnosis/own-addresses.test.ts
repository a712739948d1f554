import { expect, test } from 'vitest';
import { parseIp } from '../../../src/core/address/ip.js';
import { hasSourceFor } from '../../../src/core/diagnosis/own-addresses.js';

test.each([
  ['9.9.9.9', '10.0.0.2', true],
  ['2620:fe::9', '10.0.0.2 fe80::1', false],
  ['2620:fe::9', 'fd00::2', false],
  ['fd00:9::1', 'fd00::2', true],
  ['2620:fe::9', 'fd00::2 2a00::2', true],
])('a source for %s among %s: %s', (destination, own, expected) => {
  expect(hasSourceFor(parseIp(destination), own.split(' ').map(parseIp))).toBe(expected);
});

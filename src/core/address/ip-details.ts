import { NetdeskError } from '../errors.js';
import { binaryOf } from './bits.js';
import { expandIp, formatIp, hexDigitsOf, type Ip, type IpVersion, maxValueOf, reverseName } from './ip.js';
import { swapByteOrder } from './ip-notations.js';
import { embeddedIpv4, purposeOf, type Scope } from './scope.js';

export type IpDescription = {
  address: string;
  version: IpVersion;
  expanded: string;
  integer: string;
  hex: string;
  binary: string;
  littleEndianInteger: string;
  reverseName: string;
  embeddedIpv4: string | null;
  zone: string | null;
  scope: Scope;
  purpose: string;
  rfc: number;
};

export function describeIp(ip: Ip): IpDescription {
  const { scope, name, rfc } = purposeOf(ip);
  const embedded = embeddedIpv4(ip);
  return {
    address: formatIp(ip),
    version: ip.version,
    expanded: expandIp(ip),
    integer: String(ip.value),
    hex: `0x${hexDigitsOf(ip)}`,
    binary: binaryOf(ip),
    littleEndianInteger: String(swapByteOrder(ip).value),
    reverseName: reverseName(ip),
    embeddedIpv4: embedded ? formatIp(embedded) : null,
    zone: ip.zone ?? null,
    scope,
    purpose: name,
    rfc,
  };
}

/** The address `offset` further on. Past either end is an error, not a wrap. */
export function offsetIp(ip: Ip, offset: bigint): Ip {
  const value = ip.value + offset;
  if (value >= 0n && value <= maxValueOf(ip.version)) return { ...ip, value };
  const sum = `${formatIp(ip)} ${offset < 0n ? offset : `+${offset}`}`;
  const [side, end] = value < 0n ? ['before the first', 0n] : ['past the last', maxValueOf(ip.version)];
  throw new NetdeskError('invalid', `${sum} is ${side} IPv${ip.version} address, ${formatIp({ ...ip, value: end })}.`);
}

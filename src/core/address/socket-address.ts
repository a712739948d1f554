import { formatIp, type Ip } from './ip.js';

/** An address as Node's sockets take it: with its zone. */
export function socketAddressOf(ip: Ip): string {
  return ip.zone ? `${formatIp(ip)}%${ip.zone}` : formatIp(ip);
}

/** An IPv4-mapped address is the IPv4 address: that is where the kernel would send the packet. */
export function unmapped(ip: Ip): Ip {
  return ip.version === 6 && ip.value >> 32n === 0xffffn ? { version: 4, value: ip.value & 0xffffffffn } : ip;
}

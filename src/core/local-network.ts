import { createSocket } from 'node:dgram';
import { networkInterfaces } from 'node:os';
import { formatIp, type Ip } from './address/ip.js';
import { socketAddressOf, unmapped } from './address/socket-address.js';
import { NetdeskError } from './errors.js';
import { quote } from './words.js';

/** Any port will do, because nothing is sent. */
const DISCARD_PORT = 9;

/** Connecting a UDP socket looks the route up, and sends no packet. */
export function hasRouteTo(address: Ip): Promise<boolean> {
  const ip = unmapped(address);
  return new Promise((resolve) => {
    const socket = createSocket(ip.version === 4 ? 'udp4' : 'udp6');
    const finish = (hasRoute: boolean): void => void socket.close(() => resolve(hasRoute));
    socket.once('connect', () => finish(true)).once('error', () => finish(false));
    socket.connect(DISCARD_PORT, socketAddressOf(ip));
  });
}

/** The address with its zone as sockets take it: an interface's name, or on Windows its number. */
export function tryKnownZone(ip: Ip): Ip | undefined {
  const { zone } = ip;
  if (zone === undefined) return ip;
  const interfaces = Object.entries(networkInterfaces()).map(([name, addresses = []]) => {
    const index = addresses.find(({ scopeid }) => scopeid)?.scopeid;
    return { name, number: index === undefined ? undefined : String(index) };
  });
  const found = interfaces.find(({ name }) => name === zone) ?? interfaces.find(({ number }) => number === zone);
  return found && { ...ip, zone: process.platform === 'win32' ? found.number : found.name };
}

/** Throws for an unknown zone, which the kernel would replace with an interface of its own choice. */
export function withKnownZone(ip: Ip): Ip {
  const known = tryKnownZone(ip);
  if (known) return known;
  const fault = `The bot's machine has no active interface ${quote(ip.zone ?? '')} to reach ${formatIp(ip)} through.`;
  throw new NetdeskError('invalid', `${fault} The command host lists them.`);
}

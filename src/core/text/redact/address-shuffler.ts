import { createCipheriv, randomBytes } from 'node:crypto';
import { type Block, parseBlock } from '../../address/block.js';
import { bitsOf, formatIp, type Ip, type IpVersion, parseIp } from '../../address/ip.js';
import { WELL_KNOWN_BLOCKS } from './well-known.js';

const MAX_SUBNETS = 100_000;
const BLOCK_BYTES = 16;
const IPV4_MAPPED = '::ffff:';

/** An address in one of these stays in it, and no other address enters it. */
const CLOSED_BLOCKS: readonly Block[] = [
  ...WELL_KNOWN_BLOCKS,
  ...['0.0.0.0/8', '127.0.0.0/8', '169.254.0.0/16', '224.0.0.0/4', '240.0.0.0/4'].map(parseBlock),
  ...['::/96', '::ffff:0:0/96', '2000::/3', 'fd00::/8', 'fe80::/64', 'ff00::/12'].map(parseBlock),
];

function bitStringOf({ version, value }: Ip): string {
  return value.toString(2).padStart(bitsOf(version), '0');
}

function prefixOf(block: Block): string {
  return bitStringOf({ version: block.version, value: block.first }).slice(0, block.prefix);
}

const CLOSED_PREFIXES: Readonly<Record<IpVersion, string[]>> = {
  4: CLOSED_BLOCKS.filter(({ version }) => version === 4).map(prefixOf),
  6: CLOSED_BLOCKS.filter(({ version }) => version === 6).map(prefixOf),
};

/**
 * Gives each address another one, so that two addresses that shared n leading bits still share exactly n.
 *
 * As in Crypto-PAn, whether a bit is inverted depends only on the key and on the bits before it. Three rules come
 * before the key, and they too depend only on the bits before:
 * 1. The bits that lead towards a closed block are never inverted.
 * 2. The first bit after those is always inverted, so that no address remains itself.
 * 3. The host bits of a known subnet's first address are never inverted, so that it remains a first address.
 */
export class AddressShuffler {
  /** The key is made for this object, and is kept nowhere else. */
  private readonly cipher = createCipheriv('aes-128-ecb', randomBytes(BLOCK_BYTES), null);
  /** By the version and a subnet's bits up to its last 1: the shortest prefix length of a subnet that begins there. */
  private readonly subnets = new Map<string, number>();

  /** Every subnet must be added before the first address is shuffled. */
  addSubnet(cidr: string): void {
    const [address = '', length = ''] = cidr.split('/');
    const ip = parseIp(address);
    const bits = bitStringOf(ip);
    const key = ip.version + bits.slice(0, bits.lastIndexOf('1') + 1);
    // A default route would fix the host bits of nothing but the unspecified address.
    const isFirstAddress = ip.value > 0n && bits.lastIndexOf('1') < Number(length);
    if (!isFirstAddress || this.subnets.size >= MAX_SUBNETS) return;
    this.subnets.set(key, Math.min(Number(length), this.subnets.get(key) ?? bits.length));
  }

  /** Both addresses are in canonical form. */
  shuffle(address: string): string {
    const isMapped = address.startsWith(IPV4_MAPPED) && address.includes('.');
    if (isMapped) return IPV4_MAPPED + this.shuffle(address.slice(IPV4_MAPPED.length));
    const ip = parseIp(address);
    const bits = bitStringOf(ip);
    const random = this.cipher.update(cipherBlocksOf(bits));
    const fixed = fixedBitsOf(ip.version, bits);
    let inverted = '';
    let hostBitsFrom = bits.length;
    for (let place = 0; place < bits.length; place++) {
      if (bits[place - 1] === '1') hostBitsFrom = this.subnets.get(ip.version + bits.slice(0, place)) ?? bits.length;
      if (place <= fixed) inverted += place === fixed ? 1 : 0;
      else inverted += place >= hostBitsFrom ? 0 : (random[place * BLOCK_BYTES] ?? 0) & 1;
    }
    return formatIp({ version: ip.version, value: ip.value ^ BigInt(`0b${inverted}`) });
  }
}

/** For each bit, one block that holds the bits before it and then a 1, so that no two prefixes give the same block. */
function cipherBlocksOf(bits: string): Uint8Array {
  const blocks = new Uint8Array(bits.length * BLOCK_BYTES);
  const prefix = new Uint8Array(BLOCK_BYTES);
  for (let place = 0; place < bits.length; place++) {
    const [byte, bit] = [place >> 3, 0x80 >> (place & 7)];
    const before = prefix[byte] ?? 0;
    prefix[byte] = before | bit;
    blocks.set(prefix, place * BLOCK_BYTES);
    if (bits[place] === '0') prefix[byte] = before;
  }
  return blocks;
}

/** How many leading bits lie on the way to a closed block, including the one at which the address leaves that way. */
function fixedBitsOf(version: IpVersion, bits: string): number {
  let fixed = 0;
  for (const prefix of CLOSED_PREFIXES[version]) {
    let shared = 0;
    while (shared < prefix.length && prefix[shared] === bits[shared]) shared++;
    fixed = Math.max(fixed, Math.min(shared + 1, prefix.length));
  }
  return fixed;
}

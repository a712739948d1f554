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
 * 3. The host bits of a known subnet's first and last address are never inverted, so that no host becomes one of them.
 */
export class AddressShuffler {
  /** The key is made for this object, and is kept nowhere else. */
  private readonly cipher = createCipheriv('aes-128-ecb', randomBytes(BLOCK_BYTES), null);
  /**
   * A subnet's first address ends in a run of 0s, and its last in a run of 1s. By the version and the bits before
   * such a run, this has the shortest prefix length of the subnets that have it.
   */
  private readonly subnets = new Map<string, number>();

  /** Every subnet must be added before the first address is shuffled. */
  addSubnet(cidr: string): void {
    const block = parseBlock(cidr);
    const prefix = prefixOf(block);
    if (this.subnets.size >= 2 * MAX_SUBNETS || block.prefix === bitsOf(block.version)) return;
    for (const bitBeforeRun of ['1', '0']) {
      const key = block.version + prefix.slice(0, prefix.lastIndexOf(bitBeforeRun) + 1);
      this.subnets.set(key, Math.min(block.prefix, this.subnets.get(key) ?? block.prefix));
    }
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
    // By the bit before the run: where the host bits begin, if the run so far is that of a known subnet.
    const hostBitsFrom = [bits.length, bits.length];
    for (let place = 0; place < bits.length; place++) {
      if (place > 0)
        hostBitsFrom[Number(bits[place - 1])] = this.subnets.get(ip.version + bits.slice(0, place)) ?? bits.length;
      if (place <= fixed) inverted += place === fixed ? 1 : 0;
      else inverted += place >= Math.min(...hostBitsFrom) ? 0 : (random[place * BLOCK_BYTES] ?? 0) & 1;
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

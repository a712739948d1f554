import { parseBlock } from '../../../src/core/address/block.js';

type Data = string | number | { [key: string]: Data };
type Branch = { index: number; sides: (Branch | Buffer | undefined)[] };

/** The MaxMind DB encoding of a short string, a 32-bit number or a small map. */
function encode(data: Data): Buffer {
  if (typeof data === 'number') return Buffer.from([0xc4, data >>> 24, data >> 16, data >> 8, data]);
  if (typeof data === 'string') {
    const bytes = Buffer.from(data);
    return Buffer.from([...(bytes.length < 29 ? [0x40 | bytes.length] : [0x5d, bytes.length - 29]), ...bytes]);
  }
  const entries = Object.entries(data);
  return Buffer.concat([Buffer.from([0xe0 | entries.length]), ...entries.flat().map(encode)]);
}

/** An MMDB file with 24-bit records, for blocks that do not overlap. */
export function writeMmdb(records: Record<string, Data>, version: 4 | 6 = 6) {
  const root: Branch = { index: 0, sides: [] };
  const branches = [root];
  const data: Buffer[] = [];
  for (const [cidr, record] of Object.entries(records)) {
    const block = parseBlock(cidr);
    const width = version === 4 ? 32 : 128;
    const depth = block.prefix + (block.version < version ? 96 : 0);
    const bits = [...block.first.toString(2).padStart(width, '0').slice(0, depth)].map(Number);
    let branch = root;
    for (const bit of bits.slice(0, -1)) {
      if (!branch.sides[bit]) {
        branches.push({ index: branches.length, sides: [] });
        branch.sides[bit] = branches.at(-1);
      }
      branch = branch.sides[bit] as Branch;
    }
    data.push(encode(record));
    branch.sides[bits.at(-1) ?? 0] = data.at(-1);
  }
  const tree = Buffer.alloc(6 * branches.length);
  const pointerTo = (side: Branch | Buffer | undefined) => {
    if (!Buffer.isBuffer(side)) return side?.index ?? branches.length;
    return branches.length + 16 + Buffer.concat(data.slice(0, data.indexOf(side))).length;
  };
  for (const { index, sides } of branches) {
    for (const bit of [0, 1]) tree.writeUIntBE(pointerTo(sides[bit]), 6 * index + 3 * bit, 3);
  }
  const metadata = { node_count: branches.length, record_size: 24, ip_version: version, database_type: 'Test' };
  const marker = Buffer.from('\xab\xcd\xefMaxMind.com', 'latin1');
  return Buffer.concat([tree, Buffer.alloc(16), ...data, marker, encode({ ...metadata, build_epoch: 1 })]);
}

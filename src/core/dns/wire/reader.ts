import { formatName } from './presentation.js';

/** A packet that breaks the wire format. The message finishes "the reply is broken: …". */
export class MalformedError extends Error {}

const MAX_NAME_BYTES = 255;
/** A name has at most 127 labels, so no valid one takes more jumps. */
const MAX_POINTERS = 127;

/** Reads a part of a packet, and throws `MalformedError` rather than pass its end. */
export class WireReader {
  constructor(
    private readonly packet: Buffer,
    private offset = 0,
    private readonly end = packet.length,
  ) {}

  get left(): number {
    return this.end - this.offset;
  }

  bytes(length: number): Buffer {
    if (length > this.left) throw new MalformedError('it ends too soon');
    this.offset += length;
    return this.packet.subarray(this.offset - length, this.offset);
  }

  uint(size: 1 | 2 | 4): number {
    return this.bytes(size).readUIntBE(0, size);
  }

  rest(): Buffer {
    return this.bytes(this.left);
  }

  /** Bytes that follow their one-byte length. */
  counted(): Buffer {
    return this.bytes(this.uint(1));
  }

  /** Reads the next `length` bytes with `read`, which must use them all. */
  within<T>(length: number, read: (part: WireReader) => T): T {
    this.bytes(length);
    const part = new WireReader(this.packet, this.offset - length, this.offset);
    const value = read(part);
    if (part.left > 0) throw new MalformedError('a record is longer than its data');
    return value;
  }

  untilEnd<T>(read: (reader: WireReader) => T): T[] {
    const items: T[] = [];
    while (this.left > 0) items.push(read(this));
    return items;
  }

  /** A name as a zone file writes it, with its final dot. */
  name(): string {
    const labels: Buffer[] = [];
    let reader: WireReader = this;
    let [start, size, pointers] = [this.offset, 1, 0];
    for (let length = reader.uint(1); length > 0; length = reader.uint(1)) {
      if (length >= 0xc0) {
        const target = ((length & 0x3f) << 8) | reader.uint(1);
        if (target >= start || ++pointers > MAX_POINTERS) throw new MalformedError('a name in it loops');
        start = target;
        reader = new WireReader(this.packet, target);
      } else {
        size += length + 1;
        if (length > 63 || size > MAX_NAME_BYTES) throw new MalformedError('a name in it is too long');
        labels.push(reader.bytes(length));
      }
    }
    return formatName(labels);
  }
}

import { constants } from 'node:os';
import type { Abi, Option } from './abi.js';

/** `util.getSystemErrorName` does not know EINPROGRESS. Reversed, so that EAGAIN wins over EWOULDBLOCK. */
const ERROR_NAMES = new Map(
  Object.entries(constants.errno)
    .map(([name, errno]) => [errno, name] as const)
    .reverse(),
);

/** The result of a call, or the name of its error, such as `EAGAIN`. */
export type SystemCallResult<T> = T | string;

export interface ControlMessage {
  readonly level: number;
  readonly name: number;
  readonly data: Buffer;
}

/** Its buffers are overwritten by the next `receive`. */
export interface Datagram {
  readonly data: Buffer;
  readonly address: Buffer;
  readonly control: readonly ControlMessage[];
}

/** The few calls into the C library that Node has no API for. None of them blocks. */
export interface Libc {
  readonly abi: Abi;
  open(domain: number, type: number, protocol: number): SystemCallResult<number>;
  setOption(fd: number, option: Option, value: number): SystemCallResult<number>;
  send(fd: number, packet: Buffer, address: Buffer): SystemCallResult<number>;
  connect(fd: number, address: Buffer): SystemCallResult<number>;
  receive(fd: number, flags: number): SystemCallResult<Datagram>;
  close(fd: number): void;
  /** Calls `onReady` while the socket is ready, without keeping the process alive. Returns how to stop. */
  watch(fd: number, onReady: () => void, readyTo?: 'read' | 'write'): () => void;
  /** Zero where there is no such interface. */
  interfaceIndex(name: string): number;
  /** The clock that the kernel stamps packets with, in milliseconds. */
  clock(): number;
  readTime(timeval: Buffer): number;
}

/** Rejects where the optional `koffi` package is missing, or has no build for this machine. */
export async function loadLibc(abi: Abi): Promise<Libc> {
  const { default: koffi } = await import('koffi');
  const library = koffi.load(null);
  const iovec = koffi.struct({ base: 'void *', length: 'size_t' });
  const msghdr = koffi.struct({
    name: 'void *',
    nameLength: 'uint32_t',
    iov: koffi.pointer(iovec),
    iovLength: abi.lengthType,
    control: 'void *',
    controlLength: abi.lengthType,
    flags: 'int',
  });
  const socket = library.func('int socket(int, int, int)');
  const setsockopt = library.func('int setsockopt(int, int, int, const void *, uint32_t)');
  const sendto = library.func('long sendto(int, const void *, size_t, int, const void *, uint32_t)');
  const connect = library.func('int connect(int, const void *, uint32_t)');
  const recvmsg = library.func('recvmsg', 'long', ['int', koffi.inout(koffi.pointer(msghdr)), 'int']);
  const gettimeofday = library.func('int gettimeofday(void *, void *)');

  const checked = (result: number): SystemCallResult<number> =>
    result < 0 ? (ERROR_NAMES.get(koffi.errno()) ?? `error ${koffi.errno()}`) : result;
  const [wordSize, lengthSize] = [koffi.sizeof('long'), koffi.sizeof(abi.lengthType)];
  const readTime = (timeval: Buffer): number => timeval.readUInt32LE() * 1000 + timeval.readUInt32LE(wordSize) / 1000;
  const [data, name, control, time] = [Buffer.alloc(65_536), Buffer.alloc(128), Buffer.alloc(512), Buffer.alloc(16)];

  return {
    abi,
    open: (domain, type, protocol) => checked(socket(domain, type | abi.closeOnExec, protocol)),
    setOption: (fd, [level, option], value) => checked(setsockopt(fd, level, option, Int32Array.of(value), 4)),
    send: (fd, packet, address) => checked(sendto(fd, packet, packet.length, abi.dontWait, address, address.length)),
    connect: (fd, address) => checked(connect(fd, address, address.length)),
    receive(fd, flags): SystemCallResult<Datagram> {
      const iov = { base: data, length: data.length };
      const header = {
        name,
        nameLength: name.length,
        iov,
        iovLength: 1,
        control,
        controlLength: control.length,
        flags: 0,
      };
      const length = checked(recvmsg(fd, header, flags | abi.dontWait));
      if (typeof length === 'string') return length;
      const messages = splitControl(control.subarray(0, header.controlLength), lengthSize);
      return { data: data.subarray(0, length), address: name, control: messages };
    },
    close: library.func('int close(int)'),
    watch(fd, onReady, readyTo = 'read'): () => void {
      const events = { readable: readyTo === 'read', writable: readyTo === 'write' };
      let pending: NodeJS.Immediate | undefined;
      // koffi calls back outside Node's own scope, where promises would not run; hence the immediate.
      const wake = (): void => {
        pending ??= setImmediate(() => {
          pending = undefined;
          // libuv stops watching a socket that has a queued error.
          handle.start(events, wake);
          onReady();
        });
      };
      const handle = koffi.node.poll(fd, events, wake);
      handle.unref();
      return () => {
        clearImmediate(pending);
        handle.close();
      };
    },
    interfaceIndex: library.func('unsigned int if_nametoindex(const char *)'),
    clock(): number {
      gettimeofday(time, null);
      return readTime(time);
    },
    readTime,
  };
}

function splitControl(buffer: Buffer, lengthSize: number): ControlMessage[] {
  const headerSize = lengthSize + 8;
  const messages: ControlMessage[] = [];
  for (let offset = 0; offset + headerSize <= buffer.length; ) {
    const length = Math.max(headerSize, buffer.readUInt32LE(offset));
    messages.push({
      level: buffer.readInt32LE(offset + lengthSize),
      name: buffer.readInt32LE(offset + lengthSize + 4),
      data: buffer.subarray(offset + headerSize, offset + length),
    });
    offset += Math.ceil(length / lengthSize) * lengthSize;
  }
  return messages;
}

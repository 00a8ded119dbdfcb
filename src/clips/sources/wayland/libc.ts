// Passing file descriptors over a Unix socket, which Node cannot do. The layouts are those of
// 64-bit little-endian Linux.
import { getSystemErrorName } from 'node:util';
import { loadKoffi } from '../../../base/native';

const O_CLOEXEC = 0x80000;
const [SOL_SOCKET, SCM_RIGHTS] = [1, 1];
const [MSG_DONTWAIT, MSG_NOSIGNAL, MSG_CMSG_CLOEXEC] = [0x40, 0x4000, 0x40000000];
const CMSG_HEADER_BYTES = 16;
/** libwayland sends at most 4096 bytes and 28 descriptors at a time. */
const [MAX_BYTES, MAX_FILES] = [4096, 28];

export interface Libc {
  pipe(): [read: number, write: number];
  close(file: number): void;
  send(socket: number, bytes: Buffer, file?: number): void;
  /** Undefined while nothing has come; no bytes once the other end has closed. */
  receive(socket: number): { bytes: Buffer; files: number[] } | undefined;
}

function packFile(file: number): Buffer {
  const control = Buffer.alloc(CMSG_HEADER_BYTES + 8);
  control.writeUInt32LE(CMSG_HEADER_BYTES + 4, 0);
  control.writeInt32LE(SOL_SOCKET, 8);
  control.writeInt32LE(SCM_RIGHTS, 12);
  control.writeInt32LE(file, CMSG_HEADER_BYTES);
  return control;
}

function unpackFiles(control: Buffer): number[] {
  const files: number[] = [];
  if (control.readInt32LE(12) !== SCM_RIGHTS) return files;
  for (let at = CMSG_HEADER_BYTES; at + 4 <= control.readUInt32LE(0); at += 4)
    files.push(control.readInt32LE(at));
  return files;
}

async function bind(): Promise<Libc> {
  if (process.arch !== 'x64' && process.arch !== 'arm64')
    throw new Error(`Backtrail has no Wayland support for ${process.arch}`);
  const koffi = await loadKoffi();
  const libc = koffi.load(null);
  const iovec = koffi.struct({ base: 'void *', length: 'size_t' });
  const msghdr = koffi.pointer(
    koffi.struct({
      name: 'void *',
      nameLength: 'uint32_t',
      parts: koffi.pointer(iovec),
      partCount: 'size_t',
      control: 'void *',
      controlLength: 'size_t',
      flags: 'int',
    }),
  );
  type Call = (...args: unknown[]) => number;
  const pipe2: Call = libc.func('int pipe2(void *files, int flags)');
  const close: Call = libc.func('int close(int file)');
  const sendmsg: Call = libc.func('sendmsg', 'long', ['int', msghdr, 'int']);
  const recvmsg: Call = libc.func('recvmsg', 'long', ['int', msghdr, 'int']);

  const message = (bytes: Buffer, control?: Buffer): object => ({
    name: null,
    nameLength: 0,
    parts: { base: bytes, length: bytes.length },
    partCount: 1,
    control: control ?? null,
    controlLength: control?.length ?? 0,
    flags: 0,
  });
  const failure = (call: string): Error =>
    new Error(`${call} failed with ${getSystemErrorName(-koffi.errno())}`);
  const inbox = Buffer.alloc(MAX_BYTES);
  const control = Buffer.alloc(CMSG_HEADER_BYTES + 4 * MAX_FILES);

  return {
    close,
    pipe() {
      const files = Buffer.alloc(8);
      if (pipe2(files, O_CLOEXEC) < 0) throw failure('pipe2');
      return [files.readInt32LE(0), files.readInt32LE(4)];
    },
    send(socket, bytes, file) {
      const sent = sendmsg(
        socket,
        message(bytes, file === undefined ? undefined : packFile(file)),
        MSG_NOSIGNAL,
      );
      if (sent < 0) throw failure('sendmsg');
    },
    receive(socket) {
      const size = recvmsg(
        socket,
        message(inbox, control.fill(0)),
        MSG_DONTWAIT | MSG_CMSG_CLOEXEC,
      );
      if (size >= 0)
        return { bytes: Buffer.from(inbox.subarray(0, size)), files: unpackFiles(control) };
      if (koffi.errno() === koffi.os.errno.EAGAIN) return undefined;
      throw failure('recvmsg');
    },
  };
}

let bound: Promise<Libc> | undefined;
export const loadLibc = (): Promise<Libc> => (bound ??= bind());

// node-pty's native half, used directly. Its JavaScript half either decodes the bytes or leaves IUTF8
// off, and loses the last output if the child exits while reading is paused.
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import type { SocketConstructorOpts } from 'node:net';
import { dirname, join } from 'node:path';
import { ReadStream } from 'node:tty';
import { errorCode } from '../../base/errors';
import { isMac } from '../../base/system';
import type { Program } from '../shells/launch';
import type { Start } from '../shells/shell';
import type { ConsolePty, PtyListener, Size, StartPty } from './ends';

export interface NativePty {
  fork(
    ...args: [
      file: string,
      args: string[],
      env: string[],
      cwd: string,
      columns: number,
      rows: number,
      uid: number,
      gid: number,
      utf8: boolean,
      helper: string,
      onExit: (code: number, signal: number) => void,
    ]
  ): { fd: number; pid: number; pty: string };
  open(columns: number, rows: number): { master: number; slave: number };
  /** The name of the program in the foreground. macOS takes the descriptor alone. */
  process(fd: number, tty?: string): string | undefined;
  resize(fd: number, columns: number, rows: number, width: number, height: number): void;
}

/** Keys wait while this much is written to a slow terminal. */
const READ_BYTES = 16 * 1024;
/** After a shorter read, such as a key's echo, a look for more would mostly find nothing. */
const FLOOD_BYTES = 2048;
const MAX_WAITING_INPUT_BYTES = 4 * 1024 * 1024;
/** More than a kernel holds for a pty, so all of it, unless a background job keeps writing. */
const MAX_LAST_OUTPUT_BYTES = 1024 * 1024;
const MAX_RETRY_MS = 16;

export async function loadPty(): Promise<NativePty> {
  return ((await import('node-pty')) as unknown as { native: NativePty }).native;
}

export async function loadUnixPty(): Promise<StartPty> {
  const native = await loadPty();
  return (launch, size, listener) => new Pty(native, launch, size, listener);
}

/** A program in a pty of its own. */
export class Pty implements ConsolePty {
  readonly pid: number;
  readonly path: string;
  /** Our own handle on the program's side. It keeps the last output from being lost to a hang-up. */
  readonly slave: number;
  private readonly master: number;
  private readonly stream: ReadStream;
  private readonly buffer = Buffer.allocUnsafe(READ_BYTES);
  private readonly holds = new Set<string>();
  private input: Buffer[] = [];
  private inputBytes = 0;
  private open = true;

  constructor(
    private readonly native: NativePty,
    { file, args, env }: Program & Start,
    { columns, rows }: Size,
    private readonly listener: PtyListener,
  ) {
    const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    const helper = join(
      dirname(require.resolve('node-pty')),
      `../prebuilds/darwin-${process.arch}/spawn-helper`,
    );
    const child = native.fork(
      file,
      args,
      variables,
      '',
      columns,
      rows,
      -1,
      -1,
      true,
      helper,
      (code, signal) => {
        this.readLastOutput();
        listener.exit(code, signal);
      },
    );
    [this.master, this.pid, this.path] = [child.fd, child.pid, child.pty];
    this.slave = openSync(this.path, constants.O_RDWR | constants.O_NOCTTY);
    const callback = (length: number): void =>
      listener.output(this.buffer.subarray(0, this.topUp(length)));
    this.stream = new ReadStream(this.master, {
      onread: { buffer: this.buffer, callback },
    } as SocketConstructorOpts);
    // A read fails only when the program has gone, and its exit follows.
    this.stream.on('error', () => (this.open = false)).resume();
  }

  get foregroundProgram(): string | undefined {
    if (!this.open) return undefined;
    return isMac ? this.native.process(this.master) : this.native.process(this.master, this.path);
  }

  hold(reason: string, hold: boolean): void {
    if (hold) this.holds.add(reason);
    else this.holds.delete(reason);
    if (this.holds.size > 0) this.stream.pause();
    else this.stream.resume();
  }

  write(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.inputBytes += bytes.length;
    if (this.input.push(bytes) === 1) this.sendInput(0);
    else if (this.inputBytes > MAX_WAITING_INPUT_BYTES) this.listener.inputFull(true);
  }

  resize(columns: number, rows: number): void {
    if (this.open) this.native.resize(this.master, columns, rows, 0, 0);
  }

  /** Does what closing a terminal does: the kernel sends SIGHUP to the program. */
  hangUp(): void {
    if (!this.open) return;
    this.readLastOutput();
    this.open = false;
    closeSync(this.slave);
    this.stream.destroy();
  }

  /** Node cannot wait for a pty to take more, so a full one is tried again, ever more slowly. */
  private sendInput(waitedMs: number): void {
    try {
      while (this.open && this.input.length > 0) {
        const written = writeSync(this.master, this.input[0]);
        this.inputBytes -= written;
        waitedMs = 0;
        if (written === this.input[0].length) this.input.shift();
        else this.input[0] = this.input[0].subarray(written);
      }
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') {
        setTimeout(() => this.sendInput(waitedMs + 1), Math.min(MAX_RETRY_MS, waitedMs));
        return;
      }
    }
    [this.input, this.inputBytes] = [[], 0];
    this.listener.inputFull(false);
  }

  /** A pty gives 4 KB at most a read. In a flood more is waiting, and one large write costs less. */
  private topUp(length: number): number {
    for (let more = length; more >= FLOOD_BYTES && length < READ_BYTES; length += more)
      more = this.readNow(length);
    return length;
  }

  private readNow(offset: number): number {
    try {
      return readSync(this.master, this.buffer, offset, READ_BYTES - offset, null);
    } catch {
      // EAGAIN: that was all.
      return 0;
    }
  }

  private readLastOutput(): void {
    for (let total = 0; this.open && total < MAX_LAST_OUTPUT_BYTES;) {
      const length = this.readNow(0);
      if (length === 0) return;
      total += length;
      this.listener.output(this.buffer.subarray(0, length));
    }
  }
}

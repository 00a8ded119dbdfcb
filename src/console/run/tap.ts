// Stands between a program and one of our outputs. The program must not be able to tell.
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmSync, write } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { isatty, ReadStream } from 'node:tty';
import { promisify } from 'node:util';
import { errorCode } from '../../base/errors';
import { runtimeFolder } from '../../base/paths';
import { loadPty } from '../relay/pty';

/** Once the program has ended, a pipe that stays open and silent this long is a daemon's. */
const DAEMON_SILENCE_MS = 50;
/** More than a pipe holds, so all that the program itself wrote. */
const MAX_LAST_BYTES = 1024 * 1024;

export interface Channel {
  stream: Readable;
  /** Our end and the program's. Without them, Node made the pipe. */
  descriptors?: { ours: number; theirs: number };
}

/** A real pipe: Node's own are sockets, on which `> /dev/stderr` fails. */
function openPipe(): Required<Channel> {
  const folder = mkdtempSync(join(runtimeFolder(), 'run-'));
  try {
    const path = join(folder, 'pipe');
    execFileSync('/usr/bin/mkfifo', [path]);
    const ours = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const descriptors = { ours, theirs: openSync(path, constants.O_WRONLY) };
    return { descriptors, stream: new Socket({ fd: ours, readable: true, writable: false }) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** So that the program still prints its colours. It does not become its controlling terminal. */
async function openTerminal({
  columns,
  rows,
}: {
  columns: number;
  rows: number;
}): Promise<Required<Channel>> {
  const { master, slave } = (await loadPty()).open(columns, rows);
  execFileSync('/bin/stty', ['-opost'], { stdio: [slave, 'ignore', 'ignore'] });
  return { descriptors: { ours: master, theirs: slave }, stream: new ReadStream(master) };
}

/** A channel of the same kind as our descriptor `target`. */
export const openChannel = async (
  target: number,
  size: { columns: number; rows: number },
): Promise<Required<Channel>> => (isatty(target) ? openTerminal(size) : openPipe());

async function writeAll(target: number, bytes: Buffer): Promise<void> {
  for (let at = 0; at < bytes.length;) {
    try {
      at += (await promisify(write)(target, bytes, at)).bytesWritten;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      await pause(1);
    }
  }
}

/** Copies a channel to `target`, showing each piece to `see` first. Ends with the program's last output. */
export async function copyChannel(
  { stream, descriptors }: Channel,
  target: number,
  see: (bytes: Buffer) => Promise<void>,
  exited: Promise<unknown>,
): Promise<void> {
  if (descriptors) closeSync(descriptors.theirs);
  let [hasExited, isOver, lastBytes] = [false, false, 0];
  let wake = (): void => undefined;
  void exited.then(() => {
    hasExited = true;
    wake();
  });
  stream.on('readable', () => wake());
  // A terminal says with an error that nobody has it open.
  for (const event of ['end', 'error']) {
    stream.on(event, () => {
      isOver = true;
      wake();
    });
  }

  for (;;) {
    const bytes = stream.read() as Buffer | null;
    if (bytes) {
      await see(bytes);
      // Closing our end gives the program the broken pipe that it would have met.
      if (
        !(await writeAll(target, bytes).then(
          () => true,
          () => false,
        ))
      )
        break;
      if (hasExited) lastBytes += bytes.length;
      if (lastBytes <= MAX_LAST_BYTES || stream.readableLength > 0) continue;
    } else if (isOver) {
      break;
    } else {
      const woken = new Promise<boolean>((resolve) => (wake = () => resolve(true)));
      // The extra turn lets waiting data in, however late the timer is.
      const silence = hasExited ? [pause(DAEMON_SILENCE_MS).then(() => nextTurn(false))] : [];
      if (await Promise.race([woken, ...silence])) continue;
    }
    // Something that the program left running goes on writing, and we must not wait for it.
    if (descriptors)
      spawn('cat', { stdio: [descriptors.ours, target, 'ignore'] })
        .on('error', () => undefined)
        .unref();
    break;
  }
  stream.destroy();
}

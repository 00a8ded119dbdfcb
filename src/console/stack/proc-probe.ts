// On Linux, /proc tells whether a thread of the foreground job is asleep waiting for the terminal.
import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
} from 'node:fs';
import { errorCode } from '../../base/errors';
import { isLinux } from '../../base/system';

export type Probe =
  /** `wait` differs from one wait to the next, even in one thread. */
  | { state: 'reading'; wait: string }
  /** `unknown`: a process of another user, such as sudo, cannot be looked at. */
  | { state: 'busy' | 'unknown' };

type Call = 'read' | 'select' | 'poll' | 'epoll';

const CALLS: Partial<Record<string, Record<number, Call>>> = {
  x64: {
    0: 'read',
    19: 'read',
    275: 'read',
    23: 'select',
    270: 'select',
    7: 'poll',
    271: 'poll',
    232: 'epoll',
    281: 'epoll',
    441: 'epoll',
  },
  arm64: {
    63: 'read',
    65: 'read',
    76: 'read',
    72: 'select',
    73: 'poll',
    22: 'epoll',
    441: 'epoll',
  },
};
const READABLE = 1;
/** A terminal is among a program's first descriptors. */
const MAX_DESCRIPTORS = 1024;

export const canProbe = (): boolean =>
  isLinux && process.arch in CALLS && existsSync('/proc/self/syscall');

const read = (path: string): string => readFileSync(path, 'latin1');
/** The fields after the command's name, which may hold anything. */
const statFields = (pid: number | string): string[] =>
  read(`/proc/${pid}/stat`)
    .replace(/^[^]*\) /, '')
    .split(' ');

function readMemory(task: string, address: string, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  if (BigInt(address) === 0n) return bytes;
  const file = openSync(`${task}/mem`, 'r');
  try {
    readSync(file, bytes, 0, length, BigInt(address));
    return bytes;
  } finally {
    closeSync(file);
  }
}

/** The descriptors that a sleeping thread waits to read. */
function awaitedDescriptors(task: string): number[] {
  const [number, first, second] = read(`${task}/syscall`).split(' ');
  const upTo = (count: number): number[] => [...Array(Math.min(count, MAX_DESCRIPTORS)).keys()];
  switch (CALLS[process.arch]?.[Number(number)]) {
    case 'read':
      return [Number(first)];
    case 'select': {
      const bits = readMemory(task, second, MAX_DESCRIPTORS / 8);
      return upTo(Number(first)).filter((fd) => bits[fd >> 3] & (1 << (fd & 7)));
    }
    case 'poll': {
      const slots = upTo(Number(second));
      const list = readMemory(task, first, slots.length * 8);
      return slots
        .filter((at) => list[at * 8 + 4] & READABLE)
        .map((at) => list.readInt32LE(at * 8));
    }
    case 'epoll':
      return [
        ...read(`${task}/fdinfo/${Number(first)}`).matchAll(/^tfd:\s*(\d+) events:\s*(\w+)/gm),
      ]
        .filter(([, , events]) => parseInt(events, 16) & READABLE)
        .map(([, fd]) => Number(fd));
    default:
      return [];
  }
}

function foregroundThreads(shellPid: number): string[] {
  const group = statFields(shellPid)[5];
  return readdirSync('/proc').flatMap((pid) => {
    try {
      if (!/^\d/.test(pid) || statFields(pid)[2] !== group) return [];
      return readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}`);
    } catch {
      return [];
    }
  });
}

export function probeReaders(shellPid: number, ttyPath: string): Probe {
  let state: 'busy' | 'unknown' = 'busy';
  for (const task of foregroundThreads(shellPid)) {
    try {
      const isTty = (fd: number): boolean =>
        fd >= 0 && [ttyPath, '/dev/tty'].includes(readlinkSync(`${task}/fd/${fd}`));
      if (!awaitedDescriptors(task).some(isTty)) continue;
      // A stopped thread is still inside its call.
      const status = read(`${task}/status`);
      const sleeps = /^voluntary_ctxt_switches:\s*(\d+)/m.exec(status)?.[1];
      if (/^State:\s*S/m.test(status)) return { state: 'reading', wait: `${task}:${sleeps}` };
    } catch (error) {
      if (errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM') state = 'unknown';
    }
  }
  return { state };
}

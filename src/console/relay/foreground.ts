// Which process has a terminal's keyboard.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { isLinux, isWindows } from '../../base/system';

export interface ProcessFacts {
  words: string[];
  /** The same in a fork, and different after `exec`. Without /proc that takes different arguments. */
  image: string;
}

const [GROUP, FOREGROUND_GROUP, STACK_ADDRESS] = [2, 5, 25];

/** The fields after the command's name, which may hold anything. */
const statFields = (pid: number): string[] =>
  readFileSync(`/proc/${pid}/stat`, 'latin1')
    .replace(/^[^]*\) /, '')
    .split(' ');

const ps = (field: string, pid: number): string =>
  spawnSync('/bin/ps', ['-ww', '-o', `${field}=`, '-p', String(pid)], {
    encoding: 'utf8',
  }).stdout.trim();

/** A process may end at any moment. */
function ifAlive<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const processFacts = (pid: number): ProcessFacts | undefined =>
  ifAlive(() => {
    if (isWindows) return undefined;
    if (!isLinux) {
      const image = ps('args', pid);
      return { words: image.split(' '), image };
    }
    const stack = statFields(pid)[STACK_ADDRESS];
    const words = readFileSync(`/proc/${pid}/cmdline`, 'utf8').replace(/\0+$/, '').split('\0');
    // A fork that starts its program between the two reads would look like a new shell.
    if (stack !== statFields(pid)[STACK_ADDRESS]) return processFacts(pid);
    return { words, image: `${words.join(' ')} ${stack}` };
  });

/** The leader of the foreground job on the terminal of process `pid`. */
export const foregroundOf = (pid: number): number | undefined =>
  ifAlive(() => Number(isLinux ? statFields(pid)[FOREGROUND_GROUP] : ps('tpgid', pid)));

/** Whether this process gets its terminal's keys, and so their signals. */
export const isInForeground = (): boolean =>
  foregroundOf(process.pid) ===
  (ifAlive(() => Number(isLinux ? statFields(process.pid)[GROUP] : ps('pgid', process.pid))) ?? 0);

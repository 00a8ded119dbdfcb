import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';
import { errorCode } from '../../base/errors';
import type { Size, Terminal, TerminalListener } from './ends';

const STDOUT = 1;
const nap = new Int32Array(new SharedArrayBuffer(4));

/** The terminal that the relay itself runs in. */
export class OuterTerminal implements Terminal {
  private listener?: TerminalListener;
  private writable = true;

  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  /** Makes the terminal a plain pipe for bytes, and starts reading it. */
  attach(listener: TerminalListener): void {
    this.listener = listener;
    const { stdin } = process;
    this.takeKeys();
    const ended = (): void => (stdin.isTTY ? listener.closed() : listener.inputEnded());
    stdin
      .on('data', (bytes: Buffer) => listener.input(bytes))
      .on('end', ended)
      .on('error', ended);
    process.stdout.on('resize', () => listener.resized());
  }

  /** The opposite of `restore`. */
  takeKeys(): void {
    if (!process.stdin.isTTY) return;
    process.stdin.setRawMode(true).resume();
    // Raw mode leaves this on, which would turn a bare LF into CRLF.
    spawnSync('/bin/stty', ['-opost'], { stdio: [0, 'ignore', 'ignore'] });
  }

  holdInput(hold: boolean): void {
    if (hold) process.stdin.pause();
    else if (process.stdin.isPaused()) process.stdin.resume();
  }

  /** Blocks while the terminal is behind, which holds the program back as the terminal itself would. */
  write(data: Buffer | string): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    for (let at = 0; at < bytes.length && this.writable;) {
      try {
        at += writeSync(STDOUT, bytes, at);
      } catch (error) {
        this.writable = errorCode(error) === 'EAGAIN' || errorCode(error) === 'EINTR';
        if (this.writable) Atomics.wait(nap, 0, 0, 1);
        else setImmediate(() => this.listener?.closed());
      }
    }
  }

  finish(): void {
    this.restore();
  }

  /** Puts back the modes that `attach` found, output processing included. */
  restore(): void {
    if (process.stdin.isTTY && !process.stdin.destroyed) process.stdin.setRawMode(false).pause();
  }
}

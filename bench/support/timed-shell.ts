// A shell in a pty that does as little as it can with what it reads, so that it can be timed.
import * as pty from 'node-pty';
import { readFileSync } from 'node:fs';
import type { sandbox } from '../../test/support/sandbox';

export const PROMPT = 'READY> ';

export class TimedShell {
  private readonly child: pty.IPty;
  private tail = '';
  private waiting?: [string, () => void];

  constructor([program, ...args]: string[], user: ReturnType<typeof sandbox>) {
    this.child = pty.spawn(program, args, {
      cols: 120,
      rows: 40,
      cwd: user.home,
      env: user.env,
      encoding: null,
    });
    this.child.onData((bytes) => {
      this.tail =
        this.tail.slice(-100) +
        Buffer.prototype.toString.call(bytes, 'latin1', Math.max(0, bytes.length - 300));
      if (this.waiting && this.tail.includes(this.waiting[0])) this.waiting[1]();
    });
  }

  /** Sends keys, and waits for `text`. */
  ask(keys: string, text = PROMPT): Promise<void> {
    this.tail = '';
    return new Promise((resolve) => {
      this.waiting = [text, resolve];
      this.child.write(keys);
    });
  }

  peakMegabytes(): number {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    return Number(/VmHWM:\s*(\d+)/.exec(status)![1]) / 1024;
  }

  close(): Promise<unknown> {
    this.child.write('\x15exit\r');
    return new Promise((resolve) => this.child.onExit(resolve));
  }
}

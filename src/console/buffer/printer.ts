import { spawn } from 'node:child_process';
import { describeError } from '../../base/errors';
import { findProgram } from '../../base/find-program';
import { type Appender, MAX_BLOCKED_BYTES } from '../recorder/append-file';

/** How long the end of a hardcopy waits for `lp` to take the last job. */
const CLOSE_WAIT_MS = 2000;

/** Prints by `lp`, one job at a time; what comes meanwhile makes the next job. */
export class Printer implements Appender {
  private waiting = '';
  private job?: Promise<void>;

  constructor(private readonly onFailure: (cause: string) => void) {
    if (!findProgram('lp')) throw new Error('PRT: prints with lp, which is not installed');
  }

  write(text: string): void {
    this.waiting += text;
    if (this.waiting.length > MAX_BLOCKED_BYTES) this.fail('lp is not taking it');
    else if (this.waiting) this.job ??= this.print();
  }

  async close(): Promise<void> {
    await Promise.race([this.job, new Promise((resolve) => setTimeout(resolve, CLOSE_WAIT_MS))]);
  }

  private async print(): Promise<void> {
    while (this.waiting) {
      const lp = spawn('lp', { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
      lp.stdin.on('error', () => undefined).end(this.waiting);
      this.waiting = '';
      const cause = await new Promise<string | undefined>((resolve) => {
        lp.on('error', (error) => resolve(describeError(error)));
        lp.on('exit', (code) => resolve(code === 0 ? undefined : `lp ended with status ${code}`));
      });
      if (cause) this.fail(cause);
    }
    this.job = undefined;
  }

  private fail(cause: string): void {
    this.waiting = '';
    this.onFailure(cause);
  }
}

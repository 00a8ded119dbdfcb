// The `osascript` process that runs media/macos/pasteboard.js.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { describeError } from '../../../base/errors';
import { oneLine } from '../../../base/format';
import { installedFile } from '../../../base/paths';

/** A script frees Cocoa's objects only when it ends, so after about an hour another takes over. */
const REQUESTS_PER_CHILD = 7200;

export class ScriptChild {
  private child?: ChildProcessWithoutNullStreams;
  private asked = 0;
  private waiting?: { resolve(line: string): void; reject(error: Error): void };
  private failure?: Error;

  constructor(private readonly osascript: string) {}

  /** One request at a time. After one has failed, all do. */
  async ask<T>(request: object, patienceMs: number): Promise<T> {
    if (this.failure) throw this.failure;
    if (++this.asked % REQUESTS_PER_CHILD === 0) this.endChild();
    const child = (this.child ??= this.start());
    const timer = setTimeout(() => this.fail('osascript has gone silent'), patienceMs);
    const line = await new Promise<string>((resolve, reject) => {
      this.waiting = { resolve, reject };
      child.stdin.write(`${JSON.stringify(request)}\n`);
    }).finally(() => clearTimeout(timer));
    try {
      return JSON.parse(line) as T;
    } catch {
      // The parser's own message would quote the line, which may hold a copy.
      throw this.fail('osascript gave an answer that is not JSON');
    }
  }

  fail(cause: string): Error {
    this.failure ??= new Error(cause);
    this.waiting?.reject(this.failure);
    this.endChild();
    return this.failure;
  }

  private endChild(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcessWithoutNullStreams {
    const child = spawn(this.osascript, [
      '-l',
      'JavaScript',
      installedFile('media/macos/pasteboard.js'),
    ]);
    let complaint = '';
    child.stderr.on('data', (text: Buffer) => (complaint = oneLine(text.toString())));
    child.stdin.on('error', () => undefined);
    createInterface(child.stdout).on('line', (line) => this.waiting?.resolve(line));
    child.on('error', (error) => this.fail(describeError(error)));
    child.on('close', (code, signal) => {
      if (child === this.child)
        this.fail(`osascript ended with ${signal ?? code}${complaint && `: ${complaint}`}`);
    });
    return child;
  }
}

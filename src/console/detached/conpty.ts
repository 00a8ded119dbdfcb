// A program in a Windows pseudo console.
import type { IPty } from 'node-pty';
import { findProgram } from '../../base/find-program';
import type { ConsolePty, PtyListener, Size, StartPty } from '../relay/ends';
import type { Launch } from '../shells/launch';

/** Asks the terminal to send keys as Windows' key events, in which the relay would find no Ctrl-C. */
const KEY_EVENTS_ON = '\x1b[?9001h';

type Spawn = typeof import('node-pty').spawn;

/** The ConPTY that ships with node-pty passes marks on in order, and Windows' own does not. */
function spawnInBest(spawn: Spawn, { file, args, env }: Launch, { columns, rows }: Size): IPty {
  const start = (useConptyDll: boolean): IPty =>
    spawn(findProgram(file) ?? file, args, { env, cols: columns, rows, useConptyDll });
  if (process.env.BACKTRAIL_CONPTY === 'system') return start(false);
  try {
    return start(true);
  } catch {
    return start(false);
  }
}

class ConPty implements ConsolePty {
  private readonly holds = new Set<string>();
  private isOpen = true;

  constructor(
    private readonly pty: IPty,
    listener: PtyListener,
  ) {
    pty.onData((text) => listener.output(Buffer.from(text.replace(KEY_EVENTS_ON, ''))));
    pty.onExit(({ exitCode }) => {
      this.isOpen = false;
      listener.exit(exitCode ?? 1, 0);
    });
  }

  get pid(): number {
    return this.pty.pid;
  }

  hold(reason: string, hold: boolean): void {
    if (hold) this.holds.add(reason);
    else this.holds.delete(reason);
    if (this.holds.size > 0) this.pty.pause();
    else this.pty.resume();
  }

  write(bytes: Buffer): void {
    if (this.isOpen && bytes.length > 0) this.pty.write(bytes);
  }

  resize(columns: number, rows: number): void {
    try {
      this.pty.resize(columns, rows);
    } catch {
      // The program has ended, and its exit follows.
    }
  }

  hangUp(): void {
    if (this.isOpen) this.pty.kill();
    this.isOpen = false;
  }
}

export async function loadConPty(): Promise<StartPty> {
  const { spawn } = await import('node-pty');
  return (launch, size, listener) => new ConPty(spawnInBest(spawn, launch, size), listener);
}

import type { ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import { isWindows } from '../../base/system';

export interface Exit {
  code: number;
  /** 0 unless a signal ended the program. */
  signal: number;
}

export const exitCodeOf = ({ code, signal }: Exit): number => (signal ? 128 + signal : code);

export const exitOf = (child: ChildProcess): Promise<Exit> =>
  new Promise((resolve) =>
    child.on('exit', (code, signal) =>
      resolve({ code: code ?? 0, signal: signal ? constants.signals[signal] : 0 }),
    ),
  );

/** The other signals would make Node dump its own core or start its debugger, or it ignores them. */
const SAFE_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGKILL', 'SIGTERM', 'SIGUSR2', 'SIGALRM'] as const;

/** Ends this process as the program ended. */
export function endLike(exit: Exit): never {
  const name = SAFE_SIGNALS.find((each) => constants.signals[each] === exit.signal);
  if (name && !isWindows) {
    process.removeAllListeners(name);
    process.kill(process.pid, name);
  }
  process.exit(exitCodeOf(exit));
}

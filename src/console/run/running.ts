import { isWindows } from '../../base/system';
import type { Exit } from '../relay/end-like';
import type { RunFacts, RunRecord } from './record-run';

export interface Running {
  record: RunRecord;
  /** Resolves after the program's last output. */
  ended: Promise<Exit>;
}

export type StartRecord = (
  size: RunFacts['size'],
  holdOutput: (hold: boolean) => void,
) => RunRecord;

const KEY_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
const OTHER_SIGNALS: NodeJS.Signals[] = ['SIGHUP', 'SIGTERM', 'SIGUSR1', 'SIGUSR2', 'SIGALRM'];

/** A program that shares our terminal gets Ctrl-C from it, and must not get it twice. */
export function forwardSignals(pid: number, sharesKeys: () => boolean): void {
  for (const name of isWindows ? ['SIGINT' as const] : [...KEY_SIGNALS, ...OTHER_SIGNALS]) {
    process.on(name, () => {
      try {
        if (!KEY_SIGNALS.includes(name) || !sharesKeys()) process.kill(pid, name);
      } catch {
        // It has just ended.
      }
    });
  }
}

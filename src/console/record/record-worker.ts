// Writes commands to the trail. It has a thread of its own because a locked store makes it wait.
import { serveWorker } from '../../base/worker';
import { beginCommand, type CommandStart, finishCommand } from '../../trail/commands';
import { driver } from '../../trail/sqlite';
import { openStore, type Store } from '../../trail/store';
import { releaseAfter } from '../screen/threads';
import type { RecordedEnd } from './command-tracker';

let store: Store | undefined;
let running: number | undefined;

const api = {
  /** Loads all code now: an update may remove it while the console runs. */
  prepare(): void {
    driver();
  },
  begin(start: CommandStart): void {
    running = undefined;
    store ??= openStore({ onNotice: (message) => void relay.notice(message) });
    running = beginCommand(store, start);
  },
  finish(end: RecordedEnd): void {
    const { buffer, byteOffset, length } = end.output;
    releaseAfter(length);
    if (!store || running === undefined) return;
    finishCommand(store, running, {
      ...end,
      output: Buffer.from(buffer, byteOffset, length).toString(),
    });
    running = undefined;
  },
  close(): void {
    store?.close();
  },
};

export type RecordApi = typeof api;

const relay = serveWorker<{ notice(message: string): void }>(api);

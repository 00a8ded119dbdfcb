// Writes commands to the trail. It has a thread of its own because a locked store makes it wait.
import { serveWorker } from '../../base/worker';
import {
  beginCommand,
  type CommandEnd,
  type CommandStart,
  finishCommand,
} from '../../trail/commands/record';
import { driver } from '../../trail/store/sqlite';
import { openStore, type Store } from '../../trail/store/store';
import { release } from '../screen/threads';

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
  finish(end: CommandEnd): void {
    setImmediate(release, end.output.length);
    if (store && running !== undefined) finishCommand(store, running, end, release);
    running = undefined;
  },
  close(): void {
    store?.close();
  },
};

export type RecordApi = typeof api;

const relay = serveWorker<{ notice(message: string): void }>(api);

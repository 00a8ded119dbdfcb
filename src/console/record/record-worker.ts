// Writes commands to the trail. It has a thread of its own because a locked store makes it wait.
import { serveWorker } from '../../base/worker';
import type { CommandEnd, CommandStart } from '../../trail/commands/record';
import type { RichText } from '../../trail/output/rich-text';
import { KnownSecrets } from '../../trail/privacy/known-secrets';
import { driver } from '../../trail/store/sqlite';
import { openStore, type Store } from '../../trail/store/store';
import type { RawOutput } from './raw-output';
import { StoredCommand } from './stored-command';

const known = new KnownSecrets(process.env);
let store: Store | undefined;
let running: StoredCommand | undefined;

const api = {
  /** Loads all code now: an update may remove it while the console runs. */
  prepare(): void {
    driver();
  },
  begin(start: CommandStart, maxBytes: number): void {
    running = undefined;
    store ??= openStore({ onNotice: (message) => void relay.notice(message) });
    running = StoredCommand.begin(store, start, maxBytes, known);
  },
  hide: (text: string) => known.addPrivateCommand(text),
  add: (raw: RawOutput) => running?.add(raw),
  cut: () => running?.output.cut(),
  skip: (bytes: number) => running?.output.skip(bytes),
  save: (at: number, draft?: RichText) => running?.save(at, draft),
  finish(end: CommandEnd): void {
    const command = running;
    running = undefined;
    command?.finish(end);
  },
  close(): void {
    store?.close();
  },
};

export type RecordApi = typeof api;

const relay = serveWorker<{ notice(message: string): void }>(api);

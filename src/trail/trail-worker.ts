// The trail for the extension, which keeps SQLite off its own thread.
import { serveWorker } from '../base/worker';
import { readClip } from './clips/clips';
import { resolveFileLinks } from './commands/file-links';
import {
  type Command,
  commandsOfDay,
  type Day,
  previousRun,
  readCommand,
  commandsBefore,
  recentDays,
} from './commands/list';
import { outputRevision, readOutput, readRichLines } from './commands/output';
import { steadyText } from './commands/steady';
import { recallCommands, type RecallQuery } from './commands/recall';
import { examine, formatFindings } from './doctor';
import { exportTrail } from './export';
import type { Format } from './import/entry';
import { importHistory, type ImportReport } from './import/import';
import { findHistoryFiles } from './import/usual-files';
import { openStore, type Store } from './store/store';
import {
  forget,
  forgetEverything,
  forgetMatching,
  matchingEntries,
  unknownIds,
} from './upkeep/forget';
import { tidyAfterImport } from './upkeep/tidy-due';

export interface TrailCallbacks {
  notice(message: string): void;
  imported(entries: number): void;
}

/** A flag in shared memory. A busy worker reads no messages, but it sees this become 1. */
export type CancelFlag = Int32Array;

const isSet = (flag: CancelFlag): boolean => Atomics.load(flag, 0) === 1;

let opened: Store | undefined;
const store = (): Store =>
  (opened ??= openStore({ onNotice: (text) => void extension.notice(text) }));

/** Returns undefined if it was cancelled. */
function importFile(
  format: Format | 'auto',
  path: string,
  flag: CancelFlag,
): ImportReport | undefined {
  try {
    return importHistory(store(), format, path, ({ commands, clips }) => {
      if (isSet(flag)) throw new Error('Cancelled.');
      void extension.imported(commands + clips);
    });
  } catch (error) {
    if (isSet(flag)) return undefined;
    throw error;
  }
}

const api = {
  days: (limit: number) => recentDays(store(), limit),
  commandsOfDay: (day: Day, limit: number) => commandsOfDay(store(), day, limit),
  previousRun: (command: Command, onlyPassed: boolean) => previousRun(store(), command, onlyPassed),
  steadyText: (id: number) => steadyText(readOutput(store(), id)),
  recall: (query: RecallQuery, limit: number) => recallCommands(store(), query, limit),
  latest: (): Command | undefined => commandsBefore(store(), 1)[0],
  /** A clip's text or a command's output. */
  text: (id: number) => store().read(() => readClip(store(), id)?.text ?? readOutput(store(), id)),
  command: (id: number) => readCommand(store(), id),
  richLines: (id: number, from: number, count: number) => readRichLines(store(), id, from, count),
  /** An output is complete before its command counts as ended, so the state is read first. */
  progress: (id: number) => ({
    isRunning: readCommand(store(), id)?.state === 'running',
    revision: outputRevision(store(), id),
  }),
  links: (id: number) =>
    resolveFileLinks(readOutput(store(), id), readCommand(store(), id)?.cwd ?? null),
  countMatching: (text: string) => matchingEntries(store(), text).length,
  unknownIds: (ids: number[]) => unknownIds(store(), ids),
  forget: (ids: number[]) => forget(store(), ids),
  forgetMatching: (text: string) => forgetMatching(store(), text),
  forgetEverything: () => forgetEverything(store()),
  findHistoryFiles,
  importFile,
  exportFile: (path: string) => exportTrail(store(), path),
  tidyAfterImport: () => tidyAfterImport(store()),
  doctor: (clipboardSource: string) => formatFindings(examine(clipboardSource)),
};

export type TrailApi = typeof api;

const extension = serveWorker<TrailCallbacks>(api);

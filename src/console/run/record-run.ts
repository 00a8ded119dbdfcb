import { describeError } from '../../base/errors';
import { ownConsole } from '../client';
import { CONSOLE_VARIABLE } from '../console-folder';
import { ScreenFeed } from '../relay/screen-feed';
import { CONSOLE_DEFAULTS, readConsoleSettings } from '../settings';

export interface RunRecord {
  output(bytes: Buffer): void;
  resize(columns: number, rows: number): void;
  /** Returns what went wrong with the recording, which must not be said amid the program's output. */
  finish(exitCode: number): Promise<string[]>;
}

export interface RunFacts {
  command: string;
  source: string;
  size: { columns: number; rows: number };
}

/** Whether this process is part of a private command of a console. */
export async function isInPrivateCommand(): Promise<boolean> {
  if (!process.env[CONSOLE_VARIABLE]) return false;
  return ownConsole()
    .isPrivate()
    .catch(() => false);
}

export const NO_RECORD: RunRecord = {
  output: () => undefined,
  resize: () => undefined,
  finish: () => Promise.resolve([]),
};

/** Stores one command, as a console would. `holdOutput` asks the caller to stop reading for a while. */
export function recordRun(
  { command, source, size }: RunFacts,
  holdOutput: (hold: boolean) => void,
): RunRecord {
  const notices = new Set<string>();
  let settings = CONSOLE_DEFAULTS;
  try {
    settings = readConsoleSettings();
  } catch (error) {
    notices.add(`The settings could not be read: ${describeError(error)}`);
  }
  const feed = new ScreenFeed(
    { ...size, source, settings: { ...settings, bufferLines: 0 } },
    { notice: (message) => void notices.add(message), filesChanged: () => undefined },
    holdOutput,
  );
  feed.mark({ kind: 'cwd', path: process.cwd() });
  feed.mark({ kind: 'command', text: command, certainty: 'line' });
  feed.mark({ kind: 'run' });
  return {
    output: (bytes) => feed.output(bytes),
    resize: (columns, rows) => feed.resize(columns, rows),
    finish: (exitCode) => feed.close(exitCode).then(() => [...notices]),
  };
}

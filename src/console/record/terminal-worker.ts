// Turns the raw output of VS Code's ordinary terminals into text, and stores it as a console would.
import { serveWorker } from '../../base/worker';
import {
  beginCommand,
  type CommandEnd,
  type CommandStart,
  finishCommand,
} from '../../trail/commands/record';
import { openStore, type Store } from '../../trail/store/store';
import { Screen } from '../screen/screen';
import type { ScreenReader } from '../screen/screen-reader';
import { readConsoleSettings } from '../settings';
import { CappedOutput } from './capped-output';

/** VS Code does not tell a terminal's size. On a larger screen no redrawn line has wrapped. */
const SCREEN_COLUMNS = 400;
const SCREEN_ROWS = 100;

const running = new Map<number, { screen: Screen; reader: ScreenReader; output: CappedOutput }>();
let store: Store | undefined;

const api = {
  /** Returns the command's id, or undefined if it is private. */
  begin(start: CommandStart): number | undefined {
    store ??= openStore({ onNotice: (message) => void extension.notice(message) });
    const id = beginCommand(store, start);
    if (id === undefined) return undefined;
    const screen = new Screen(SCREEN_COLUMNS, SCREEN_ROWS);
    const output = new CappedOutput(readConsoleSettings().maxOutputBytes);
    running.set(id, { screen, output, reader: screen.open((text) => output.append(text)) });
    return id;
  },
  write: (id: number, data: string) => running.get(id)?.screen.write(Buffer.from(data)),
  finish(id: number, end: Omit<CommandEnd, 'output'>): void {
    const { screen, reader, output } = running.get(id)!;
    running.delete(id);
    screen.close(reader);
    finishCommand(store!, id, { ...end, output: output.finish() });
  },
};

export type TerminalApi = typeof api;

const extension = serveWorker<{ notice(message: string): void }>(api);

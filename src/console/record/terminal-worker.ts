// Turns the raw output of VS Code's ordinary terminals into text, and stores it as a console would.
import { describeError } from '../../base/errors';
import { serveWorker } from '../../base/worker';
import type { CommandEnd, CommandStart } from '../../trail/commands/record';
import { KnownSecrets } from '../../trail/privacy/known-secrets';
import { openStore, type Store } from '../../trail/store/store';
import { Screen } from '../screen/screen';
import { readConsoleSettings } from '../settings';
import { LiveOutput, MAX_OUTPUT_BYTES, type OutputTarget } from './live-output';
import { StoredCommand } from './stored-command';

/** VS Code does not tell a terminal's size. On a larger screen no redrawn line has wrapped. */
const SCREEN_COLUMNS = 400;
const SCREEN_ROWS = 100;

const running = new Map<number, { screen: Screen; output: LiveOutput; command: StoredCommand }>();
const known = new KnownSecrets(process.env);
let store: Store | undefined;
let lastTrouble: string | undefined;

const targetOf = (command: StoredCommand): OutputTarget => ({
  add: (raw) => command.add(raw),
  cut: () => command.output.cut(),
  skip: (bytes) => command.output.skip(bytes),
  save(at, draft) {
    try {
      command.save(at, draft);
    } catch (error) {
      const trouble = `A command was not recorded: ${describeError(error)}`;
      if (trouble !== lastTrouble) void extension.notice((lastTrouble = trouble));
    }
  },
  isBusy: false,
});

const api = {
  /** Returns the command's id, or undefined if it is private. */
  begin(start: CommandStart): number | undefined {
    store ??= openStore({ onNotice: (message) => void extension.notice(message) });
    const maxBytes = Math.min(MAX_OUTPUT_BYTES, readConsoleSettings().maxOutputBytes);
    const command = StoredCommand.begin(store, { source: 'terminal', ...start }, maxBytes, known);
    if (!command) return undefined;
    const screen = new Screen(SCREEN_COLUMNS, SCREEN_ROWS);
    const output = new LiveOutput(screen, targetOf(command), start.startedAt, maxBytes);
    running.set(command.id, { screen, output, command });
    return command.id;
  },
  write: (id: number, data: string) => running.get(id)?.screen.write(Buffer.from(data)),
  finish(id: number, end: Omit<CommandEnd, 'output'>): void {
    const { output, command } = running.get(id)!;
    running.delete(id);
    output.finish();
    command.finish(end);
  },
};

export type TerminalApi = typeof api;

const extension = serveWorker<{ notice(message: string): void }>(api);

import { describeError } from '../../base/errors';
import { windowsAtPort } from '../../clips/script/port';
import { ERROR, OK } from '../../clips/script/command';
import { runLine, runWords } from '../../clips/script/run';
import type { Result } from '../../clips/script/types';
import type { ClipWindow, Session } from '../../clips/actions/session';
import { clipSettings } from '../../clips/settings';
import { fromArgv } from '../../readargs/words';
import { openStore, type Store } from '../../trail/store/store';
import { printJson, printText, warn } from '../output';
import { watch } from './watch';

export interface ClipOptions {
  unit: string;
  json?: boolean;
}

function shellSession(store: Store, unit: number): Session {
  let window: Promise<ClipWindow | undefined> | undefined;
  const firstWindow = async (): Promise<ClipWindow | undefined> =>
    (await windowsAtPort(clipSettings().portName).next()).value;
  return {
    store,
    unit,
    folder: process.cwd(),
    input: () => process.stdin,
    findWindow: () => (window ??= firstWindow()),
  };
}

function printValues(values: NonNullable<Result['values']>): Promise<void> {
  const line = 'text' in values ? String(values.text) : Object.values(values).join(' ');
  // Text goes to a pipe as it is; a terminal's prompt still needs a line of its own.
  const isComplete = 'text' in values && (!process.stdout.isTTY || line.endsWith('\n'));
  return printText(isComplete ? line : `${line}\n`);
}

/** Returns the exit code. */
export async function runClip(argv: string[], options: ClipOptions): Promise<number> {
  let store: Store | undefined;
  try {
    store = openStore({ onNotice: warn });
    const session = shellSession(store, /^\d+$/.test(options.unit) ? Number(options.unit) : NaN);
    if (argv[0]?.toLowerCase() === 'watch') {
      if (argv.length > 1 || session.unit !== 0)
        throw new Error('watch takes no arguments, and only unit 0 has changes to watch.');
      await watch(!!options.json);
      return OK;
    }
    const isOneLine = argv.length === 1 && /\s/.test(argv[0]);
    const { code, values, message } = await (isOneLine
      ? runLine(session, argv[0])
      : runWords(session, fromArgv(argv)));
    if (values) await (options.json ? printJson(values) : printValues(values));
    if (message) warn(message);
    return code;
  } catch (error) {
    warn(describeError(error));
    return ERROR;
  } finally {
    store?.close();
  }
}

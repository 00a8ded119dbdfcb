import { text } from 'node:stream/consumers';
import { describeError } from '../../base/errors';
import { ownConsole } from '../../console/client';
import { parseHistoryArguments } from '../../console/history/arguments';
import { formatEntries } from '../../console/history/entries';
import { type HookCall, planHistory } from '../../console/history/plan';
import { answerHook, callingShell } from './hook';

async function readHookCall(): Promise<HookCall> {
  const console = ownConsole();
  const dialect = callingShell()?.history;
  if (!dialect) {
    await console.status();
    throw new Error(
      'only the shell itself has the history, so type this at its prompt; a script can use "backtrail log"',
    );
  }
  const {
    BACKTRAIL_RUNS = '',
    BACKTRAIL_TIME_FORMAT,
    BACKTRAIL_TYPED,
    BACKTRAIL_HISTORY_FILE,
  } = process.env;
  return {
    dialect,
    console,
    list: await text(process.stdin),
    running: BACKTRAIL_RUNS.split(' ').filter(Boolean).map(Number),
    timeFormat: BACKTRAIL_TIME_FORMAT,
    typed: BACKTRAIL_TYPED,
    file: BACKTRAIL_HISTORY_FILE,
  };
}

export async function history(words: string[]): Promise<void> {
  const call = await readHookCall();
  const args = parseHistoryArguments(words);
  const { entries, code } = await planHistory(call, args);
  await answerHook(code, formatEntries(entries, !args.nonum));
}

/** Does what the palette has asked of this console. */
export async function serveHistory(): Promise<void> {
  const call = await readHookCall();
  const words = await call.console.takeHistoryRequest();
  if (!words) return;
  try {
    const { code, ...answer } = await planHistory(call, parseHistoryArguments(words));
    await answerHook(code);
    await call.console.answerHistoryRequest(answer);
  } catch (error) {
    await call.console.answerHistoryRequest({ entries: [], error: describeError(error) });
  }
}

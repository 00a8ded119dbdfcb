import { describeError } from '../../base/errors';
import { formatBytes } from '../../base/format';
import { type Outcome, recordChange } from '../../clips/capture';
import { ERROR, OK } from '../../clips/script/command';
import { type Watcher, watchDisplay } from '../../clips/x11/watch';
import { readSummary } from '../../trail/clips-list';
import type { Store } from '../../trail/store';
import { print, printJson, warn } from '../output';

/** A line for each copy, without its content: this output often ends up in a log. */
async function announce(store: Store, outcome: Outcome, json: boolean): Promise<void> {
  if (!outcome) return;
  if ('skipped' in outcome)
    return json ? printJson(outcome) : warn(`Skipped a copy because ${outcome.skipped}.`);
  const { id, type, size = 0 } = store.read(() => readSummary(store, outcome.id)) ?? {};
  return json ? printJson({ id, type, size }) : print(`${type} ${formatBytes(size)}\n`);
}

/** Captures the X11 clipboard until a signal ends it. Returns the exit code. */
export async function watch(store: Store, json: boolean): Promise<number> {
  const display = process.env.DISPLAY;
  if (!display) throw new Error('watch needs an X11 display, and DISPLAY is not set.');
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => stop.abort());
  let state = 'starting' as 'starting' | 'watching' | 'waiting';

  const watcher: Watcher = {
    onChange(change) {
      recordChange(store, change, { keep: true })
        .then((outcome) => announce(store, outcome, json))
        .catch((error: unknown) => stop.signal.aborted || warn(describeError(error)));
    },
    onConnection(selection, error) {
      if (selection) warn(`Watching the clipboard of display ${display}.`);
      else if (state === 'watching') warn(`${describeError(error)} Waiting for it to come back.`);
      else if (state === 'starting') return (warn(describeError(error)), stop.abort());
      state = selection ? 'watching' : 'waiting';
    },
  };
  await watchDisplay(display, watcher, stop.signal);
  return state === 'starting' ? ERROR : OK;
}

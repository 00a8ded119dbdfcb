import { once } from 'node:events';
import { formatBytes } from '../../base/format';
import { connectWorker } from '../../base/worker';
import type { ClipsWorker, Listener } from '../../clips/clips-worker';
import { print, printJson, warn } from '../output';

/** Captures the X11 clipboard until a signal ends it, in the same worker that a window uses. */
export async function watch(json: boolean): Promise<void> {
  const display = process.env.DISPLAY;
  if (!display) throw new Error('watch needs an X11 display, and DISPLAY is not set.');
  let isWatching = false;

  const listener: Listener = {
    // A line for each copy, without its content: this output often ends up in a log.
    onCopy(copy) {
      if (json) void printJson(copy);
      else if ('skipped' in copy) warn(`Skipped a copy because ${copy.skipped}.`);
      else void print(`${copy.type} ${formatBytes(copy.size)}\n`);
    },
    onEvents(working, cause) {
      if (working) warn(`Watching the clipboard of display ${display}.`);
      else if (isWatching) warn(`${cause} Waiting for it to come back.`);
      isWatching = working;
    },
    onStatus() {},
    onWarning: warn,
    onError: warn,
  };
  const ended = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => once(process, name)));
  const worker = connectWorker<ClipsWorker>('clips-worker', listener);
  try {
    await worker.api.probeDisplay(display);
    await worker.api.setChangeOptions({ keep: true });
    await Promise.race([ended, worker.api.watchDisplay(display)]);
  } finally {
    worker.dispose();
  }
}

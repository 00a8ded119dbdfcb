import { once } from 'node:events';
import { describeError } from '../../base/errors';
import { formatBytes } from '../../base/format';
import { connectWorker } from '../../base/worker';
import type { ClipsWorker, Listener } from '../../clips/clips-worker';
import { isWayland } from '../../clips/sources/desktop';
import { print, printJson, warn } from '../output';

/** Captures the system clipboard until a signal ends it, in the same worker that a window uses. */
export async function watch(json: boolean): Promise<void> {
  let isWatching = false;

  const listener: Listener = {
    // A line for each copy, without its content: this output often ends up in a log.
    onCopy(copy) {
      if (json) void printJson(copy);
      else if ('skipped' in copy) warn(`Skipped a copy because ${copy.skipped}.`);
      else void print(`${copy.type} ${formatBytes(copy.size)}\n`);
    },
    onEvents(working, detail) {
      if (working) warn(`Watching the clipboard through ${detail}.`);
      else if (isWatching) warn(`${detail} Waiting for it to come back.`);
      isWatching = working;
    },
    onStatus() {},
    onWarning: warn,
    onError: warn,
  };
  const ended = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => once(process, name)));
  const worker = connectWorker<ClipsWorker>('clips-worker', listener);
  try {
    try {
      await worker.api.probeClipboard();
    } catch (error) {
      if (!isWayland() || !process.env.DISPLAY) throw error;
      // The command has no poll to fall back on, and Xwayland sees some copies.
      warn(`${describeError(error)}. Only copies that reach X11 programs will be seen.`);
      worker.dispose();
      delete process.env.WAYLAND_DISPLAY;
      delete process.env.XDG_SESSION_TYPE;
      await worker.api.probeClipboard();
    }
    await worker.api.setChangeOptions({ keep: true });
    await Promise.race([ended, worker.api.watchClipboard(true)]);
  } finally {
    worker.dispose();
  }
}

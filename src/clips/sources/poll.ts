// Watching a clipboard that has no events.

/** Quick enough to catch one copy after another by hand. */
export const POLL_MS = 500;
/** A huge clipboard is slow to read, so reading may take this share of the time at most. */
const MAX_BUSY_SHARE = 1 / 20;
const MAX_POLL_MS = 30_000;
const LARGE_CHARS = 1024 * 1024;

export interface Polled {
  read(): PromiseLike<string>;
  /** The first text was copied before the poll began, so it is no copy of ours to keep. */
  onText(text: string, isFirst: boolean): unknown;
  onError(error: unknown): void;
}

export interface Poll {
  /** With `lastLook`, a copy made since the latest look is still reported. */
  stop(lastLook?: boolean): void;
}

/** Reports the clipboard's text whenever it changes. */
export function startPoll(polled: Polled, intervalMs = POLL_MS): Poll {
  let last: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  async function readAndReport(): Promise<void> {
    const start = performance.now();
    let busyMs = 0;
    try {
      const text = await polled.read();
      if (text.length > LARGE_CHARS) busyMs = performance.now() - start;
      const before = last;
      last = text;
      if (text !== before) await polled.onText(text, before === undefined);
    } catch (error) {
      polled.onError(error);
    }
    const wait = Math.min(MAX_POLL_MS, Math.max(intervalMs, busyMs / MAX_BUSY_SHARE));
    if (!stopped) timer = setTimeout(() => void readAndReport(), wait);
  }

  void readAndReport();
  return {
    stop(lastLook) {
      clearTimeout(timer);
      if (lastLook && !stopped) void readAndReport();
      stopped = true;
    },
  };
}

import { setTimeout as pause } from 'node:timers/promises';

const GIVE_UP_MS = Number(process.env.BACKTRAIL_TEST_PATIENCE_MS ?? 45_000);

/**
 * Waits until `probe` returns something truthy without throwing, and returns that.
 * `what` (text, or a function giving text) describes the wait if it fails.
 */
export async function until(
  probe,
  what: string | (() => unknown) = String(probe),
  giveUpMs = GIVE_UP_MS,
) {
  const deadline = Date.now() + giveUpMs;
  for (let round = 1; ; round++) {
    let cause;
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) {
      const text = typeof what === 'function' ? await what() : what;
      throw new Error(`Gave up waiting for ${text}${cause ? `\n${cause.message}` : ''}`);
    }
    await pause(Math.min(100, round * 10));
  }
}

/** Waits until the assertions in `check` pass. */
export const eventually = (check) => until(async () => (await check(), true), 'assertions to pass');

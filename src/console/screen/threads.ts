// V8 sizes its heaps by the machine, and would let a console's garbage grow to hundreds of megabytes.
import { getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { ResourceLimits } from 'node:worker_threads';
import { isLinux } from '../../base/system';

export const THREAD_LIMITS: ResourceLimits = {
  maxYoungGenerationSizeMb: 2,
  maxOldGenerationSizeMb: 256,
};

const COLLECT_EVERY_BYTES = 512 * 1024;
let collect: (() => void) | undefined;
let uncollected = 0;

/** Notes that this thread is done with so much text, and gives memory back as that adds up. */
export function release(bytes: number): void {
  if ((uncollected += bytes) < COLLECT_EVERY_BYTES) return;
  uncollected = 0;
  setFlagsFromString('--expose-gc');
  (collect ??= runInNewContext('gc') as () => void)();
}

/** Lets the relay and the shell go first. Only Linux has a priority for each thread. */
export function yieldToRelay(): void {
  if (isLinux) setPriority(Math.min(19, getPriority() + 10));
}

// V8 sizes its heaps by the machine, and would let a console's garbage grow to hundreds of megabytes.
import { getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { ResourceLimits } from 'node:worker_threads';

export const THREAD_LIMITS: ResourceLimits = {
  maxYoungGenerationSizeMb: 2,
  maxOldGenerationSizeMb: 256,
};

const LARGE_BYTES = 256 * 1024;
let collect: (() => void) | undefined;

/** Gives memory back once this thread is done with a large text. */
export function releaseAfter(bytes: number): void {
  if (bytes < LARGE_BYTES) return;
  setFlagsFromString('--expose-gc');
  setImmediate((collect ??= runInNewContext('gc') as () => void));
}

/** Lets the relay and the shell go first. Only Linux has a priority for each thread. */
export function yieldToRelay(): void {
  if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 10));
}

// V8 sizes its heaps by the machine, and would let a console's garbage grow to hundreds of megabytes.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { ResourceLimits } from 'node:worker_threads';

export const THREAD_LIMITS: ResourceLimits = {
  maxYoungGenerationSizeMb: 3,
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

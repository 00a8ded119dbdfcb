// V8 sizes its heaps by the machine, and would let a console's garbage grow to hundreds of megabytes.
import { getPriority, setPriority } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';
import { isLinux } from '../../base/system';

export const THREAD_LIMITS: ResourceLimits = {
  maxYoungGenerationSizeMb: 2,
  maxOldGenerationSizeMb: 256,
};

/** Lets the relay and the shell go first. Only Linux has a priority for each thread. */
export function yieldToRelay(): void {
  if (isLinux) setPriority(Math.min(19, getPriority() + 10));
}

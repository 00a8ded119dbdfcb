import type { ResourceLimits } from 'node:worker_threads';

/** V8 sizes a heap by the machine, and would let a flood's garbage grow to hundreds of megabytes. */
export const THREAD_LIMITS: ResourceLimits = {
  maxYoungGenerationSizeMb: 4,
  maxOldGenerationSizeMb: 512,
};

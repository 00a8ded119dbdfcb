import { join } from 'node:path';

export { findProgram as which } from '../../src/base/find-program';

export const ROOT = join(__dirname, '../..');
export const CACHE = process.env.BACKTRAIL_CACHE ?? join(ROOT, '.cache');

/** Runs a script's main function, and turns its failure into a message and exit code 1. */
export function runScript(main: () => Promise<unknown>): void {
  main().catch((error: Error) => {
    console.error(error.message);
    process.exit(1);
  });
}

import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const CACHE = process.env.BACKTRAIL_CACHE ?? join(ROOT, '.cache');

/** The full path of a program on PATH. */
export function which(program: string): string | undefined {
  for (const folder of (process.env.PATH ?? '').split(delimiter)) {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return join(folder, program);
    } catch {
      // Not in this folder.
    }
  }
  return undefined;
}

/** Runs a script's main function, and turns its failure into a message and exit code 1. */
export function runScript(main: () => Promise<unknown>): void {
  main().catch((error: Error) => {
    console.error(error.message);
    process.exit(1);
  });
}

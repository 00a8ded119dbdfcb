import { describeError } from '../../base/errors';
import type { Engine } from '../../translate/engine/engine';
import { discard } from '../../translate/files/dry-run';
import { type Input, openFile, PipeInput } from '../../translate/files/input';
import { Translation } from '../../translate/translation';
import { print, warn } from '../output';
import { ProgressLine } from './progress';
import { report } from './report';
import type { Flags } from './translate';

export const STANDARD_INPUT = '-';

async function printOne(engine: Engine, input: Input, name: string, flags: Flags): Promise<void> {
  const translation = await Translation.start(engine, input, name);
  // Printing nothing must not pass for success: the caller may be about to replace the file.
  if (!translation) throw new Error(`${name}: skipped, a binary file`);
  const line = new ProgressLine();
  const progress = { name, bytes: 0, totalBytes: input.size ?? 0 };
  const pieces = translation.pieces((bytes) => {
    progress.bytes += bytes;
    if (flags.dryRun || !process.stdout.isTTY) line.show(progress);
  });
  try {
    if (flags.dryRun) await discard(pieces);
    // A pipe may hold on to a piece, which the engine is about to overwrite.
    else for await (const piece of pieces) await print(Buffer.from(piece));
  } finally {
    line.clear();
  }
  if (!flags.dryRun) return;
  const { replacements } = translation;
  const job = { name, source: STANDARD_INPUT, destination: STANDARD_INPUT };
  const status = replacements > 0 ? 'changed' : 'unchanged';
  await report({ ...job, status, replacements }, flags.json, true);
}

/** Translates files, or standard input, to standard output. False if any failed. */
export async function printAll(engine: Engine, paths: string[], flags: Flags): Promise<boolean> {
  let succeeded = true;
  for (const path of paths) {
    try {
      const piped = path === STANDARD_INPUT;
      const input = piped ? new PipeInput(process.stdin) : await openFile(path);
      const name = piped ? 'standard input' : path;
      await printOne(engine, input, name, flags).finally(() => input.close());
    } catch (error) {
      warn(describeError(error));
      succeeded = false;
    }
  }
  return succeeded;
}

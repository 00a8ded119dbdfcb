import { createHash } from 'node:crypto';
import type { Engine } from '../../translate/engine/engine';
import { type Input, openFile, PipeInput } from '../../translate/files/input';
import { describeFailure } from '../../translate/files/job';
import { Translation } from '../../translate/translation';
import { print, warn } from '../output';
import { ProgressLine } from './progress';
import { type Flags, STANDARD_INPUT } from './flags';
import { report } from './report';

async function printOne(engine: Engine, input: Input, path: string, flags: Flags): Promise<void> {
  const name = nameOf(path);
  const translation = await Translation.start(engine, input, name);
  // Printing nothing must not pass for success: the caller may be about to replace the file.
  if (!translation) throw new Error(`${name}: skipped, a binary file`);
  const line = new ProgressLine();
  const progress = { name, bytes: 0, totalBytes: input.size ?? 0 };
  // A pipe cannot be read again, so a dry run compares hashes.
  const [before, after] = [createHash('sha256'), createHash('sha256')];
  const pieces = translation.pieces((chunk) => {
    progress.bytes += chunk.length;
    if (flags.dryRun) before.update(chunk);
    if (flags.dryRun || !process.stdout.isTTY) line.show(progress);
  });
  try {
    for await (const piece of pieces) {
      if (flags.dryRun) after.update(piece);
      // A pipe may hold on to a piece, which the engine is about to overwrite.
      else await print(Buffer.from(piece));
    }
  } finally {
    line.clear();
  }
  if (!flags.dryRun) return;
  const status = before.digest().equals(after.digest()) ? 'unchanged' : 'changed';
  const { replacements } = translation;
  await report({ name, source: path, destination: path, status, replacements }, flags);
}

const nameOf = (path: string): string => (path === STANDARD_INPUT ? 'standard input' : path);

/** Translates files, or standard input, to standard output. False if any failed. */
export async function printAll(engine: Engine, paths: string[], flags: Flags): Promise<boolean> {
  let succeeded = true;
  for (const path of paths) {
    try {
      const input = path === STANDARD_INPUT ? new PipeInput(process.stdin) : await openFile(path);
      await printOne(engine, input, path, flags).finally(() => input.close());
    } catch (error) {
      warn(describeFailure(nameOf(path), error));
      succeeded = false;
    }
  }
  return succeeded;
}

// A preview is the real run, with each result written to a private folder instead of its place.
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { errorCode } from '../../base/errors';
import { PRIVATE_FILE } from '../../base/paths';
import { Decoder } from '../encoding/decoder';
import type { Engine } from '../engine/engine';
import { identify, type Job } from '../files/job';
import { type Change, type Outcome, runJobs, type RunOptions } from '../files/run';
import { MAX_DIFF_BYTES } from '../limits';

/** A file, and how to read it for a diff. */
export interface Side {
  path: string;
  encoding: string;
}

export interface Staged {
  destination: string;
  stamp: string;
  replacements: number;
  /** The destination as it is, or the source where there is no destination yet. */
  before: Side;
  after: Side;
}

/** An editor's text for a source, as it would be saved. */
export interface UnsavedFile {
  path: string;
  bytes: Uint8Array;
}

export async function stage(
  engine: Engine,
  jobs: Job[],
  folder: string,
  unsaved: UnsavedFile[],
  onProgress?: RunOptions['onProgress'],
): Promise<{ outcomes: Outcome[]; staged: Staged[] }> {
  const standIns = new Map<string, string>();
  for (const [n, { path, bytes }] of unsaved.entries()) {
    const copy = join(folder, `${n}.unsaved`);
    await writeFile(copy, bytes, { mode: PRIVATE_FILE });
    standIns.set(await identify(path), copy);
  }

  const staged: Staged[] = [];
  async function divert({ job, stamp, content, from, to }: Change): Promise<string> {
    const { source, destination } = job;
    const copy = join(folder, `${staged.length}.new`);
    await writeFile(copy, content, { mode: PRIVATE_FILE });
    const before =
      stamp && source !== destination
        ? { path: destination, encoding: to }
        : { path: standIns.get(await identify(source)) ?? source, encoding: from };
    staged.push({
      destination,
      stamp,
      replacements: 0,
      before,
      after: { path: copy, encoding: to },
    });
    return copy;
  }

  const outcomes: Outcome[] = [];
  for await (const outcome of runJobs(engine, jobs, { divert, standIns, onProgress })) {
    outcomes.push(outcome);
    if (outcome.status === 'changed') staged.at(-1)!.replacements = outcome.replacements;
  }
  return { outcomes, staged };
}

/** The start of a file as text, and whether there is more. */
export async function readSide({ path, encoding }: Side): Promise<{ text: string; cut: boolean }> {
  const bytes = await buffer(createReadStream(path, { end: MAX_DIFF_BYTES })).catch((error) => {
    // The source is the result of an earlier entry, and not written yet.
    if (errorCode(error) === 'ENOENT') return Buffer.alloc(0);
    throw error;
  });
  const cut = bytes.length > MAX_DIFF_BYTES;
  const text = new Decoder(encoding, 'utf-8').push(bytes, !cut).toString();
  return { text: text.replace(/^\ufeff/, ''), cut };
}

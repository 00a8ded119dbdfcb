// Applying a preview, and undoing it. Each file's old content is copied and noted in the preview's
// folder before the file is replaced, so even a run that was killed half-way can be undone.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appendFile, copyFile, readFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { followLinks, replaceFile } from '../../base/atomic-file';
import { errorCode } from '../../base/errors';
import { PRIVATE_FILE } from '../../base/paths';
import { stampOf, writeDestination } from '../files/destination';
import { describeFailure, identify } from '../files/job';
import type { Staged } from './stage';

interface Note {
  path: string;
  /** The hash of what was written. */
  written: string;
  /** The name of the copy of the old content; absent for a file that the run made. */
  backup?: string;
}

export interface Tally {
  done: number;
  /** Files that were left alone, because they have been edited or with an error. */
  left: { path: string; error?: string }[];
}

const journalIn = (folder: string): string => join(folder, 'journal.jsonl');
const lineOf = (note: Note): string => '\n' + JSON.stringify(note);

/** Empty where there is no regular file. */
async function hashOf(path: string): Promise<string> {
  if (!(await stampOf(path))) return '';
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function* read(path: string, signal?: AbortSignal): AsyncIterable<Buffer> {
  yield* createReadStream(path, { signal });
}

async function identifyAll(paths: string[]): Promise<Set<string>> {
  return new Set(await Promise.all(paths.map(identify)));
}

/** Writes the staged files, except those changed since the preview or `unsaved` in an editor. */
export async function apply(
  folder: string,
  files: Staged[],
  unsaved: string[],
  signal: AbortSignal,
  onFile: (path: string, index: number) => void,
): Promise<Tally> {
  const inEditors = await identifyAll(unsaved);
  const tally: Tally = { done: 0, left: [] };
  for (const [index, { destination, stamp, after }] of files.entries()) {
    if (signal.aborted) break;
    onFile(destination, index);
    if (inEditors.has(await identify(destination)) || (await stampOf(destination)) !== stamp) {
      tally.left.push({ path: destination });
      continue;
    }
    try {
      const backup = stamp ? `${basename(after.path, '.new')}.old` : undefined;
      if (backup) await copyFile(destination, join(folder, backup));
      const note = {
        path: await followLinks(destination),
        written: await hashOf(after.path),
        backup,
      };
      await appendFile(journalIn(folder), lineOf(note), { mode: PRIVATE_FILE });
      await writeDestination(destination, read(after.path, signal), stamp);
      tally.done++;
      await rm(after.path);
    } catch (error) {
      if (!signal.aborted)
        tally.left.push({ path: destination, error: describeFailure(destination, error) });
    }
  }
  return tally;
}

async function readJournal(folder: string): Promise<Note[]> {
  const text = await readFile(journalIn(folder), 'utf8').catch((error) => {
    if (errorCode(error) === 'ENOENT') return '';
    throw error;
  });
  // A line that a full disk cut short belongs to a file that was then not written.
  return text.split('\n').flatMap((line) => {
    try {
      return [JSON.parse(line) as Note];
    } catch {
      return [];
    }
  });
}

/** Puts back the files that are still as the run left them. The rest can be tried again later. */
export async function undo(folder: string, unsaved: string[]): Promise<Tally> {
  const inEditors = await identifyAll(unsaved);
  const tally: Tally = { done: 0, left: [] };
  const notes = await readJournal(folder);
  const remaining: Note[] = [];
  for (const note of notes) {
    const { path, written } = note;
    const backup = note.backup && join(folder, note.backup);
    let error: string | undefined;
    try {
      const stamp = await stampOf(path);
      const now = await hashOf(path);
      if (now === (backup ? await hashOf(backup) : '')) continue;
      if (now === written && !inEditors.has(await identify(path))) {
        await (backup ? writeDestination(path, read(backup), stamp) : rm(path));
        tally.done++;
        continue;
      }
    } catch (cause) {
      error = describeFailure(path, cause);
    }
    tally.left.push({ path, error });
    remaining.push(note);
  }
  if (notes.length > 0)
    await replaceFile(journalIn(folder), remaining.map(lineOf).join(''), PRIVATE_FILE);
  return tally;
}

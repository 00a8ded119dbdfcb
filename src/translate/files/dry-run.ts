import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Engine } from '../engine/engine';
import { identify, type Job } from './job';
import { type Change, type Outcome, runJobs, type RunOptions } from './run';

const discard = (content: AsyncIterable<Buffer>): Promise<void> =>
  pipeline(content, new Writable({ write: (_piece, _encoding, done) => done() }));

/** What `runJobs` would do. Only a result that another job reads is kept, and only for the while. */
export async function* dryRun(
  engine: Engine,
  jobs: Job[],
  options: RunOptions,
): AsyncGenerator<Outcome> {
  const readElsewhere = new Set<string>();
  for (const { source, destination } of jobs)
    if (source !== destination) readElsewhere.add(await identify(source));
  let folder: string | undefined;
  let copies = 0;

  async function divert({ job, content }: Change): Promise<string | undefined> {
    if (!readElsewhere.has(await identify(job.destination))) {
      await discard(content);
      return undefined;
    }
    folder ??= await mkdtemp(join(tmpdir(), 'backtrail-dry-run-'));
    const copy = join(folder, String(copies++));
    await writeFile(copy, content);
    return copy;
  }

  try {
    yield* runJobs(engine, jobs, { ...options, divert });
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

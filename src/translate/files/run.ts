import { stat } from 'node:fs/promises';
import type { Engine } from '../engine/engine';
import { Translation } from '../translation';
import { stampOf, unlessSame, writeDestination } from './destination';
import { type Input, openFile } from './input';
import { describeFailure, identify, type Job } from './job';

export interface Outcome extends Job {
  status: 'changed' | 'unchanged' | 'binary' | 'failed';
  replacements: number;
  error?: string;
}

/** A job whose result differs from its destination. */
export interface Change {
  job: Job;
  /** The encodings of the source and of the result. */
  from: string;
  to: string;
  /** The destination's, from before it was read. */
  stamp: string;
  content: AsyncIterable<Buffer>;
}

export interface Progress {
  name: string;
  /** Of all the jobs together. */
  bytes: number;
  totalBytes: number;
}

export interface RunOptions {
  /**
   * Takes each result instead of its destination, and reads it to the end. If it returns the path
   * of a copy, later jobs read that copy where their source is this destination.
   */
  divert?: (change: Change) => Promise<string | undefined>;
  /** Files to read in place of others, by the identity of those. */
  standIns?: Map<string, string>;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Windows cannot replace a file that is still open as the source. */
async function* thenClose(content: AsyncIterable<Buffer>, input: Input): AsyncIterable<Buffer> {
  yield* content;
  await input.close();
}

/** Runs jobs in order. One that fails leaves its destination as it was, and the others go on. */
export async function* runJobs(
  engine: Engine,
  jobs: Job[],
  { divert, signal, onProgress, ...options }: RunOptions = {},
): AsyncGenerator<Outcome> {
  const standIns = new Map(options.standIns);
  const sizes: number[] = [];
  for (const { source } of onProgress ? jobs : [])
    sizes.push((await stat(source).catch(() => undefined))?.size ?? 0);
  const progress = { name: '', bytes: 0, totalBytes: sizes.reduce((a, b) => a + b, 0) };
  const onRead = (chunk: Buffer): void => {
    progress.bytes += chunk.length;
    onProgress?.(progress);
  };

  async function run(job: Job): Promise<Pick<Outcome, 'status' | 'replacements'>> {
    const stamp = await stampOf(job.destination);
    const standIn = standIns.size > 0 ? standIns.get(await identify(job.source)) : undefined;
    const input = await openFile(standIn ?? job.source, signal);
    try {
      const translation = await Translation.start(engine, input, job.source);
      if (!translation) return { status: 'binary', replacements: 0 };
      const content = await unlessSame(job.destination, translation.pieces(onRead));
      if (content && divert) {
        const copy = await divert({
          job,
          stamp,
          content,
          from: translation.from,
          to: translation.to,
        });
        if (copy) standIns.set(await identify(job.destination), copy);
      } else if (content) {
        await writeDestination(job.destination, thenClose(content, input), stamp);
      }
      return { status: content ? 'changed' : 'unchanged', replacements: translation.replacements };
    } finally {
      await input.close();
    }
  }

  for (const [index, job] of jobs.entries()) {
    const { name, source, destination } = job;
    const bytesAfter = progress.bytes + sizes[index];
    progress.name = name;
    const result = await run(job).catch((error: unknown) => {
      signal?.throwIfAborted();
      return { status: 'failed' as const, replacements: 0, error: describeFailure(source, error) };
    });
    progress.bytes = bytesAfter;
    yield { name, source, destination, ...result };
  }
}

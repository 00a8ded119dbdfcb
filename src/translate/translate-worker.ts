// Everything that VS Code's side of translate does with rules and files. A run has its own thread.
import { access, constants, stat } from 'node:fs/promises';
import { serveWorker } from '../base/worker';
import { Engine } from './engine/engine';
import { type FoundJob, jobsInPlace } from './files/folder';
import { identify, type Job } from './files/job';
import { plan, type RuleSource } from './plan';
import { apply, undo } from './preview/journal';
import { readSide, stage, type Staged, type UnsavedFile } from './preview/stage';
import { hasErrors } from './rules/problems';
import { writeRules } from './rules/write';
import { translateText } from './translation';

export interface TranslateCallbacks {
  progress(name: string, fraction: number): void;
}

/** Some files and folders, or the file list: all of it, or the entry with one name. */
export type Scope = { paths: string[] } | { entry: string | undefined };

/** A job with the identities of its two files. */
export interface PlannedJob extends Job {
  reads: string;
  writes: string;
  /** Why it starts as left out. */
  leftOut?: 'ignored' | 'read-only';
}

const PROGRESS_EVERY_MS = 100;

const cancel = new AbortController();
let engine: Engine;
let progressDue = 0;

function showProgress(name: string, fraction: number): void {
  if (performance.now() < progressDue) return;
  progressDue = performance.now() + PROGRESS_EVERY_MS;
  void callbacks.progress(name, fraction);
}

/** The mode counts too, since root may write anything. */
async function isReadOnly(path: string): Promise<boolean> {
  try {
    await access(path, constants.W_OK);
    return ((await stat(path)).mode & 0o222) === 0;
  } catch {
    return true;
  }
}

async function planJob(job: Job & Partial<FoundJob>): Promise<PlannedJob> {
  const { name, source, destination } = job;
  const [reads, writes] = [await identify(source), await identify(destination)];
  const planned = { name, source, destination, reads, writes };
  if (job.ignored) return { ...planned, leftOut: 'ignored' };
  return job.inFolder && (await isReadOnly(source))
    ? { ...planned, leftOut: 'read-only' }
    : planned;
}

const api = {
  /** For a rule file that is being edited. */
  async check(rules: RuleSource, withList: boolean) {
    const { file, jobs, problems } = await plan(rules, () => withList);
    return { entries: file.entries, jobs, problems };
  },

  /** Compiles the rules for the calls that follow, unless they have errors. */
  async prepare(rules: RuleSource, scope: Scope) {
    const { file, sources, problems, ...list } = await plan(
      rules,
      ({ name }) => 'entry' in scope && name.text === (scope.entry ?? name.text),
    );
    const jobs: PlannedJob[] = [];
    if (!hasErrors(problems)) {
      engine = new Engine(file);
      const found =
        'paths' in scope
          ? await jobsInPlace(scope.paths, { ruleFiles: sources, ignored: 'mark' })
          : list.jobs;
      for (const job of found) jobs.push(await planJob(job));
    }
    return { options: file.options, columnsInDoubt: file.columnsInDoubt, problems, jobs };
  },

  /** A table as the text of a rule file. */
  async convert(table: RuleSource) {
    const { file, problems } = await plan(table, () => false);
    const { isTable, columnsInDoubt } = file;
    return { text: writeRules(file), isTable, columnsInDoubt, problems };
  },

  translateText: (text: string) => translateText(engine, text),

  stage: (jobs: Job[], folder: string, unsaved: UnsavedFile[]) =>
    stage(engine, jobs, folder, unsaved, ({ name, bytes, totalBytes }) =>
      showProgress(name, bytes / Math.max(1, bytes, totalBytes)),
    ),

  readSide,

  apply: (folder: string, files: Staged[], unsaved: string[]) =>
    apply(folder, files, unsaved, cancel.signal, (path, n) => showProgress(path, n / files.length)),

  /** Stops `apply`, and leaves the file in hand as it was. */
  cancel: () => cancel.abort(),

  undo,
};

export type TranslateApi = typeof api;

const callbacks = serveWorker<TranslateCallbacks>(api);

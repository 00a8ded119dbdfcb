// Everything that VS Code's side of translate does with rules and files. A run has its own thread.
import { serveWorker } from '../base/worker';
import { Engine } from './engine/engine';
import { jobsInPlace } from './files/folder';
import { identify, type Job } from './files/job';
import { plan, type RuleSource } from './plan';
import { apply, undo } from './preview/journal';
import { readSide, stage, type Staged, type UnsavedFile } from './preview/stage';
import { hasErrors } from './rules/problems';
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

const api = {
  /** For a rule file that is being edited. */
  async check(rules: RuleSource, withList: boolean) {
    const { file, jobs, problems } = await plan(rules, () => withList);
    return { entries: file.entries, jobs, problems };
  },

  /** Compiles the rules for the calls that follow, unless they have errors. */
  async prepare(rules: RuleSource, scope: Scope) {
    const { file, problems, ...list } = await plan(
      rules,
      ({ name }) => 'entry' in scope && name.text === (scope.entry ?? name.text),
    );
    const jobs: PlannedJob[] = [];
    if (!hasErrors(problems)) {
      engine = new Engine(file);
      const found = 'paths' in scope ? await jobsInPlace(scope.paths, rules.path) : list.jobs;
      for (const { name, source, destination } of found) {
        const [reads, writes] = [await identify(source), await identify(destination)];
        jobs.push({ name, source, destination, reads, writes });
      }
    }
    return { options: file.options, problems, jobs };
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

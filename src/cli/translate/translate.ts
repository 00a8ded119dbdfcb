import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { UsageError } from '../../base/errors';
import { visible } from '../../base/format';
import { isWindows } from '../../base/system';
import { findEncoding } from '../../translate/encoding/names';
import { Engine } from '../../translate/engine/engine';
import { dryRun } from '../../translate/files/dry-run';
import { jobsInPlace } from '../../translate/files/folder';
import type { Job } from '../../translate/files/job';
import { runJobs } from '../../translate/files/run';
import { expandWildcards } from '../../translate/files/wildcards';
import { plan } from '../../translate/plan';
import { bundledRules } from '../../translate/rules/bundled';
import type { Choices, RuleFile } from '../../translate/rules/model';
import { formatProblem, hasErrors } from '../../translate/rules/problems';
import { parseColumns } from '../../translate/tables/model';
import { warn } from '../output';
import { checkUsage, type Flags, STANDARD_INPUT } from './flags';
import { ProgressLine } from './progress';
import { report } from './report';
import { printAll } from './streams';

function noEntries(rules: string, { entries }: RuleFile, prefix = ''): Error {
  if (entries.length === 0)
    return new UsageError(`${rules} has no file list. Name a FILE, or - for standard input.`);
  const names = entries.map(({ name }) => name.text).join(', ');
  return new Error(`No entry's name starts with "${prefix}". There are: ${names}.`);
}

function choicesOf({ word, reverse, header, ...flags }: Flags): Choices {
  const columns = flags.columns === undefined ? undefined : parseColumns(flags.columns);
  if (flags.columns !== undefined && !columns)
    throw new UsageError('--columns takes two names or numbers, as in --columns 1,3.');
  const from = flags.from?.toLowerCase();
  if (from !== undefined && !findEncoding(from))
    throw new UsageError(`--from takes an encoding such as shift_jis, not "${flags.from}".`);
  return {
    word,
    reverse,
    columns,
    from,
    case: flags.case,
    noHeader: header === false || undefined,
  };
}

/** A signal stops the file in hand cleanly, so that no half-written copy is left beside it. */
async function runAndReport(engine: Engine, jobs: Job[], flags: Flags): Promise<boolean> {
  const line = new ProgressLine();
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => stop.abort(signal));
  const options = { signal: stop.signal, onProgress: process.stderr.isTTY ? line.show : undefined };
  let succeeded = true;
  try {
    for await (const outcome of (flags.dryRun ? dryRun : runJobs)(engine, jobs, options)) {
      line.clear();
      await report(outcome, flags);
      succeeded &&= outcome.status !== 'failed';
    }
  } catch (error) {
    line.clear();
    if (!stop.signal.aborted) throw error;
    warn('Stopped. The files that are not listed are as they were.');
    process.exit(128 + constants.signals[stop.signal.reason as NodeJS.Signals]);
  }
  return succeeded;
}

/** `backtrail translate`. False if anything failed; the cause has then been printed. */
export async function translate(rules: string, names: string[], flags: Flags): Promise<boolean> {
  const paths = isWindows ? names.flatMap(expandWildcards) : names;
  checkUsage(paths, flags);
  const path = existsSync(rules) ? rules : (bundledRules().get(rules) ?? rules);
  const prefix = flags.only?.toLowerCase() ?? '';
  const { file, sources, jobs, problems } = await plan(
    { path, choices: choicesOf(flags) },
    ({ name }) => paths.length === 0 && name.text.toLowerCase().startsWith(prefix),
  );
  for (const problem of problems)
    process.stderr.write(visible(formatProblem(rules, problem)) + '\n');
  if (hasErrors(problems)) return false;
  if (paths.length + jobs.length === 0) throw noEntries(rules, file, flags.only);

  const engine = new Engine(file);
  if (paths.length === 0) return runAndReport(engine, jobs, flags);
  if (flags.inPlace || (flags.dryRun && !paths.includes(STANDARD_INPUT))) {
    const ignored = flags.gitignore ? 'skip' : undefined;
    return runAndReport(engine, await jobsInPlace(paths, { ruleFiles: sources, ignored }), flags);
  }
  return printAll(engine, paths, flags);
}

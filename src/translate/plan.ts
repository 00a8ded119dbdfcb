import { dirname, resolve } from 'node:path';
import { type ListedJob, resolveEntries } from './rules/file-list';
import { loadRuleFile } from './rules/load';
import type { Entry, Problem, RuleFile } from './rules/model';
import { inOrder } from './rules/problems';

/** A rule file's path, and an editor's text for it if that is to be used instead. */
export interface RuleSource {
  path: string;
  unsaved?: string;
}

export interface Plan {
  file: RuleFile;
  jobs: ListedJob[];
  /** Those of the rules and of the chosen entries. */
  problems: Problem[];
}

/** Reads a rule file, and makes jobs of the entries that `choose` takes. */
export async function plan(rules: RuleSource, choose: (entry: Entry) => boolean): Promise<Plan> {
  const file = await loadRuleFile(rules.path, rules.unsaved);
  const folder = dirname(resolve(rules.path));
  const { jobs, problems } = await resolveEntries(file, file.entries.filter(choose), folder);
  return { file, jobs, problems: inOrder([...file.problems, ...problems]) };
}

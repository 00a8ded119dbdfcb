import { dirname, resolve } from 'node:path';
import { assembleRules } from './rules/assemble';
import { type ListedJob, resolveEntries } from './rules/file-list';
import type { Choices, Entry, Problem, RuleFile } from './rules/model';
import { inOrder } from './rules/problems';

/** A rule file's path, and an editor's text for it if that is to be used instead. */
export interface RuleSource {
  path: string;
  unsaved?: string;
  choices?: Choices;
}

export interface Plan {
  file: RuleFile;
  /** The identities of the files that the rules come from. */
  sources: string[];
  jobs: ListedJob[];
  /** Those of the rules and of the chosen entries. */
  problems: Problem[];
}

/** Reads a rule file, and makes jobs of the entries that `choose` takes. */
export async function plan(rules: RuleSource, choose: (entry: Entry) => boolean): Promise<Plan> {
  const { file, sources } = await assembleRules(rules.path, rules.unsaved, rules.choices);
  const folder = dirname(resolve(rules.path));
  const { jobs, problems } = await resolveEntries(file, file.entries.filter(choose), folder);
  return { file, sources, jobs, problems: inOrder([...file.problems, ...problems]) };
}

import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { oneLine } from '../../base/format';
import { identify, type Job } from '../files/job';
import type { Entry, Field, Problem, RuleFile } from './model';
import { Problems } from './problems';

/** An entry with its paths made absolute. */
export interface ListedJob extends Job {
  entry: Entry;
}

/** `C:\notes` and `C:/notes`. */
const DRIVE = /^[a-z]:[\\/]/i;

class Volumes {
  private readonly folders = new Map([
    ['t', tmpdir()],
    ['ram', tmpdir()],
  ]);

  constructor(
    private readonly base: string,
    private readonly problems: Problems,
  ) {}

  assign(volume: string, folder: Field): void {
    this.folders.set(volume.toLowerCase(), this.resolve(folder) ?? this.base);
  }

  resolve(path: Field): string | undefined {
    const volume = DRIVE.test(path.text) ? undefined : /^([^:/\\]+):/.exec(path.text)?.[1];
    const folder = volume && this.folders.get(volume.toLowerCase());
    if (folder) return join(folder, path.text.slice(volume.length + 1));
    if (!volume || /^[a-z]$/i.test(volume)) return resolve(this.base, path.text);
    const name = oneLine(volume, 40);
    this.problems.error(path, `Unknown volume ${name}: (define it with "$assign ${name} FOLDER").`);
    return undefined;
  }
}

/**
 * The jobs for some entries of a rule file in `folder`. Only those entries can be at fault, so that
 * rules stay usable on a machine that lacks another entry's volume.
 */
export async function resolveEntries(
  file: RuleFile,
  entries: Entry[],
  folder: string,
): Promise<{ jobs: ListedJob[]; problems: Problem[] }> {
  const problems = new Problems();
  const volumes = new Volumes(folder, problems);
  if (entries.length > 0) for (const each of file.assigns) volumes.assign(each.volume, each.folder);

  const jobs: ListedJob[] = [];
  const writers = new Map<string, Field>();
  for (const entry of entries) {
    const source = volumes.resolve(entry.source);
    const destination = volumes.resolve(entry.destination);
    if (!source || !destination) continue;
    const identity = await identify(destination);
    const other = writers.get(identity);
    if (other) {
      const message = `${oneLine(other.text, 40)}, on line ${other.line}, has the same destination.`;
      problems.error(entry.destination, message);
    } else writers.set(identity, entry.name);
    jobs.push({ name: entry.name.text, source, destination, entry });
  }
  return { jobs, problems: problems.list };
}

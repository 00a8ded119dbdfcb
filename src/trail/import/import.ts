import { findClip, insertClip, type NewClip } from '../clips/clips';
import { storable } from '../commands/record';
import type { Counts } from '../counts';
import { maskRich } from '../output/stream-mask';
import { type Privacy, readPrivacy } from '../privacy/privacy';
import type { Store } from '../store/store';
import type { Format, ImportedCommand } from './entry';
import { STANDARD_INPUT, WrongFile } from './lines';
import { advise, openSource, type Source } from './source';
import { type NewRow, Staging } from './staging';

export interface ImportReport extends Counts {
  /** Entries that were in the trail already. */
  known: number;
  /** Entries that the privacy rules keep out. */
  private: number;
  bad: number;
  /** The first few bad entries, each with its place. */
  problems: string[];
}

/** Enough to see what is wrong with a file; the rest are only counted. */
const MAX_LISTED_PROBLEMS = 10;
const ENTRIES_PER_PROGRESS = 4096;

function toRow(entry: ImportedCommand, at: number, format: Format, privacy: Privacy): NewRow {
  const shell = format === 'backtrail' || format === 'atuin' ? entry.shell : format;
  return {
    command: storable(privacy.mask(entry.command)),
    at,
    timed: Number(entry.startedAt !== undefined),
    cwd: entry.cwd ? storable(entry.cwd) : null,
    shell: shell ? storable(shell) : null,
    exit_code: entry.exitCode ?? null,
    duration_ms: entry.durationMs ?? null,
    interrupted: Number(entry.interrupted ?? false),
    console: entry.console ?? null,
    host: entry.host ?? null,
    branch: entry.branch ?? null,
    // An export tells what ran a command, or comes from before that was kept.
    source: entry.source ?? (format === 'backtrail' ? null : 'import'),
  };
}

/** Adds a clip unless it has a twin with an id up to `lastKnownId`. */
function addClip(store: Store, clip: NewClip, privacy: Privacy, lastKnownId: number): boolean {
  const text = clip.text && privacy.mask(clip.text);
  // An IFF file's bytes hold its text once more.
  const masked = text === clip.text ? clip : { ...clip, text, bytes: undefined };
  const isKnown = (form: NewClip): boolean => (findClip(store, form) ?? Infinity) <= lastKnownId;
  return store.writeInTurn(() => {
    if (isKnown(clip) || (masked !== clip && isKnown(masked))) return false;
    insertClip(store, masked);
    return true;
  });
}

/**
 * Adds the entries of a history file that the trail lacks. What `onProgress` throws ends the
 * import; what is in by then stays.
 */
export function importHistory(
  store: Store,
  wanted: Format | 'auto',
  path: string,
  onProgress?: (report: ImportReport) => void,
): ImportReport {
  const report: ImportReport = {
    commands: 0,
    clips: 0,
    known: 0,
    private: 0,
    bad: 0,
    problems: [],
  };
  const privacy = readPrivacy(store.home);
  const lastKnownId = store.read(() => store.counter('id'));
  let source: Source | undefined;
  let staging: Staging | undefined;
  try {
    source = openSource(wanted, path);
    staging = new Staging(source.precision);
    const { format } = source;
    let [at, entries] = [0, 0];
    for (const entry of source.entries) {
      if (++entries % ENTRIES_PER_PROGRESS === 0) onProgress?.(report);
      if ('problem' in entry) {
        if (report.bad++ < MAX_LISTED_PROBLEMS)
          report.problems.push(`${entry.place}: ${entry.problem}`);
      } else if ('clip' in entry) {
        report[addClip(store, entry.clip, privacy, lastKnownId) ? 'clips' : 'known']++;
      } else if (privacy.excludes(entry.command, entry.cwd)) {
        report.private++;
      } else {
        at = entry.startedAt ?? entry.after ?? at;
        staging.add(
          toRow(entry, at, format, privacy),
          entry.output && maskRich(entry.output, privacy),
        );
      }
    }
    if (entries > 0 && report.bad === entries)
      throw new WrongFile(`no entry could be read (${report.problems[0]})`);
    for (const { added, known } of staging.moveTo(store)) {
      report.commands += added;
      report.known += known;
      onProgress?.(report);
    }
    return report;
  } catch (error) {
    if (!(error instanceof WrongFile)) throw error;
    const name = path === STANDARD_INPUT ? 'Standard input' : path;
    const format = source?.format ?? wanted;
    const as = format === 'auto' ? '' : ` as ${format} history`;
    const advice = source?.likelier ? ` It ${advise(source.likelier)}.` : '';
    throw new Error(`${name} cannot be imported${as}: ${error.message}.${advice}`, {
      cause: error,
    });
  } finally {
    staging?.close();
    source?.close();
  }
}

import { UsageError } from '../../base/errors';
import { formatBytes } from '../../base/format';
import type { Format } from '../../trail/import/entry';
import { importHistory, type ImportReport } from '../../trail/import/import';
import { setPaused } from '../../trail/privacy/pause';
import { forget, forgetEverything, forgetMatching, unknownIds } from '../../trail/upkeep/forget';
import { tidy } from '../../trail/upkeep/tidy';
import { tidyIfDue } from '../../trail/upkeep/tidy-due';
import { print, printJson, warn } from '../output';
import { withStore } from './with-store';
import { count, describeCounts } from './wording';

export interface ForgetOptions {
  matching?: string;
  all?: boolean;
}

const CLEAR_LINE = '\r\x1b[K';

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

function describeImport(report: ImportReport): string {
  const others = [
    report.known && `${report.known} already in the trail`,
    report.private && `${report.private} private`,
    report.bad && count(report.bad, 'bad entry', 'bad entries'),
  ].filter(Boolean);
  return `Imported ${describeCounts(report)}.${others.length > 0 ? ` Passed over: ${others.join(', ')}.` : ''}\n`;
}

export const importFrom = (
  format: Format | 'auto',
  file: string,
  { json }: { json?: boolean },
): Promise<void> =>
  withStore(async (store) => {
    let report: ImportReport;
    try {
      report = importHistory(store, format, file, (counts) =>
        showProgress(`Importing: ${describeCounts(counts)}`),
      );
    } finally {
      showProgress('');
    }
    const { problems, ...counts } = report;
    for (const problem of problems) warn(`${file}: ${problem}`);
    await (json ? printJson(counts) : print(describeImport(report)));
    if (tidyIfDue(store))
      warn('The trail is now past its limit of age or size, so its oldest entries will go.');
  });

export async function forgetEntries(
  ids: number[],
  { matching, all }: ForgetOptions,
): Promise<void> {
  if ([ids.length > 0, matching !== undefined, all].filter(Boolean).length !== 1)
    throw new UsageError('Say what to forget, in one way: ids, --matching TEXT or --all.');
  const counts = await withStore((store) => {
    if (all) return forgetEverything(store);
    if (matching !== undefined) return forgetMatching(store, matching);
    const unknown = unknownIds(store, ids);
    if (unknown.length === 0) return forget(store, ids);
    throw new Error(
      `No command or clip has the id ${unknown.join(' or ')}. Nothing was forgotten.`,
    );
  });
  await print(`Forgot ${describeCounts(counts)}.\n`);
}

export async function tidyNow(isBackground = false): Promise<void> {
  const { pruned, bytes } = await withStore((store) => tidy(store, isBackground));
  const entries = describeCounts({ commands: pruned.command, clips: pruned.clip });
  await print(
    `Removed ${count(pruned.output, 'output')}, ${entries}. The trail takes ${formatBytes(bytes)}.\n`,
  );
}

export async function pause(paused: boolean): Promise<void> {
  const changed = setPaused(paused);
  if (paused)
    await print(
      `${changed ? 'Paused' : 'Already paused'}. Nothing is stored until "backtrail resume".\n`,
    );
  else await print(changed ? 'Resumed.\n' : 'Backtrail was not paused.\n');
}

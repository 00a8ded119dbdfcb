// `backtrail import` and `backtrail export`.
import { exportTrail, writeExport } from '../../trail/export';
import type { Format } from '../../trail/import/entry';
import { importHistory, type ImportReport } from '../../trail/import/import';
import { tidyAfterImport } from '../../trail/upkeep/tidy-due';
import { print, printJson, warn } from '../output';
import { withStore } from './with-store';
import { count, describeCounts } from './wording';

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
    if (tidyAfterImport(store))
      warn('The trail is now past its limit of age or size, so its oldest entries will go.');
  });

export const exportTo = (file: string): Promise<void> =>
  withStore(async (store) => {
    if (file === '-') await writeExport(store, print);
    else await print(`Exported ${describeCounts(await exportTrail(store, file))}.\n`);
  });

import { describeClipboardSource } from '../../clips/sources/report';
import { examine, formatFindings } from '../../trail/doctor';
import { exportTrail, writeExport } from '../../trail/export';
import { print, printJson, printText } from '../output';
import { withStore } from './with-store';
import { describeCounts } from './wording';

export const exportTo = (file: string): Promise<void> =>
  withStore(async (store) => {
    if (file === '-') await writeExport(store, print);
    else await print(`Exported ${describeCounts(await exportTrail(store, file))}.\n`);
  });

export async function doctor({ json }: { json?: boolean }): Promise<void> {
  const findings = examine(await describeClipboardSource());
  if (json) for (const finding of findings) await printJson(finding);
  else await printText(formatFindings(findings));
  if (findings.some(({ ok }) => !ok)) process.exitCode = 1;
}

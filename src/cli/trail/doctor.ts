import { describeClipboardSource } from '../../clips/sources/report';
import { examine, formatFindings } from '../../trail/doctor';
import { printJson, printText } from '../output';

export async function doctor({ json }: { json?: boolean }): Promise<void> {
  const findings = examine(await describeClipboardSource());
  if (json) for (const finding of findings) await printJson(finding);
  else await printText(formatFindings(findings));
  if (findings.some(({ ok }) => !ok)) process.exitCode = 1;
}

import { formatBytes } from '../../base/format';
import { tidy } from '../../trail/upkeep/tidy';
import { print } from '../output';
import { withStore } from './with-store';
import { count, describeCounts } from './wording';

export async function tidyNow(isBackground = false): Promise<void> {
  const { pruned, bytes } = await withStore((store) => tidy(store, isBackground));
  const entries = describeCounts({ commands: pruned.command, clips: pruned.clip });
  await print(
    `Removed ${count(pruned.output, 'output')}, ${entries}. The trail takes ${formatBytes(bytes)}.\n`,
  );
}

import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installedFile } from '../../base/paths';

export const RULE_FILE_EXTENSION = '.translate';

/** The paths of the rule files that come with Backtrail, by name. */
export function bundledRules(): Map<string, string> {
  const folder = installedFile('media/rules');
  const files = readdirSync(folder).sort();
  return new Map(files.map((file) => [basename(file, RULE_FILE_EXTENSION), join(folder, file)]));
}

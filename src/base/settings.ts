// settings.json in the data folder: the extension mirrors the user's settings into it, so that
// consoles, workers and the command line all read the same values.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from './atomic-file';
import { describeError, errorCode } from './errors';
import { dataFolder, makePrivateFolder, PRIVATE_FILE } from './paths';
import { decodeText } from './text-file';

const settingsFile = (home: string): string => join(home, 'settings.json');

/** A broken file is an error rather than the defaults, which would drop the user's privacy rules. */
function readAll(home: string): Record<string, unknown> {
  let values: unknown;
  try {
    values = JSON.parse(decodeText(readFileSync(settingsFile(home)))?.trim() || '{}');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return {};
    const cause =
      error instanceof SyntaxError
        ? `${settingsFile(home)}: ${error.message}`
        : describeError(error);
    throw new Error(`${cause}. Mend or remove that file.`, { cause: error });
  }
  if (typeof values === 'object' && values && !Array.isArray(values))
    return values as Record<string, unknown>;
  throw new Error(`${settingsFile(home)}: not a JSON object. Mend or remove that file.`);
}

function fits(value: unknown, model: unknown): boolean {
  if (Array.isArray(model))
    return Array.isArray(value) && value.every((item) => typeof item === 'string');
  return (
    typeof value === typeof model && value !== null && !(typeof value === 'number' && value < 0)
  );
}

/** The settings `backtrail.SECTION.*`. One that is unset, or of the wrong type, has its default. */
export function readSettings<T extends object>(
  section: string,
  defaults: T,
  home = dataFolder(),
): T {
  const stored = readAll(home);
  const entries = Object.entries(defaults).map(([name, fallback]: [string, unknown]) => {
    const value = stored[`backtrail.${section}.${name}`];
    return [name, fits(value, fallback) ? value : fallback];
  });
  return Object.fromEntries(entries) as T;
}

/** Sets settings by their full names; `undefined` unsets one. Writes only if something changes. */
export async function updateSettings(
  changes: Record<string, unknown>,
  home = dataFolder(),
): Promise<void> {
  const before = readAll(home);
  const after = { ...before, ...changes };
  if (JSON.stringify(after) === JSON.stringify(before)) return;
  makePrivateFolder(home);
  await replaceFile(settingsFile(home), JSON.stringify(after, null, 2) + '\n', PRIVATE_FILE);
}

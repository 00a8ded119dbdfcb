// settings.json in the data folder: the extension mirrors the user's settings into it, so that
// consoles, workers and the command line all read the same values.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { replaceFile } from './atomic-file';
import { GUARDED_SETTINGS, safestValue, sharedValue } from './editor-rules';
import { describeError, errorCode } from './errors';
import { dataFolder, makePrivateFolder, PRIVATE_FILE } from './paths';
import { decodeText } from './text-file';

const settingsFile = (home: string): string => join(home, 'settings.json');
const editorFile = (home: string, id: string): string => join(home, `editor-${id}.json`);

/** One editor's own values of the guarded settings. */
export interface Editor {
  id: string;
  name: string;
  values: Record<string, unknown>;
}

/** A broken file is an error rather than the defaults, which would drop the user's privacy rules. */
function readObject(file: string): Record<string, unknown> {
  let values: unknown;
  try {
    values = JSON.parse(decodeText(readFileSync(file))?.trim() || '{}');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return {};
    const cause = error instanceof SyntaxError ? `${file}: ${error.message}` : describeError(error);
    throw new Error(`${cause}. Mend or remove that file.`, { cause: error });
  }
  if (typeof values === 'object' && values && !Array.isArray(values))
    return values as Record<string, unknown>;
  throw new Error(`${file}: not a JSON object. Mend or remove that file.`);
}

export function readEditors(home = dataFolder()): Editor[] {
  const isFolder = existsSync(home) && statSync(home).isDirectory();
  const ids = (isFolder ? readdirSync(home) : []).flatMap(
    (file) => /^editor-(\w+)\.json$/.exec(file)?.[1] ?? [],
  );
  return ids.map((id) => {
    const { editor, ...values } = readObject(editorFile(home, id));
    return { id, name: String(editor), values };
  });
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
  const stored = readObject(settingsFile(home));
  const editors = readEditors(home);
  const entries = Object.entries(defaults).map(([name, fallback]: [string, unknown]) => {
    const key = `backtrail.${section}.${name}`;
    const valueIn = (values: Record<string, unknown>): unknown =>
      fits(values[key], fallback) ? values[key] : undefined;
    const others = key in GUARDED_SETTINGS ? editors.map(({ values }) => valueIn(values)) : [];
    return [name, safestValue(key, valueIn(stored), others, fallback)];
  });
  return Object.fromEntries(entries) as T;
}

/** Sets settings by their full names; `undefined` unsets one. Writes only if something changes. */
export async function updateSettings(
  changes: Record<string, unknown>,
  home = dataFolder(),
): Promise<void> {
  const before = readObject(settingsFile(home));
  const after = { ...before, ...changes };
  if (JSON.stringify(after) === JSON.stringify(before)) return;
  await writeObject(settingsFile(home), after);
}

async function writeObject(file: string, values: object): Promise<void> {
  makePrivateFolder(dirname(file));
  await replaceFile(file, JSON.stringify(values, null, 2) + '\n', PRIVATE_FILE);
}

/** Takes an editor's settings as `updateSettings` does, without weakening those of another. */
export async function mirrorSettings(
  { id, name, values }: Editor,
  home = dataFolder(),
): Promise<void> {
  const shared = readObject(settingsFile(home));
  const before = readEditors(home).find((editor) => editor.id === id)?.values;
  const changes = { ...values };
  const guarded: Editor['values'] = {};
  for (const key of Object.keys(GUARDED_SETTINGS)) {
    guarded[key] = values[key];
    changes[key] = sharedValue(shared[key], before?.[key], values[key]);
  }
  await updateSettings(changes, home);
  if (JSON.stringify(guarded) !== JSON.stringify(before))
    await writeObject(editorFile(home, id), { editor: name, ...guarded });
}

/** Drops the rules of an editor that is not used any more. */
export async function removeEditor(editor: Editor, home = dataFolder()): Promise<void> {
  await mirrorSettings({ ...editor, values: {} }, home);
  rmSync(editorFile(home, editor.id), { force: true });
}

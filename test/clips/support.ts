import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runLine } from '../../src/clips/script/run';
import { iterateClips } from '../../src/trail/clips/clips';
import { openStore } from '../../src/trail/store/store';
import { sandbox } from '../support/sandbox';

/** The files below `folder` that hold `text`. */
export const filesHolding = (folder, text) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => readFileSync(file).includes(text));

/** Built from parts, so that no scanner takes it for a real one. */
export const TOKEN = ['ghp', 'aB3dE5gH7jK9mN1pQ3sT5vW7yZ9bC1dE3fG5'].join('_');

const prefixed = (settings) =>
  Object.fromEntries(Object.entries(settings).map(([k, v]) => [`backtrail.clips.${k}`, v]));

/** A user with these clip settings, and their store opened in this process. */
export function user(settings = {}, files = {}) {
  const box = sandbox(files, {
    dataName: process.platform === 'win32' ? `da ta's é` : `da ta's "é"`,
  });
  box.settings(prefixed(settings));
  const store = openStore({ home: box.data });
  const session = (unit = 1, window?) => ({
    ...{ store, unit, folder: box.home },
    findWindow: async () => window,
  });
  return {
    ...box,
    store,
    session,
    /** Runs a script command on unit 1, in this process. */
    run: (line, window?) => runLine(session(1, window), line),
    /** The texts of a unit's history, or the types of its other clips, newest first. */
    texts: (unit = 0) =>
      [...iterateClips(store)]
        .filter((clip) => clip.unit === unit)
        .map(({ text, type }) => text ?? type)
        .reverse(),
  };
}

import { realpath } from 'node:fs/promises';
import { followLinks, replaceFile } from '../base/atomic-file';
import { PRIVATE_FILE } from '../base/paths';
import { iterateClips } from './clips/clips';
import { commandJson, commandsAfter } from './commands/list';
import { readRichOutput } from './commands/output';
import type { Counts } from './counts';
import { richJson } from './output/json';
import type { Store } from './store/store';

export const EXPORT_VERSION = 1;

/** Lines are gathered into writes of about this size. */
const WRITE_CHARS = 256 * 1024;

const iso = (time: number): string => new Date(time).toISOString();

function* records(store: Store, counts: Counts, only?: 'clips'): Generator<object> {
  yield { kind: 'backtrail', version: EXPORT_VERSION };
  for (const command of only ? [] : commandsAfter(store)) {
    counts.commands++;
    const output = readRichOutput(store, command.id);
    yield {
      kind: 'command',
      ...commandJson(command),
      // A command that lacks these is written as it was before they were kept.
      console: command.console ?? undefined,
      host: command.host ?? undefined,
      branch: command.branch ?? undefined,
      source: command.source ?? undefined,
      after: command.timed || command.at === 0 ? undefined : iso(command.at),
      output: output.text || undefined,
      ...richJson(output),
    };
  }
  for (const { unit, type, pinned, createdAt, position, origin, text, bytes } of iterateClips(
    store,
  )) {
    counts.clips++;
    const times = { createdAt: iso(createdAt), usedAt: iso(position) };
    const base64 = bytes && Buffer.from(bytes).toString('base64');
    yield { kind: 'clip', unit, type, pinned, ...times, origin, text, bytes: base64 };
  }
}

/** Writes the trail, or only its clips, as JSON Lines. */
export async function writeExport(
  store: Store,
  write: (text: string) => Promise<unknown>,
  only?: 'clips',
): Promise<Counts> {
  const counts = { commands: 0, clips: 0 };
  let text = '';
  for (const record of records(store, counts, only)) {
    text += JSON.stringify(record) + '\n';
    if (text.length < WRITE_CHARS) continue;
    await write(text);
    text = '';
  }
  await write(text);
  return counts;
}

/** Replaces `path` with an export, whole or not at all. A new file is the user's alone. */
export async function exportTrail(store: Store, path: string, only?: 'clips'): Promise<Counts> {
  if ((await followLinks(path)).replace(/-(wal|shm)$/, '') === (await realpath(store.path)))
    throw new Error(`${path} is the trail itself. Export to another file.`);
  let counts!: Counts;
  await replaceFile(
    path,
    async (file) => void (counts = await writeExport(store, (text) => file.writeFile(text), only)),
    PRIVATE_FILE,
  );
  return counts;
}

// What is on a clipboard although its history did not take it. That may be a secret, or have come
// during a pause, so it stays out of the data folder and lasts only as long as temporary files do.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../../base/errors';
import { PRIVATE_FILE, runtimeFolder } from '../../base/paths';
import { renameFileSync } from '../../base/rename';
import { tag } from '../../base/tag';
import type { NewClip } from './clips';

type Content = Pick<NewClip, 'type' | 'text' | 'bytes'>;

const heldFile = (home: string, unit: number): string =>
  join(runtimeFolder(), `held-${tag(home)}-${unit}.json`);

export function readHeldClip(home: string, unit: number): Content | undefined {
  try {
    const json = readFileSync(heldFile(home, unit), 'utf8');
    const { bytes, ...content } = JSON.parse(json) as Omit<Content, 'bytes'> & { bytes?: string };
    return { ...content, bytes: bytes === undefined ? undefined : Buffer.from(bytes, 'base64') };
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function holdClip(home: string, unit: number, content: Content | undefined): void {
  const file = heldFile(home, unit);
  if (!content) return rmSync(file, { force: true });
  const bytes = content.bytes && Buffer.from(content.bytes).toString('base64');
  // Writers take turns by the store's lock, so one temporary name is enough.
  writeFileSync(`${file}.new`, JSON.stringify({ ...content, bytes }), { mode: PRIVATE_FILE });
  renameFileSync(`${file}.new`, file);
}

import { createReadStream } from 'node:fs';
import { type FileHandle, mkdir, open, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { replaceFile } from '../../base/atomic-file';
import { errorCode } from '../../base/errors';
import { EMPTY, grownBytes } from '../engine/grow';
import { keepAttributes } from './attributes';

/** Undefined where there is nothing to compare with: no file yet, or a device. */
async function openOld(path: string): Promise<FileHandle | undefined> {
  const stats = await stat(path).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOENT') throw error;
  });
  if (stats?.isDirectory()) throw new Error(`${path} is a folder, not a file.`);
  return stats?.isFile() ? open(path) : undefined;
}

/**
 * Reads `pieces` for as long as they agree with the file at `path`. Returns undefined if they do to
 * the end, and else the whole of the new content.
 */
export async function unlessSame(
  path: string,
  pieces: AsyncGenerator<Buffer>,
): Promise<AsyncIterable<Buffer> | undefined> {
  const old = await openOld(path);
  if (!old) return pieces;
  let agreed = 0;
  let differing: Buffer;
  try {
    for (let buffer = EMPTY; ; agreed += differing.length) {
      const next = await pieces.next();
      if (next.done && (await old.stat()).size === agreed) return undefined;
      differing = next.done ? EMPTY : next.value;
      buffer = grownBytes(buffer, differing.length);
      const { bytesRead } = await old.read(buffer, 0, differing.length, agreed);
      if (next.done || !differing.equals(buffer.subarray(0, bytesRead))) break;
    }
  } finally {
    await old.close();
  }
  return (async function* () {
    if (agreed > 0) yield* createReadStream(path, { end: agreed - 1 });
    yield differing;
    yield* pieces;
  })();
}

/** Replaces a file whole or not at all, unless it has changed since `stamp` was taken. */
export async function writeDestination(
  path: string,
  pieces: AsyncIterable<Buffer>,
  stamp: string,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const write = async (file: FileHandle): Promise<void> => {
    for await (const piece of pieces) await file.writeFile(piece);
    if (stamp) await keepAttributes(path, file);
  };
  await replaceFile(path, write, undefined, async () => {
    if ((await stampOf(path)) !== stamp)
      throw new Error(`${path} was changed meanwhile, and is left as it is.`);
  });
}

/** Changes whenever the file is written; empty where there is no regular file. */
export async function stampOf(path: string): Promise<string> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : '';
}

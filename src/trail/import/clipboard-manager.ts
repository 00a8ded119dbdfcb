// The Clipboard Manager extension keeps `index.msgpack` with `values.bin`. Its older versions kept
// `clipboard.history.json`, which it renames to end in `.migrated`.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { formatBytes } from '../../base/format';
import { type Entry, isRecord, saneTime } from './entry';
import { decodeBytes, readBlocks, textBlocks, WrongFile } from './lines';

/** The file is one JSON value, so it is read whole. That extension keeps 100 clips by default. */
const MAX_CLIPBOARD_MANAGER_BYTES = 64 * 1024 * 1024;

export const CLIP_INDEX = 'index.msgpack';
const INDEX_VERSION = 3;

function readClipList(blocks: Iterable<Buffer>): unknown[] {
  let bytes = '';
  for (const block of textBlocks(blocks)) {
    if ((bytes += block).length > MAX_CLIPBOARD_MANAGER_BYTES)
      throw new WrongFile(`it is over the limit of ${formatBytes(MAX_CLIPBOARD_MANAGER_BYTES)}`);
  }
  let file: unknown;
  try {
    file = JSON.parse(decodeBytes(bytes).trim() || '{"clips": []}');
  } catch (error) {
    // The parser's own message quotes the file, which may hold secrets.
    const place = /at position \d+/.exec((error as Error).message)?.[0];
    throw new WrongFile(`it is not valid JSON${place ? ` ${place}` : ''}`);
  }
  if (isRecord(file) && Array.isArray(file.clips)) return file.clips;
  throw new WrongFile('it has no list named "clips"');
}

function readWhole(blocks: Iterable<Buffer>): Buffer {
  const parts: Buffer[] = [];
  let size = 0;
  for (const block of blocks) {
    if ((size += block.length) > MAX_CLIPBOARD_MANAGER_BYTES)
      throw new WrongFile(`it is over the limit of ${formatBytes(MAX_CLIPBOARD_MANAGER_BYTES)}`);
    parts.push(block);
  }
  return Buffer.concat(parts);
}

/** Undefined for damaged bytes. */
function unpack(bytes: Buffer): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- on demand, and synchronously
  const { Unpackr } = require('msgpackr') as typeof import('msgpackr');
  try {
    return new Unpackr({ mapsAsObjects: true }).unpack(bytes);
  } catch {
    return undefined;
  }
}

export function* clipboardManagerIndex(blocks: Iterable<Buffer>, folder: string): Generator<Entry> {
  const index = unpack(readWhole(blocks));
  if (!isRecord(index) || !Array.isArray(index.clips)) throw new WrongFile('it is damaged');
  if (index.version !== INDEX_VERSION)
    throw new WrongFile('a newer Clipboard Manager wrote it. Update Backtrail first');
  if (index.clips.length === 0) return;
  const values = readWhole(readBlocks(join(folder, 'values.bin')));
  yield* entriesOf(index.clips, ({ offset, length, checksum }) => {
    const value = unpack(values.subarray(Number(offset), Number(offset) + Number(length)));
    if (typeof value !== 'string' || typeof checksum !== 'string') return value;
    // The two files are not replaced together, so an offset can be out of date.
    return createHash('sha256').update(value).digest('hex') === checksum ? value : undefined;
  });
}

export function* clipboardManager(blocks: Iterable<Buffer>): Generator<Entry> {
  yield* entriesOf(readClipList(blocks), ({ value }) => value);
}

/** The list has the newest clip first. */
function* entriesOf(
  clips: unknown[],
  valueOf: (clip: Record<string, unknown>) => unknown,
): Generator<Entry> {
  let position = 1;
  for (let index = clips.length - 1; index >= 0; index--) {
    const clip = clips[index];
    const text = isRecord(clip) && valueOf(clip);
    if (!isRecord(clip) || typeof text !== 'string' || !text) {
      yield { place: `clip ${index + 1}`, problem: 'it has no text as its "value"' };
      continue;
    }
    const createdAt = saneTime(clip.createdAt) ?? position;
    // A clip that was used again is higher in the list than its time says.
    position = Math.max(position, createdAt);
    const origin = typeof clip.language === 'string' ? { language: clip.language } : undefined;
    const pinned = clip.pinned === true;
    yield { clip: { unit: 0, type: 'FTXT', text, createdAt, position, origin, pinned } };
  }
}

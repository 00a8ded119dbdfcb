// `clipboard.history.json` of the Clipboard Manager extension.
import { formatBytes } from '../../base/format';
import { type Entry, isRecord, saneTime } from './entry';
import { decodeBytes, textBlocks, WrongFile } from './lines';

/** The file is one JSON value, so it is read whole. That extension keeps 100 clips by default. */
const MAX_CLIPBOARD_MANAGER_BYTES = 64 * 1024 * 1024;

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

export function* clipboardManager(blocks: Iterable<Buffer>): Generator<Entry> {
  const clips = readClipList(blocks);
  let position = 1;
  for (let index = clips.length - 1; index >= 0; index--) {
    const clip = clips[index];
    if (!isRecord(clip) || typeof clip.value !== 'string' || !clip.value) {
      yield { place: `clip ${index + 1}`, problem: 'it has no text as its "value"' };
      continue;
    }
    const createdAt = saneTime(clip.createdAt) ?? position;
    // A clip that was used again is higher in the list than its time says.
    position = Math.max(position, createdAt);
    const origin = typeof clip.language === 'string' ? { language: clip.language } : undefined;
    yield { clip: { unit: 0, type: 'FTXT', text: clip.value, createdAt, position, origin } };
  }
}

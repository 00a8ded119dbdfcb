// Backtrail's own export. ../export.ts writes it, and docs/store.md describes it.
import { formatBytes } from '../../base/format';
import { isUnit, MAX_UNIT } from '../clips/unit-numbers';
import { EXPORT_VERSION } from '../export';
import { richFromJson } from '../output/json';
import { badLine, type Entry, isRecord, saneTime, wholeNumber } from './entry';
import { decodeBytes, type Line, WrongFile } from './lines';

/** One line holds a whole output or clip, and is parsed in one piece. */
export const MAX_RECORD_BYTES = 128 * 1024 * 1024;

type Fields = Record<string, unknown>;

const text = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;
const time = (value: unknown): number | undefined => saneTime(Date.parse(text(value) ?? ''));

function parse(bytes = ''): Fields | undefined {
  try {
    const value: unknown = JSON.parse(decodeBytes(bytes));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function toCommand(fields: Fields): Entry | string {
  const command = text(fields.command);
  if (!command) return 'a command has no text';
  const durationMs = wholeNumber(fields.durationMs);
  return {
    command,
    startedAt: time(fields.startedAt),
    after: time(fields.after) ?? 0,
    durationMs: durationMs && Math.max(0, durationMs),
    cwd: text(fields.cwd),
    shell: text(fields.shell),
    exitCode: wholeNumber(fields.exitCode),
    interrupted: fields.state === 'interrupted' || fields.state === 'running',
    console: text(fields.console),
    host: text(fields.host),
    branch: text(fields.branch),
    source: text(fields.source),
    output: richFromJson(text(fields.output) ?? '', fields),
  };
}

function toClip(fields: Fields): Entry | string {
  const [unit, type, base64] = [fields.unit, text(fields.type), text(fields.bytes)];
  if (!isUnit(unit)) return `a clip's unit is not 0 to ${MAX_UNIT}`;
  if (!type || (text(fields.text) ?? base64) === undefined)
    return 'a clip has no type or no content';
  const createdAt = time(fields.createdAt) ?? 1;
  return {
    clip: {
      unit,
      type,
      text: text(fields.text),
      bytes: base64 === undefined ? undefined : Buffer.from(base64, 'base64'),
      pinned: fields.pinned === true,
      origin: isRecord(fields.origin) ? fields.origin : undefined,
      createdAt,
      position: time(fields.usedAt) ?? createdAt,
    },
  };
}

function toEntry(fields: Fields | undefined): Entry | string {
  if (fields?.kind === 'command') return toCommand(fields);
  if (fields?.kind === 'clip') return toClip(fields);
  return fields ? 'its "kind" is neither "command" nor "clip"' : 'it is not a JSON object';
}

export function* backtrail(lines: Iterable<Line>): Generator<Entry> {
  let isEmpty = true;
  for (const { number, bytes } of lines) {
    if (bytes?.trim() === '') continue;
    isEmpty = false;
    const fields = parse(bytes);
    if (fields?.kind === 'backtrail') {
      if (Number(fields.version) > EXPORT_VERSION)
        throw new WrongFile('a newer Backtrail wrote it. Update Backtrail first');
      continue;
    }
    const entry = bytes ? toEntry(fields) : `it is over ${formatBytes(MAX_RECORD_BYTES)}`;
    yield typeof entry === 'string' ? badLine(number, entry) : entry;
  }
  if (isEmpty) throw new WrongFile('it is empty, so its export did not finish');
}

// Opens a history file as the format that it really has.
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { backtrail, MAX_RECORD_BYTES } from './backtrail';
import { CLIP_INDEX, clipboardManager, clipboardManagerIndex } from './clipboard-manager';
import { HistoryDatabase } from './databases';
import type { Entry, Format } from './entry';
import { readBlocks, readLines, STANDARD_INPUT, WrongFile } from './lines';
import { isClipIndex, isDatabase, recognise } from './recognise';
import { MAX_COMMAND_BYTES, SHELL_PARSERS } from './shells';
import type { Precision } from './twins';

export interface Source {
  format: Format;
  precision: Precision;
  entries: Iterable<Entry>;
  /** The format that it more likely has, where that is not certain. */
  likelier?: Format;
  close(): void;
}

export function parseHistory(format: Format, blocks: Iterable<Buffer>): Iterable<Entry> {
  if (format === 'atuin') throw new WrongFile('it is not a database');
  if (format === 'clipboard-manager') return clipboardManager(blocks);
  if (format === 'backtrail') return backtrail(readLines(blocks, MAX_RECORD_BYTES));
  return SHELL_PARSERS[format](readLines(blocks, MAX_COMMAND_BYTES));
}

export const advise = (format: Format): string =>
  `looks like ${format} history. Import it as ${format}, or as auto`;

function open(wanted: Format | 'auto', path: string, file: Generator<Buffer>): Source {
  const head = (file.next().value as Buffer | undefined) ?? Buffer.alloc(0);
  const blocks = (function* () {
    if (head.length > 0) yield head;
    yield* file;
  })();
  const close = (): void => {
    file.return(undefined);
  };
  if (isDatabase(head)) {
    const database = new HistoryDatabase(path, blocks);
    const { format } = database;
    close();
    if (wanted === 'auto' || wanted === format)
      return {
        format,
        precision: 'database',
        entries: database.entries(),
        close: () => database.close(),
      };
    database.close();
    throw new WrongFile(`it ${advise(format)}`);
  }

  const found = recognise(head, path);
  const format = wanted === 'auto' ? found?.format : wanted;
  if (!format) throw new WrongFile('it is in no format that Backtrail knows');
  const likelier = head.length > 0 && found?.format !== format ? found?.format : undefined;
  if (likelier && (found?.certain || format === 'atuin'))
    throw new WrongFile(`it ${advise(likelier)}`);
  if (isClipIndex(head) && path === STANDARD_INPUT)
    throw new WrongFile(
      'it is only an index. Name the file, so that values.bin is found beside it',
    );
  const entries = isClipIndex(head)
    ? clipboardManagerIndex(blocks, dirname(path))
    : parseHistory(format, blocks);
  return {
    format,
    precision: format === 'backtrail' ? 'export' : 'text',
    entries,
    likelier,
    close,
  };
}

/** Clipboard Manager's folder, or either of its two files, stands for its index. */
function mainFile(path: string): string {
  const index = join(path.replace(/(^|[\\/])values\.bin$/, '$1'), CLIP_INDEX);
  try {
    return path !== STANDARD_INPUT && statSync(index).isFile() ? index : path;
  } catch {
    return path;
  }
}

export function openSource(wanted: Format | 'auto', given: string): Source {
  const path = mainFile(given);
  const file = readBlocks(path);
  try {
    return open(wanted, path, file);
  } catch (error) {
    file.return(undefined);
    throw error;
  }
}

/** Undefined for a file that cannot be read, or is no history. */
export function formatOf(path: string): { format: Format; certain: boolean } | undefined {
  const file = readBlocks(path);
  try {
    const head = file.next().value as Buffer;
    if (!isDatabase(head)) return recognise(head, path);
    const database = new HistoryDatabase(path, []);
    database.close();
    return { format: database.format, certain: true };
  } catch {
    return undefined;
  } finally {
    file.return(undefined);
  }
}

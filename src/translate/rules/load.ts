import { stat } from 'node:fs/promises';
import { formatBytes } from '../../base/format';
import { decodeText } from '../../base/text-file';
import { openFile } from '../files/input';
import { MAX_RULE_FILE_BYTES } from '../limits';
import type { RuleFile } from './model';
import { parseRuleFile } from './parse';

function checkSize(path: string, bytes: number): void {
  if (bytes <= MAX_RULE_FILE_BYTES) return;
  const limit = formatBytes(MAX_RULE_FILE_BYTES);
  throw new Error(`${path}: a rule file may have at most ${limit}. Split it.`);
}

async function readText(path: string): Promise<string> {
  checkSize(path, (await stat(path)).size);
  // Counted again while reading, because a pipe has no size.
  const input = await openFile(path);
  const chunks: Buffer[] = [];
  try {
    for (let chunk, size = 0; (chunk = await input.next()).length > 0;) {
      checkSize(path, (size += chunk.length));
      chunks.push(Buffer.from(chunk));
    }
  } finally {
    await input.close();
  }
  const text = decodeText(Buffer.concat(chunks));
  if (text === undefined) throw new Error(`${path}: this is a binary file, not a rule file.`);
  return text;
}

/** Reads the rule file at `path`, or `unsaved`, an editor's text for it. */
export async function loadRuleFile(path: string, unsaved?: string): Promise<RuleFile> {
  if (unsaved !== undefined) checkSize(path, Buffer.byteLength(unsaved));
  return parseRuleFile(unsaved ?? (await readText(path)));
}

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { formatBytes } from '../../base/format';
import { readBounded } from '../../base/read-bounded';
import { decodeText } from '../../base/text-file';
import { MAX_RULE_FILE_BYTES } from '../limits';
import type { RuleFile } from './model';
import { parseRuleFile } from './parse';

const tooLarge = (path: string): Error =>
  new Error(`${path}: a rule file may have at most ${formatBytes(MAX_RULE_FILE_BYTES)}. Split it.`);

async function readText(path: string): Promise<string> {
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Error(`${path} is a folder, not a file.`);
  if (stats.size > MAX_RULE_FILE_BYTES) throw tooLarge(path);
  // Counted again while reading, because a pipe has no size.
  const bytes = await readBounded(createReadStream(path), path, MAX_RULE_FILE_BYTES);
  if (!bytes) throw tooLarge(path);
  const text = decodeText(bytes);
  if (text === undefined) throw new Error(`${path}: this is a binary file, not a rule file.`);
  return text;
}

/** Reads the rule file at `path`, or `unsaved`, an editor's text for it. */
export async function loadRuleFile(path: string, unsaved?: string): Promise<RuleFile> {
  if (Buffer.byteLength(unsaved ?? '') > MAX_RULE_FILE_BYTES) throw tooLarge(path);
  return parseRuleFile(unsaved ?? (await readText(path)));
}

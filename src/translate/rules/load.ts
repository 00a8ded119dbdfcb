import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { formatBytes } from '../../base/format';
import { readBounded } from '../../base/read-bounded';
import { decode, sniffEncoding } from '../../base/text-file';
import { Decoder } from '../encoding/decoder';
import { likelierEncodings } from '../encoding/guess';
import { MAX_RULE_FILE_BYTES } from '../limits';
import type { TableOptions } from '../tables/model';
import { RULE_FILE_EXTENSION } from './bundled';
import type { RuleFile } from './model';
import { hasTooManyLines, parseRuleFile } from './parse';
import { hasErrors } from './problems';

const tooLarge = (path: string): Error =>
  new Error(`${path}: a rule file may have at most ${formatBytes(MAX_RULE_FILE_BYTES)}. Split it.`);

async function readBytes(path: string): Promise<Buffer> {
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Error(`${path} is a folder, not a file.`);
  if (stats.size > MAX_RULE_FILE_BYTES) throw tooLarge(path);
  // Counted again while reading, because a pipe has no size.
  const bytes = await readBounded(createReadStream(path), path, MAX_RULE_FILE_BYTES);
  if (!bytes) throw tooLarge(path);
  return bytes;
}

/** What is a valid rule file is one, whatever its name, unless `options` speak of columns. */
async function parse(text: string, path: string, options: TableOptions): Promise<RuleFile> {
  const file = parseRuleFile(text);
  const named = /\.(csv|tsv|tab|json)$/i.test(path);
  const meantAsRules = path.endsWith(RULE_FILE_EXTENSION) || (file.from.length > 0 && !named);
  const mayBeTable = hasErrors(file.problems) && !meantAsRules;
  if (!(options.columns ?? options.noHeader ?? mayBeTable) || hasTooManyLines(text)) return file;
  const { parseTable } = await import('../tables/table');
  return parseTable(text, path, options) ?? file;
}

const meaningOf = ({ from, to, entries, assigns, includes }: RuleFile): string =>
  JSON.stringify([from, to, entries, assigns, includes]);

/** Reads the rule file or table at `path`, or `unsaved`, an editor's text for it. */
export async function loadRuleFile(
  path: string,
  unsaved?: string,
  options: TableOptions = {},
): Promise<RuleFile> {
  if (Buffer.byteLength(unsaved ?? '') > MAX_RULE_FILE_BYTES) throw tooLarge(path);
  if (unsaved !== undefined) return parse(unsaved, path, options);
  const bytes = await readBytes(path);
  const { encoding, bomBytes, binary } = sniffEncoding(bytes);
  if (binary) {
    const advice = /\.(xls[xmb]?|ods|numbers)$/i.test(path) ? ' Save the sheet as CSV UTF-8.' : '';
    throw new Error(`${path}: this is a binary file, not a rule file.${advice}`);
  }
  const file = await parse(decode(bytes.subarray(bomBytes), encoding), path, options);
  if (bomBytes > 0 || encoding.startsWith('utf-16')) return file;

  // Comments may be in any encoding.
  const [rival] = await likelierEncodings(bytes, encoding);
  if (!rival) return file;
  const text = new Decoder(rival, 'utf-8').push(bytes, true).toString();
  if (meaningOf(await parse(text, path, options)) === meaningOf(file)) return file;
  throw new Error(
    `${path} looks like ${rival}, so its rules would be garbled. Save it as UTF-8; $from names only the encoding of the input.`,
  );
}

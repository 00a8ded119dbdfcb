import { readFileSync, statSync } from 'node:fs';

/** A larger file is generated, and not worth the wait before each prompt. */
const MAX_RC_BYTES = 1024 * 1024;

/** A startup file's text, to look for lines that would get around the hooks; empty if it has none. */
export function readRcFile(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_RC_BYTES ? readFileSync(path, 'latin1') : '';
  } catch {
    return '';
  }
}

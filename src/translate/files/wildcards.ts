// Windows' shells pass `*.txt` on as it is, and leave it to each program to find the files.
import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

const WILDCARD = /[*?]/;

function namesIn(folder: string, pattern: string): string[] {
  const source = pattern
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const matcher = new RegExp(`^${source}$`, 'isu');
  try {
    const names = readdirSync(folder || '.').filter((name) => matcher.test(name));
    return names.filter((name) => pattern.startsWith('.') || !name.startsWith('.')).sort();
  } catch {
    return [];
  }
}

/** As a Unix shell would. A pattern that matches nothing stays, and is then reported as missing. */
export function expandWildcards(pattern: string): string[] {
  const { root } = parse(pattern);
  const rest = pattern.slice(root.length);
  if (!WILDCARD.test(rest)) return [pattern];
  let paths = [root];
  for (const part of rest.split(/[\\/]+/))
    paths = paths.flatMap((folder) =>
      (WILDCARD.test(part) ? namesIn(folder, part) : [part]).map((name) => join(folder, name)),
    );
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [pattern];
}

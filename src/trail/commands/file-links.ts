// The places that compilers, linters, test runners and stack traces name in their output.
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { expandHome } from '../../base/paths';

export interface FileLink {
  /** Where the link is in its line of output. */
  start: number;
  end: number;
  path: string;
  line: number;
  column: number;
}

/** A longer line is minified code or data, where a search for paths finds only noise. */
const MAX_LINKED_LINE_CHARS = 2000;

const NAME_CHAR = String.raw`[^\s:"'\x60()<>[\]{}|,;=]`;
const PATH = String.raw`(?<!${NAME_CHAR})(?:file://)?(?<path>(?:[A-Za-z]:[\\/])?${NAME_CHAR}+)`;
const PATTERNS = [
  // Python: File "a b.py", line 3
  /(?<=File )"(?<path>[^"]+)", line (?<line>\d+)/g,
  // Node's stack traces, and lines that start with a path: these show where one with blanks ends.
  /(?:(?<=\()|^)(?<path>[^\s:()][^:()]* [^:()]+\.\w+):(?<line>\d+)(?::(?<column>\d+))?/g,
  new RegExp(String.raw`${PATH}:(?<line>\d+)(?::(?<column>\d+))?`, 'g'),
  // tsc and MSBuild: a.ts(3,7)
  new RegExp(String.raw`${PATH}\((?<line>\d+)(?:, ?(?<column>\d+))?\)`, 'g'),
];

/** All that could be a link in one line, likeliest first. Only the file system can tell which are. */
function findFileLinks(text: string): FileLink[] {
  if (text.length > MAX_LINKED_LINE_CHARS || !/[:( ]\d/.test(text)) return [];
  return PATTERNS.flatMap((pattern) => [...text.matchAll(pattern)])
    .filter(({ groups }) => /\p{L}/u.test(groups!.path) && !/^\d{4}-\d\d-\d\dT/.test(groups!.path))
    .map(({ index, 0: whole, groups }) => ({
      start: index,
      end: index + whole.length,
      path: groups!.path,
      line: Number(groups!.line),
      column: Number(groups!.column ?? 1),
    }));
}

/** Each link costs a look at the disk, and an editor shows only a screenful. */
export const MAX_LINKS = 10_000;

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The links of an output that lead to files, with full paths and the `row` that each is on. */
export function resolveFileLinks(
  output: string,
  cwd: string | null,
): (FileLink & { row: number })[] {
  const links: (FileLink & { row: number })[] = [];
  const exists = new Map<string, boolean>();
  for (const [row, text] of output.split(/\r\n?|\n/).entries()) {
    if (links.length >= MAX_LINKS || exists.size >= MAX_LINKS) break;
    const first = links.length;
    for (const link of findFileLinks(text)) {
      const path = resolve(cwd ?? homedir(), expandHome(link.path));
      if (!exists.has(path)) exists.set(path, isFile(path));
      const overlaps = links
        .slice(first)
        .some(({ start, end }) => link.start < end && start < link.end);
      if (exists.get(path) && !overlaps) links.push({ ...link, path, row });
    }
  }
  return links;
}

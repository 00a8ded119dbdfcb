// The process that wipe.ts starts, with the store's path and the root pages of its b-trees. It
// writes only zeros, and only between a page's cell pointers and its cells, which SQLite never
// reads. The layout is in section 1.6 of https://www.sqlite.org/fileformat.html.
import { fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { describeError } from '../../base/errors';

const PAGE_SIZE_OFFSET = 16;
const INTERIOR_TYPES = [2, 5];
const LEAF_TYPES = [10, 13];

function wipe(path: string, roots: number[]): void {
  const file = openSync(path, 'r+');
  const header = Buffer.alloc(PAGE_SIZE_OFFSET + 2);
  readSync(file, header, 0, header.length, 0);
  const page = Buffer.alloc(header.readUInt16BE(PAGE_SIZE_OFFSET));
  const zeros = Buffer.alloc(page.length);

  // A set grows while it is walked, and takes no page twice even from a damaged tree.
  const pages = new Set(roots);
  for (const number of pages) {
    const offset = (number - 1) * page.length;
    const isWhole = number > 1 && readSync(file, page, 0, page.length, offset) === page.length;
    const isInterior = INTERIOR_TYPES.includes(page[0]);
    const pointers = isInterior ? 12 : 8;
    const [start, end] = [pointers + 2 * page.readUInt16BE(3), page.readUInt16BE(5)];
    if (
      !isWhole ||
      !(isInterior || LEAF_TYPES.includes(page[0])) ||
      start > end ||
      end > page.length
    )
      throw new Error(`page ${number} is damaged. Run "backtrail doctor".`);
    if (page.compare(zeros, start, end, start, end) !== 0)
      writeSync(file, zeros, 0, end - start, offset + start);
    if (!isInterior) continue;
    for (let at = pointers; at < start; at += 2)
      pages.add(page.readUInt32BE(page.readUInt16BE(at)));
    pages.add(page.readUInt32BE(8));
  }
  fsyncSync(file);
}

try {
  wipe(process.argv[2], process.argv.slice(3).map(Number));
} catch (error) {
  process.stderr.write(describeError(error));
  process.exitCode = 1;
}

// The process that wipe.ts starts, with the store's path, and its b-trees on standard input. It
// writes only zeros, and only between a page's cell pointers and its cells, which SQLite never
// reads. The layout is in section 1.6 of https://www.sqlite.org/fileformat.html.
import { fsyncSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { describeError } from '../../base/errors';

export interface Tree {
  root: number;
  /** Of a table, only the leaves near these rowids. Without it, every page. */
  near?: { first: number; last: number }[];
}

const PAGE_SIZE_OFFSET = 16;
const INTERIOR_TYPES = [2, 5];
const LEAF_TYPES = [10, 13];
/** A deletion moves rows among three neighbouring leaves. This leaves room for those that follow. */
const NEIGHBOUR_LEAVES = 16;

const file = { descriptor: 0, page: Buffer.alloc(0), zeros: Buffer.alloc(0) };

/** Zeroes a page's unused space. Returns the places of an interior page's cells. */
function wipePage(number: number): number[] | undefined {
  const { descriptor, page, zeros } = file;
  const offset = (number - 1) * page.length;
  const isWhole = number > 1 && readSync(descriptor, page, 0, page.length, offset) === page.length;
  const isInterior = INTERIOR_TYPES.includes(page[0]);
  const [pointers, cells] = [isInterior ? 12 : 8, page.readUInt16BE(3)];
  const [start, end] = [pointers + 2 * cells, page.readUInt16BE(5)];
  if (!isWhole || !(isInterior || LEAF_TYPES.includes(page[0])) || start > end || end > page.length)
    throw new Error(`page ${number} is damaged. Run "backtrail doctor".`);
  if (page.compare(zeros, start, end, start, end) !== 0)
    writeSync(descriptor, zeros, 0, end - start, offset + start);
  if (!isInterior) return undefined;
  return Array.from({ length: cells }, (_, i) => page.readUInt16BE(pointers + 2 * i));
}

const rightmostChild = (): number => file.page.readUInt32BE(8);

function wipeWhole(root: number): void {
  // A set grows while it is walked, and takes no page twice even from a damaged tree.
  const pages = new Set([root]);
  for (const number of pages) {
    const cells = wipePage(number);
    for (const cell of cells ?? []) pages.add(file.page.readUInt32BE(cell));
    if (cells) pages.add(rightmostChild());
  }
}

function readVarint(at: number): number {
  let value = 0;
  for (; file.page[at] > 0x7f; at++) value = (value + (file.page[at] & 0x7f)) * 128;
  return value + file.page[at];
}

/** A table's leaves in order, each with the highest rowid that belongs on it. */
function listLeaves(root: number): { pages: number[]; lastIds: number[] } {
  const seen = new Set<number>();
  for (let level = { pages: [root], lastIds: [Infinity] }; ;) {
    const below: typeof level = { pages: [], lastIds: [] };
    for (const [i, number] of level.pages.entries()) {
      if (seen.has(number)) throw new Error(`page ${number} is damaged. Run "backtrail doctor".`);
      seen.add(number);
      const cells = wipePage(number);
      // All leaves are equally deep.
      if (!cells) return level;
      for (const cell of cells) {
        below.pages.push(file.page.readUInt32BE(cell));
        below.lastIds.push(readVarint(cell + 4));
      }
      below.pages.push(rightmostChild());
      below.lastIds.push(level.lastIds[i]);
    }
    level = below;
  }
}

function wipeNear(root: number, ranges: NonNullable<Tree['near']>): void {
  if (ranges.length === 0) return;
  const { pages, lastIds } = listLeaves(root);
  let [leaf, done] = [0, 0];
  for (const { first, last } of ranges.sort((a, b) => a.first - b.first)) {
    while (lastIds[leaf] < first) leaf++;
    let end = leaf;
    while (lastIds[end] < last) end++;
    end = Math.min(pages.length, end + NEIGHBOUR_LEAVES + 1);
    for (done = Math.max(done, leaf - NEIGHBOUR_LEAVES); done < end; done++) wipePage(pages[done]);
  }
}

function wipe(path: string, trees: Tree[]): void {
  file.descriptor = openSync(path, 'r+');
  const header = Buffer.alloc(PAGE_SIZE_OFFSET + 2);
  readSync(file.descriptor, header, 0, header.length, 0);
  file.page = Buffer.alloc(header.readUInt16BE(PAGE_SIZE_OFFSET));
  file.zeros = Buffer.alloc(file.page.length);
  for (const { root, near } of trees) {
    if (near) wipeNear(root, near);
    else wipeWhole(root);
  }
  fsyncSync(file.descriptor);
}

try {
  wipe(process.argv[2], JSON.parse(readFileSync(0, 'utf8')) as Tree[]);
} catch (error) {
  process.stderr.write(describeError(error));
  process.exitCode = 1;
}

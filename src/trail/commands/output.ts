// A command's output, whole or by lines, as it stands in the store.
import {
  type Chunk,
  chunkBytes,
  packChunk,
  type Position,
  positionAfter,
  splitIntoChunks,
  unpackChunk,
} from '../output/chunks';
import { joinRich, plainText, type RichLine, richLines, type RichText } from '../output/rich-text';
import { CHUNKS_PER_WRITE, insertChunks } from '../output/rows';
import type { Store } from '../store/store';

/** Stores whole outputs that have been masked, several to a transaction. */
export class OutputBatch {
  private waiting: { commandId: number; at: number; chunks: Chunk[] }[] = [];
  private chunks = 0;

  constructor(private readonly store: Store) {}

  /** `at` is when the command ended. */
  add(commandId: number, at: number, output: RichText): void {
    let position: Position = { line: 0, col: 0 };
    for (const part of splitIntoChunks(output)) {
      if (this.waiting.at(-1)?.commandId !== commandId)
        this.waiting.push({ commandId, at, chunks: [] });
      this.waiting.at(-1)!.chunks.push(packChunk(part, position));
      if (++this.chunks === CHUNKS_PER_WRITE) this.flush();
      position = positionAfter(position, part.text);
    }
  }

  flush(): void {
    const { store, waiting } = this;
    if (waiting.length === 0) return;
    store.write(() => {
      for (const { commandId, at, chunks } of waiting) {
        // The command may have been forgotten in the meantime.
        if (store.get('SELECT 1 FROM commands WHERE id = ?', commandId))
          insertChunks(store, commandId, at, chunks);
      }
    });
    [this.waiting, this.chunks] = [[], 0];
  }
}

/** Where the middle of a capped output was left out. */
export interface Gap {
  after_chunk: number;
  line: number;
  note: string;
  shift: number;
}

export const readGap = (store: Store, commandId: number): Gap | undefined =>
  store.get('SELECT * FROM gaps WHERE command_id = ?', commandId);

/** The line of the output, as it is shown, on which a chunk starts. */
export const shownLine = ({ id, line }: { id: number; line: number }, gap?: Gap): number =>
  gap && id > gap.after_chunk ? line - gap.shift : line;

/** An output's chunks in order, with the gap's note among them, and their lines as shown. */
function readChunks(store: Store, commandId: number): Chunk[] {
  return store.snapshot(() => {
    const gap = readGap(store, commandId);
    const rows = store.all<Chunk & { id: number }>(
      'SELECT id, line, col, data, changes FROM chunks WHERE command_id = ? ORDER BY id',
      commandId,
    );
    if (!gap) return rows;
    return [
      ...rows.filter(({ id }) => id <= gap.after_chunk),
      packChunk(plainText(gap.note), { line: gap.line, col: 0 }),
      ...rows
        .filter(({ id }) => id > gap.after_chunk)
        .map((row) => ({ ...row, line: shownLine(row, gap) })),
    ];
  });
}

/** The plain text so far. */
export const readOutput = (store: Store, commandId: number): string =>
  store.read(() =>
    readChunks(store, commandId)
      .map((chunk) => chunkBytes(chunk).toString())
      .join(''),
  );

/** The same with its styles and times. */
export const readRichOutput = (store: Store, commandId: number): RichText =>
  store.read(() => joinRich(...readChunks(store, commandId).map(unpackChunk)));

/** Up to `count` lines from line `from` on. The first line is 0. */
export function readRichLines(
  store: Store,
  commandId: number,
  from: number,
  count: number,
): RichLine[] {
  return store.read(() => {
    const chunks = readChunks(store, commandId).filter(
      ({ line }, i, all) => line < from + count && (all[i + 1]?.line ?? Infinity) >= from,
    );
    const first = from - (chunks[0]?.line ?? 0);
    return [...richLines(joinRich(...chunks.map(unpackChunk)))].slice(first, first + count);
  });
}

/** The same as plain text, without line ends. */
export const readLines = (store: Store, commandId: number, from: number, count: number): string[] =>
  readRichLines(store, commandId, from, count).map(({ text }) => text);

/** Changes whenever the stored output does. */
export const outputRevision = (store: Store, commandId: number): string =>
  store.snapshot(() => {
    const sql = 'SELECT max(id) AS id FROM chunks WHERE command_id = ?';
    const { id } = store.get<{ id: number | null }>(sql, commandId)!;
    return `${id} ${readGap(store, commandId)?.note}`;
  });

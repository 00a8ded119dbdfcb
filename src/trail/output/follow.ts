// Follows the stored output of a running command, for a reader that cannot take text back.
import { readGap } from '../commands/output';
import type { Store } from '../store/store';
import { type Chunk, type Position, positionAfter, unpackChunk } from './chunks';
import { joinRich, plainText, RichCursor, type RichText } from './rich-text';

/** A draft is never longer than this, so older chunks cannot be replaced. */
const REMEMBERED_CHUNKS = 64;

const compare = (a: Position, b: Position): number => a.line - b.line || a.col - b.col;

/** Where `after` begins to tell something new: at the end of `before`, or on the first line that differs. */
function newFrom(before: string, after: string): number {
  if (after.startsWith(before)) return before.length;
  let same = 0;
  while (before[same] === after[same]) same++;
  return after.slice(0, same).lastIndexOf('\n') + 1;
}

export class OutputFollower {
  private lastId = 0;
  private recent: (Position & { text: string })[] = [];

  constructor(
    private readonly store: Store,
    private readonly commandId: number,
  ) {}

  /** What has been stored since the last call. A line that was drawn again comes again. */
  next(): RichText {
    const { store, commandId } = this;
    const [chunks, gap] = store.snapshot(() => [
      store.all<Chunk & { id: number }>(
        'SELECT * FROM chunks WHERE command_id = ? AND id > ? ORDER BY id',
        commandId,
        this.lastId,
      ),
      readGap(store, commandId),
    ]);
    if (chunks.length === 0) return plainText('');
    this.lastId = chunks.at(-1)!.id;
    const isReplaced = (old: Position): boolean => compare(old, chunks[0]) >= 0;
    const replaced = this.recent.filter(isReplaced).map(({ text }) => text);
    this.recent = this.recent.filter((old) => !isReplaced(old)).slice(-REMEMBERED_CHUNKS);
    const parts: RichText[] = [];
    for (const chunk of chunks) {
      const last = this.recent.at(-1);
      const expected = last ? positionAfter(last, last.text) : { line: 0, col: 0 };
      if (gap && compare(chunk, expected) > 0) parts.push(plainText(gap.note));
      const part = unpackChunk(chunk);
      parts.push(part);
      this.recent.push({ line: chunk.line, col: chunk.col, text: part.text });
    }
    const fresh = joinRich(...parts);
    const start = newFrom(replaced.join(''), fresh.text);
    return new RichCursor(fresh).moveTo(start).take(fresh.text.length);
  }
}

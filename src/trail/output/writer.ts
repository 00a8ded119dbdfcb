// Stores a command's output while it is printed. Full chunks are written once. What follows them is
// a draft, which each save replaces. Past the cap, the head stays and the tail rolls on.
import { formatBytes } from '../../base/format';
import type { KnownSecrets } from '../privacy/known-secrets';
import { readPrivacy } from '../privacy/privacy';
import type { Store } from '../store/store';
import {
  type Chunk,
  CHUNK_CHARS,
  packChunk,
  type Position,
  positionAfter,
  splitIntoChunks,
} from './chunks';
import { joinRich, plainText, type RichText } from './rich-text';
import { CHUNKS_PER_WRITE, insertChunks, retireChunks } from './rows';
import { StreamMask } from './stream-mask';

/** A small cap needs small chunks, since the tail rolls by whole ones. */
const MIN_CHUNKS_PER_CAP = 16;
/** The user's rules may change while a command runs. Older than this, they are read again. */
const RULES_FRESH_MS = 100;

/** A full chunk. It keeps its content until it has an id, so a failed save loses nothing. */
interface Sealed {
  bytes: number;
  line: number;
  unsaved?: Chunk;
  id?: number;
}

export class OutputWriter {
  private readonly mask: StreamMask;
  private readonly chunkChars: number;
  private head: Sealed[] = [];
  private tail: Sealed[] = [];
  private keptBytes = 0;
  /** Where the head ends, once it is complete. */
  private headEnd?: Position;
  private missingBytes = 0;
  /** Masked text that does not fill a chunk yet, and where it starts. */
  private open = plainText('');
  private position: Position = { line: 0, col: 0 };
  /** Stored chunks that the next save removes. */
  private retired: number[] = [];
  /** The draft and the gap as they were last saved. */
  private saved = { text: '', missingBytes: 0 };
  private rulesReadAt = performance.now();

  constructor(
    private readonly store: Store,
    private readonly commandId: number,
    private readonly maxBytes = Infinity,
    private readonly known?: KnownSecrets,
    privacy = readPrivacy(store.home, known),
  ) {
    this.mask = new StreamMask(privacy);
    this.chunkChars = Math.min(CHUNK_CHARS, Math.ceil(maxBytes / MIN_CHUNKS_PER_CAP) || 1);
  }

  /** Takes output that can no longer change. */
  add(rich: RichText): void {
    try {
      this.refreshRules();
    } catch {
      // This only fills memory. The next save reads them again, and tells what is wrong.
    }
    this.keep(this.mask.push(rich));
  }

  /** What comes next does not continue what came before. */
  cut(): void {
    this.mask.cut();
    const { col } = positionAfter(this.position, this.open.text);
    if (col > 0) this.keep(plainText('\n'));
  }

  /** So many bytes went by unseen, past the cap. The tail starts anew after them. */
  skip(bytes: number): void {
    this.missingBytes += bytes + this.mask.cut();
    this.sealOpen();
    this.headEnd ??= this.position;
    while (this.tail.length > 0) this.dropOldest();
    this.position = { line: this.position.line + 1, col: 0 };
  }

  /** Writes all that is known, with `draft` after it: what the screen shows and may yet redraw. */
  save(at: number, draft = plainText('')): void {
    this.refreshRules();
    this.write(at, joinRich(this.open, this.mask.preview(draft)));
  }

  /** The output is complete. */
  end(at: number): void {
    this.refreshRules();
    this.keep(this.mask.end());
    this.sealOpen();
    this.write(at, plainText(''));
  }

  private refreshRules(): void {
    if (performance.now() - this.rulesReadAt < RULES_FRESH_MS) return;
    this.mask.privacy = readPrivacy(this.store.home, this.known);
    this.rulesReadAt = performance.now();
  }

  private keep(masked: RichText): void {
    this.open = joinRich(this.open, masked);
    if (this.open.text.length <= this.chunkChars) return;
    const parts = [...splitIntoChunks(this.open, this.chunkChars)];
    this.open = parts.pop()!;
    for (const part of parts) this.seal(part);
  }

  private sealOpen(): void {
    if (this.open.text) this.seal(this.open);
    this.open = plainText('');
  }

  private seal(part: RichText): void {
    const bytes = Buffer.byteLength(part.text);
    const { position } = this;
    if (this.keptBytes + bytes > this.maxBytes / 2) this.headEnd ??= position;
    const chunks = this.headEnd ? this.tail : this.head;
    chunks.push({ bytes, line: position.line, unsaved: packChunk(part, position) });
    this.position = positionAfter(position, part.text);
    this.keptBytes += bytes;
    while (this.keptBytes > this.maxBytes) this.dropOldest();
  }

  private dropOldest(): void {
    const { bytes, id } = this.tail.shift()!;
    if (id !== undefined) this.retired.push(id);
    this.keptBytes -= bytes;
    this.missingBytes += bytes;
  }

  private write(at: number, draft: RichText): void {
    const { store, commandId, missingBytes } = this;
    const unsaved = [...this.head, ...this.tail].filter(({ id }) => id === undefined);
    const isSame = draft.text === this.saved.text && missingBytes === this.saved.missingBytes;
    if (isSame && unsaved.length === 0) return;
    if (this.forgetPruned()) return this.write(at, draft);
    do {
      const batch = unsaved.splice(0, CHUNKS_PER_WRITE);
      const drafts = unsaved.length === 0 ? this.packDraft(draft) : [];
      const ids = store.write(() => {
        // It may have been forgotten. In a store that replaced a damaged one, the id may be another's.
        if (!store.get('SELECT 1 FROM commands WHERE id = ? AND pid = ?', commandId, process.pid))
          return undefined;
        retireChunks(store, this.retired);
        const chunks = [...batch.map((sealed) => sealed.unsaved!), ...drafts];
        const added = insertChunks(store, commandId, at, chunks);
        const lastOfHead = this.head.at(-1);
        if (missingBytes > 0)
          this.writeGap(lastOfHead ? (lastOfHead.id ?? added[batch.indexOf(lastOfHead)]) : 0);
        return added;
      });
      if (!ids) return;
      batch.forEach((sealed, i) => Object.assign(sealed, { id: ids[i], unsaved: undefined }));
      this.retired = ids.slice(batch.length);
    } while (unsaved.length > 0);
    this.saved = { text: draft.text, missingBytes };
  }

  private packDraft(draft: RichText): Chunk[] {
    let { position } = this;
    return [...splitIntoChunks(draft)].map((part) => {
      const chunk = packChunk(part, position);
      position = positionAfter(position, part.text);
      return chunk;
    });
  }

  /** `afterChunk` is undefined while the head is not all stored. */
  private writeGap(afterChunk: number | undefined): void {
    if (afterChunk === undefined) return;
    const { line, col } = this.headEnd!;
    const missing = `${this.missingBytes} bytes (${formatBytes(this.missingBytes)})`;
    const note = `${col > 0 ? '\n' : ''}[Backtrail: ${missing} of output are missing here]\n`;
    const shownLine = positionAfter({ line, col }, note).line;
    this.store.run(
      'INSERT OR REPLACE INTO gaps VALUES (?, ?, ?, ?, ?)',
      this.commandId,
      afterChunk,
      line,
      note,
      (this.tail[0] ?? this.position).line - shownLine,
    );
  }

  /** Retention can take the output of a command that still runs. The rest then follows a gap. */
  private forgetPruned(): boolean {
    const id = this.head[0]?.id ?? this.tail[0]?.id;
    const { store } = this;
    if (id === undefined || store.read(() => store.get('SELECT 1 FROM chunks WHERE id = ?', id)))
      return false;
    [this.head, this.tail] = [[], [...this.head, ...this.tail]];
    this.headEnd = { line: 0, col: 0 };
    while (this.tail[0]?.id !== undefined) this.dropOldest();
    return true;
  }
}

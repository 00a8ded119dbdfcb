// One copy can be seen by an editor, by the system's events and by a poll, in several windows. The store
// remembers the latest copies and who saw them, so that each becomes one clip.
import { createHash } from 'node:crypto';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { readRecentCopies, updateUnit } from '../../trail/clips/units';
import type { Store } from '../../trail/store/store';
import { type Content, withLf } from '../content';

/** `put` is Backtrail's own write to the clipboard, which the others then see. */
export type Source = 'editor' | 'events' | 'poll' | 'put';

export interface Sighting {
  source: Source;
  /** Tells one copy from the next, where the source can. */
  stamp?: string;
  /** Epoch milliseconds. */
  at: number;
}

export interface RecentCopy {
  print: string;
  at: number;
  seenBy: Partial<Record<Source, string>>;
  /** The clip that it became, and whether that was new to the history. */
  id?: number;
  isNew?: boolean;
}

/** Sources report one copy within this time of each other; a poll takes up to half a second. */
export const SAME_COPY_MS = 2000;
/** Enough for a window that is some copies behind the others. */
const MAX_RECENT_COPIES = 16;

/** Two bytes tell neighbouring copies apart, and give nothing of a deleted text away. */
export function fingerprint({ text, bytes }: Content): string {
  const data = text === undefined ? (bytes ?? '') : withLf(text);
  return createHash('sha256').update(data).digest('hex').slice(0, 4);
}

/** The latest copies to the system clipboard, newest first. Use it inside `store.write`. */
export class RecentCopies {
  private readonly copies: RecentCopy[];

  constructor(private readonly store: Store) {
    this.copies = JSON.parse(readRecentCopies(store, SYSTEM_UNIT) ?? '[]') as RecentCopy[];
  }

  withStamp({ source, stamp }: Sighting): RecentCopy | undefined {
    return stamp ? this.copies.find(({ seenBy }) => seenBy[source] === stamp) : undefined;
  }

  /** The copy that this is another sighting of. The sighting is noted there. */
  match(sighting: Sighting, print: string): RecentCopy | undefined {
    const { source, stamp = '', at } = sighting;
    const stamped = this.withStamp(sighting);
    if (stamped) return stamped;
    for (const copy of this.copies) {
      const isOwn = 'put' in copy.seenBy;
      // Without a stamp, a second sighting by one source may be another window's.
      const couldBe = isOwn ? source !== 'editor' : !stamp || !(source in copy.seenBy);
      if (couldBe && copy.print === print && Math.abs(at - copy.at) < SAME_COPY_MS) {
        copy.seenBy[source] = stamp;
        this.save();
        return copy;
      }
      // Only our own writes can follow each other faster than they are seen.
      if (!isOwn) break;
    }
    return undefined;
  }

  add({ source, stamp = '', at }: Sighting, print: string, clip?: Partial<RecentCopy>): void {
    this.copies.unshift({ ...clip, print, at, seenBy: { [source]: stamp } });
    this.save();
  }

  private save(): void {
    const recentCopies = JSON.stringify(this.copies.slice(0, MAX_RECENT_COPIES));
    updateUnit(this.store, SYSTEM_UNIT, { recentCopies });
  }
}

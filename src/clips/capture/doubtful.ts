// A copy that looks like a secret stays off the disk. The rules can be wrong, so one window holds it
// in memory for a while, where it can be pasted or kept after all.
import { type ClipSummary, PREVIEW_BYTES } from '../../trail/clips/list';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { Warning } from '../actions/session';
import { countLines, type Origin, withLf } from '../content';

export const DOUBT_MINUTES = 10;
/** Past these, the oldest go early. */
const MAX_DOUBTFUL = 20;
const MAX_DOUBTFUL_CHARS = 32 * 1024 * 1024;
/** Of a long secret this much is shown, to tell one from another. */
const SHOWN_CHARS = 4;
const LONG_SECRET_CHARS = 20;

export interface Doubt {
  text: string;
  origin?: Origin;
  /** What looks like a secret, in order. */
  spans: [start: number, end: number][];
}

/** A clip as a list shows it. One that is not in the store has an id below 0. */
export interface ListedClip extends ClipSummary {
  /** Unknown for a large clip. */
  lines?: number;
  /** The first line that looks like a secret, counted from 1, and its veiled text. */
  doubt?: { line: number; text: string };
}

/** The text for the screen, with dots in place of the secrets. */
export function veil({ text, spans }: Doubt): string {
  let [veiled, done] = ['', 0];
  for (const [start, end] of spans) {
    const shown = end - start >= LONG_SECRET_CHARS ? SHOWN_CHARS : 0;
    veiled += `${text.slice(done, start + shown)}••••••`;
    done = end;
  }
  return veiled + text.slice(done);
}

/** For text that is not in the store, with or without secrets. */
export function listUnstored(id: number, copy: Doubt): ListedClip {
  const { text, origin, spans } = copy;
  const veiled = veil(copy);
  const before = spans.length > 0 ? text.slice(0, spans[0][0]) : undefined;
  const doubt = (start: string): ListedClip['doubt'] => ({
    line: countLines(`${start}.`),
    text: veiled
      .slice(start.lastIndexOf('\n') + 1)
      .slice(0, PREVIEW_BYTES)
      .split('\n')[0],
  });
  return {
    id,
    unit: SYSTEM_UNIT,
    type: 'FTXT',
    size: Buffer.byteLength(text),
    pinned: false,
    position: Date.now(),
    origin,
    preview: veiled.slice(0, PREVIEW_BYTES),
    lines: countLines(text),
    doubt: before === undefined ? undefined : doubt(before),
  };
}

export class DoubtfulCopies {
  /** Newest first. */
  private held: (Doubt & { listed: ListedClip })[] = [];
  private lastId = 0;

  constructor(private readonly now: () => number = Date.now) {}

  add(copy: Doubt): void {
    // Several sources see one copy, and only the editor knows where it came from.
    const twin = this.withText(copy.text);
    const merged = { ...copy, origin: copy.origin ?? twin?.origin };
    const listed = {
      ...listUnstored(twin?.listed.id ?? --this.lastId, merged),
      position: this.now(),
    };
    let chars = 0;
    this.held = [{ ...merged, listed }, ...this.held.filter((other) => other !== twin)].filter(
      ({ text }, index) =>
        index < MAX_DOUBTFUL && ((chars += text.length) <= MAX_DOUBTFUL_CHARS || index === 0),
    );
  }

  /** Also lets go of those whose time is up. */
  list(): ListedClip[] {
    const oldest = this.now() - DOUBT_MINUTES * 60_000;
    this.held = this.held.filter(({ listed }) => listed.position > oldest);
    return this.held.map(({ listed }) => listed);
  }

  get(id: number): Doubt | undefined {
    this.list();
    return this.held.find(({ listed }) => listed.id === id);
  }

  require(id: number): Doubt {
    const copy = this.get(id);
    if (copy) return copy;
    throw new Warning(`That copy was held for ${DOUBT_MINUTES} minutes, and is gone.`);
  }

  withText(text: string): (Doubt & { listed: ListedClip }) | undefined {
    return this.held.find((copy) => withLf(copy.text) === withLf(text));
  }

  /** With no ids, all. */
  remove(ids?: number[]): void {
    this.held = this.held.filter(({ listed }) => ids && !ids.includes(listed.id));
  }
}

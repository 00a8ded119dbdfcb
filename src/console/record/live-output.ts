// Reads one command's output from the screen, and hands it on about once a second.
import { isContinuation } from '../../base/bytes';
import { RichBuilder, type RichText, TICK_MS, TIME } from '../../trail/output/rich-text';
import { wasPausedAt } from '../../trail/privacy/paused-at';
import type { Screen, Watcher } from '../screen/screen';
import type { Look, ScreenReader, Text } from '../screen/screen-reader';
import { OutputBacklog } from './output-backlog';
import type { RawOutput } from './raw-output';

/** Where output goes: a `StoredCommand`, in this thread or another. */
export interface OutputTarget {
  add(raw: RawOutput): void;
  cut(): void;
  skip(bytes: number): void;
  save(at: number, draft?: RichText): void;
  /** Whether it has yet to finish with what it was given. */
  readonly isBusy: boolean;
}

/** The highest cap, whatever the setting says: a console may hold half of it in memory. */
export const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
/** A line must be in the store within two seconds. */
const SAVE_MS = 1000;
/** Lines that are only drawn again and again, as by a spinner, are saved this often. */
const REDRAW_SAVE_MS = 15_000;
/** Less than this between two saves is never a flood, however small the cap. */
const MIN_FLOOD_BYTES = 1024 * 1024;
const PLAIN = [0, 0, 0];

export class LiveOutput implements Watcher {
  /** Half of the cap: the size of the head, and of the tail. */
  private readonly half: number;
  private backlog: OutputBacklog;
  /** The end of the head, which waits for the next save so as not to slow a short flood. */
  private head?: RawOutput;
  private reader?: ScreenReader;
  private isPaused = false;
  private isWithheld = false;
  private timer?: NodeJS.Timeout;
  private total = 0;
  private totalAtTick = 0;
  /** Of the backlog's overflow, what the target knows of. */
  private skipped = 0;
  private hasUnsaved = false;
  private lastDraft = '';
  private saved = { draft: '', at: 0 };

  constructor(
    private readonly screen: Screen,
    private readonly target: OutputTarget,
    private readonly startedAt: number,
    maxBytes: number,
  ) {
    this.half = Math.floor(maxBytes / 2);
    this.backlog = new OutputBacklog(this.half);
    this.reader = screen.open((text, look) => this.append(text, look), 'cursor', true);
    screen.watchers.add(this);
  }

  beforeWrite(time: number): Promise<void> | undefined {
    this.saveSoon();
    if (wasPausedAt(time) === this.isPaused) return undefined;
    this.isPaused = !this.isPaused;
    return this.screen.catchUp().then(() => {
      if (this.isPaused) this.breakOff('what was printed during a pause was not kept');
      else this.reader = this.screen.open((text, look) => this.append(text, look), 'fresh', true);
    });
  }

  append(text: Text, look?: Look): void {
    if (this.isWithheld) return;
    const size = Buffer.byteLength(text);
    const [styles, ticks] = [look?.styles ?? PLAIN, this.ticksAt(look?.time ?? Date.now())];
    const room = this.half - this.total;
    if (room > 0 && size >= room) return this.endHead(text, styles, ticks, room);
    this.backlog.append(text, styles, ticks);
    this.total += size;
    this.saveSoon();
  }

  /** Keeps nothing more, and says why. */
  withhold(reason: string): void {
    this.screen.watchers.delete(this);
    this.breakOff(reason);
    this.isWithheld = true;
  }

  /** Reads the rest of the screen, and no more after that. */
  endOutput(): void {
    this.screen.watchers.delete(this);
    if (this.reader) this.screen.close(this.reader);
    this.reader = undefined;
  }

  /** Hands on all that is left. The target has yet to be ended. */
  finish(): void {
    this.endOutput();
    this.send();
    clearTimeout(this.timer);
  }

  private ticksAt(time: number): number {
    return Math.max(0, Math.round((time - this.startedAt) / TICK_MS));
  }

  /** The head is set aside as soon as it is full, so that no flood can push it out of the ring. */
  private endHead(text: Text, styles: ArrayLike<number>, ticks: number, room: number): void {
    const bytes = Buffer.from(text);
    let cut = room;
    while (isContinuation(bytes[cut])) cut--;
    const at = typeof text === 'string' ? bytes.toString('utf8', 0, cut).length : cut;
    const part = (from: number, to?: number): Text =>
      typeof text === 'string' ? text.slice(from, to) : text.subarray(from, to);
    this.backlog.append(part(0, at), styles, ticks);
    this.head = this.backlog.take();
    this.backlog = new OutputBacklog(this.half);
    const later = Array.from(styles, (value, i) => (i % 3 ? value : Math.max(0, value - at)));
    this.backlog.append(part(at), later, ticks);
    this.total += bytes.length;
    this.saveSoon();
  }

  private breakOff(reason: string): void {
    if (this.isWithheld) return;
    if (this.reader) this.screen.close(this.reader);
    this.reader = undefined;
    this.send();
    this.target.cut();
    this.append(`[Backtrail: ${reason}]\n`);
  }

  private saveSoon(ms = SAVE_MS): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.tick();
    }, ms);
  }

  private tick(): void {
    if (this.target.isBusy) return this.saveSoon(SAVE_MS / 10);
    const arrived = Math.min(this.total - this.totalAtTick, this.total - this.half);
    this.totalAtTick = this.total;
    if (arrived > Math.max(MIN_FLOOD_BYTES, this.half / 2)) {
      // The whole tail is under two seconds old, and is about to be pushed out.
      this.sendHead();
      this.sendSkipped(this.backlog.overflow);
      this.target.save(Date.now());
      return this.saveSoon(SAVE_MS / 2);
    }
    this.send();
    const draft = this.readDraft();
    const isChanging = draft.text !== this.lastDraft;
    this.lastDraft = draft.text;
    if (!this.hasUnsaved && draft.text === this.saved.draft) return;
    const isRedraw = !this.hasUnsaved && isRedrawOf(this.saved.draft, draft.text);
    if (isRedraw && isChanging && Date.now() - this.saved.at < REDRAW_SAVE_MS)
      return this.saveSoon(SAVE_MS / 2);
    this.saved = { draft: draft.text, at: Date.now() };
    this.hasUnsaved = false;
    this.target.save(this.saved.at, draft);
  }

  private readDraft(): RichText {
    const draft = new RichBuilder();
    if (!this.reader) return draft.build();
    this.screen.peekLines(this.reader, (text, look) => {
      const styles = look?.styles ?? PLAIN;
      if (look) draft.change(0, TIME, this.ticksAt(look.time));
      for (let i = 0; i < styles.length && styles[i] < text.length; i += 3)
        draft.change(styles[i], styles[i + 1], styles[i + 2]);
      draft.addText(text.toString());
    });
    return draft.build();
  }

  private sendSkipped(bytes: number): void {
    if (bytes > this.skipped) this.target.skip(bytes - this.skipped);
    this.skipped = Math.max(bytes, this.skipped);
  }

  private sendHead(): void {
    if (!this.head) return;
    this.target.add(this.head);
    [this.head, this.hasUnsaved] = [undefined, true];
  }

  private send(): void {
    this.sendHead();
    if (this.backlog.total === 0) return;
    const raw = this.backlog.take();
    this.sendSkipped(raw.skipped);
    this.target.add(raw);
    [this.backlog, this.skipped, this.hasUnsaved] = [new OutputBacklog(this.half), 0, true];
  }
}

const isRedrawOf = (before: string, after: string): boolean =>
  before.split('\n').length === after.split('\n').length;

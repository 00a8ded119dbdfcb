// One command as the thread that writes to the trail sees it.
import { hostname } from 'node:os';
import {
  beginCommand,
  type CommandEnd,
  type CommandStart,
  finishCommand,
} from '../../trail/commands/record';
import type { RichText } from '../../trail/output/rich-text';
import { OutputWriter } from '../../trail/output/writer';
import type { KnownSecrets } from '../../trail/privacy/known-secrets';
import { readPrivacy } from '../../trail/privacy/privacy';
import type { Store } from '../../trail/store/store';
import { tidyIfDue } from '../../trail/upkeep/tidy-due';
import { gitBranch } from './origin';
import { piecesOf, type RawOutput } from './raw-output';

/** After a full disk or a locked store, a command that has fallen silent is saved again this soon. */
const RETRY_MS = 2000;
/** A command that runs for days has the index and the limits seen to this often. */
const TIDY_CHECK_MS = 10_000;

export class StoredCommand {
  private retry?: NodeJS.Timeout;
  private checkedAt = Date.now();

  private constructor(
    private readonly store: Store,
    readonly id: number,
    private readonly startedAt: number,
    readonly output: OutputWriter,
  ) {}

  /** Returns undefined if the command is private. */
  static begin(
    store: Store,
    start: CommandStart,
    maxBytes: number,
    known: KnownSecrets,
  ): StoredCommand | undefined {
    const origin = { host: hostname(), branch: gitBranch(start.cwd) };
    const privacy = readPrivacy(store.home, known);
    const id = beginCommand(store, { ...origin, ...start }, known, privacy);
    if (id === undefined) return undefined;
    return new StoredCommand(
      store,
      id,
      start.startedAt,
      new OutputWriter(store, id, maxBytes, known, privacy),
    );
  }

  save(at: number, draft?: RichText): void {
    clearTimeout(this.retry);
    try {
      this.output.save(at, draft);
    } catch (error) {
      this.retry = setTimeout(() => this.saveQuietly(draft), RETRY_MS).unref();
      throw error;
    }
    if (Date.now() - this.checkedAt < TIDY_CHECK_MS) return;
    this.checkedAt = Date.now();
    tidyIfDue(this.store);
  }

  /** More output makes the draft that failed to be saved out of date. A newer one follows it. */
  add(raw: RawOutput): void {
    clearTimeout(this.retry);
    for (const piece of piecesOf(raw)) this.output.add(piece);
  }

  finish(end: Omit<CommandEnd, 'output'>): void {
    clearTimeout(this.retry);
    try {
      this.output.end(Math.round(this.startedAt + Math.max(0, end.durationMs)));
    } finally {
      finishCommand(this.store, this.id, end);
    }
  }

  private saveQuietly(draft?: RichText): void {
    try {
      this.save(Date.now(), draft);
    } catch {
      // The user was told of the first failure, and `save` has set up the next try.
    }
  }
}

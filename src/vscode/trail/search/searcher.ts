import type * as vscode from 'vscode';
import { connectWorker, type Remote, type WorkerClient } from '../../../base/worker';
import type { Query } from '../../../trail/search/query';
import type { FoldedHits } from '../../../trail/search/repeats';
import type { SearchApi } from '../../../trail/search/search-worker';
import { cancel, newCancelFlag, showNotice } from '../trail-client';

/** A cancelled search that has not ended by then is stuck inside a regular expression. */
const GRACE_MS = 200;

export const connectSearch = (): WorkerClient<SearchApi> =>
  connectWorker<SearchApi>('search-worker', { notice: showNotice });

/** One search at a time: a new one ends the one before, however slow its pattern. */
export class Searcher implements vscode.Disposable {
  private readonly worker = connectSearch();
  readonly api: Remote<SearchApi> = this.worker.api;
  private flag = newCancelFlag();
  private idle: Promise<unknown> = Promise.resolve();
  private runsPattern = false;

  /** Undefined if it was cancelled. */
  search(query: Query, limit: number): Promise<FoldedHits | undefined> {
    this.cancel();
    const flag = (this.flag = newCancelFlag());
    const result = this.idle.then(async () => {
      if (flag[0] === 1) return undefined;
      this.runsPattern = query.regex === true;
      try {
        const found = await this.api.search(query, limit, flag);
        return flag[0] === 1 ? undefined : found;
      } catch (error) {
        if (flag[0] === 1) return undefined;
        throw error;
      } finally {
        this.runsPattern = false;
      }
    });
    this.idle = result.catch(() => undefined);
    return result;
  }

  cancel(): void {
    if (this.flag[0] === 1) return;
    cancel(this.flag);
    if (!this.runsPattern) return;
    const timer = setTimeout(() => this.worker.dispose(), GRACE_MS);
    void this.idle.then(() => clearTimeout(timer));
  }

  dispose(): void {
    this.worker.dispose();
  }
}

import * as vscode from 'vscode';
import { connectWorker, type Remote } from '../../base/worker';
import type { CancelFlag, TrailApi, TrailCallbacks } from '../../trail/trail-worker';
import { notice } from '../shared/plain-text';

export const newCancelFlag = (): CancelFlag => new Int32Array(new SharedArrayBuffer(4));
export const cancel = (flag: CancelFlag): void => void Atomics.store(flag, 0, 1);

export const showNotice = (message: string): void =>
  void vscode.window.showWarningMessage(notice(message));

/** The trail, through two threads that start when first used: no search waits for an import. */
export class TrailClient implements vscode.Disposable {
  private readonly imported = new vscode.EventEmitter<number>();
  private readonly forgot = new vscode.EventEmitter<void>();
  private readonly workers = [0, 1].map(() =>
    connectWorker<TrailApi>('trail-worker', {
      notice: showNotice,
      imported: (entries) => this.imported.fire(entries),
    } satisfies TrailCallbacks),
  );
  readonly quick: Remote<TrailApi> = this.workers[0].api;
  readonly slow: Remote<TrailApi> = this.workers[1].api;
  /** How many entries the running import has added. */
  readonly onDidImport = this.imported.event;
  readonly onDidForget = this.forgot.event;

  async forgetting<T>(work: (api: Remote<TrailApi>) => Promise<T>): Promise<T> {
    const title = vscode.l10n.t('Backtrail: forgetting');
    try {
      return await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Window, title },
        () => work(this.slow),
      );
    } finally {
      this.forgot.fire();
    }
  }

  dispose(): void {
    for (const part of [...this.workers, this.imported, this.forgot]) part.dispose();
  }
}

import * as vscode from 'vscode';
import { connectWorker, type Remote } from '../../base/worker';
import type { TranslateApi, TranslateCallbacks } from '../../translate/translate-worker';
import { withProgress } from '../shared/progress';
import { nameOf } from './documents';

/** A thread for one run, which ends with it and so gives back the memory of the rules. */
export class TranslateWorker implements vscode.Disposable {
  private onProgress: TranslateCallbacks['progress'] | undefined;
  private readonly client = connectWorker<TranslateApi>('translate-worker', {
    progress: (name, fraction) => this.onProgress?.(name, fraction),
  } satisfies TranslateCallbacks);
  readonly api: Remote<TranslateApi> = this.client.api;

  /** Shows the progress of `work`. If the user cancels and it then fails, that is no error. */
  async withProgress<T>(title: string, work: () => Promise<T>, cancel?: () => unknown): Promise<T> {
    let cancelled = false;
    const onCancel = (): void => {
      cancelled = true;
      cancel?.();
    };
    try {
      return await withProgress(
        title,
        (report) => {
          this.onProgress = (name, fraction) => report(nameOf(name), fraction);
          return work();
        },
        cancel && onCancel,
      );
    } catch (error) {
      throw cancelled ? new vscode.CancellationError() : error;
    }
  }

  dispose(): void {
    this.client.dispose();
  }
}

export async function withWorker<T>(work: (worker: TranslateWorker) => Thenable<T>): Promise<T> {
  const worker = new TranslateWorker();
  try {
    return await work(worker);
  } finally {
    worker.dispose();
  }
}

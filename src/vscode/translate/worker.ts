import * as vscode from 'vscode';
import { connectWorker, type Remote } from '../../base/worker';
import type { TranslateApi, TranslateCallbacks } from '../../translate/translate-worker';
import { notice } from '../shared/plain-text';
import { nameOf } from './documents';

/** A thread for one run, which ends with it and so gives back the memory of the rules. */
export class TranslateWorker implements vscode.Disposable {
  private onProgress: TranslateCallbacks['progress'] | undefined;
  private readonly client = connectWorker<TranslateApi>('translate-worker', {
    progress: (name, fraction) => this.onProgress?.(name, fraction),
  } satisfies TranslateCallbacks);
  readonly api: Remote<TranslateApi> = this.client.api;

  /** Shows the progress of `work`. If the user cancels and it then fails, that is no error. */
  withProgress<T>(title: string, work: () => Promise<T>, cancel?: () => unknown): Thenable<T> {
    const location = vscode.ProgressLocation.Notification;
    const options = { location, title: notice(title), cancellable: cancel !== undefined };
    return vscode.window.withProgress(options, async (progress, token) => {
      let shown = 0;
      this.onProgress = (name, fraction) => {
        progress.report({ message: notice(nameOf(name)), increment: (fraction - shown) * 100 });
        shown = fraction;
      };
      token.onCancellationRequested(() => cancel?.());
      try {
        return await work();
      } catch (error) {
        throw token.isCancellationRequested ? new vscode.CancellationError() : error;
      }
    });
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

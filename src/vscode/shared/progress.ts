import * as vscode from 'vscode';
import { notice } from './plain-text';

/** VS Code shows three toasts in 800 ms and hides the rest, so a quick job's would cost its result's. */
const PROGRESS_DELAY_MS = 1000;

/** `fraction` is how much of the whole is done, where that is known. */
type Report = (message: string, fraction?: number) => void;

/** Shows a notification while `work` runs, if it turns out slow. With `cancel`, it has that button. */
export async function withProgress<T>(
  title: string,
  work: (report: Report) => Promise<T>,
  cancel?: () => unknown,
): Promise<T> {
  let latest: Parameters<Report> | undefined;
  let report: Report = (...step) => (latest = step);
  const done = work((...step) => report(...step));

  const location = vscode.ProgressLocation.Notification;
  const options = { location, title: notice(title), cancellable: cancel !== undefined };
  const show = (): Thenable<unknown> =>
    vscode.window.withProgress(options, (progress, token) => {
      let shown = 0;
      report = (message, fraction) => {
        const increment = fraction === undefined ? undefined : (fraction - shown) * 100;
        progress.report({ message: notice(message), increment });
        shown = fraction ?? shown;
      };
      if (latest) report(...latest);
      token.onCancellationRequested(() => cancel?.());
      return Promise.allSettled([done]);
    });
  const timer = setTimeout(() => void show(), PROGRESS_DELAY_MS);
  return done.finally(() => clearTimeout(timer));
}

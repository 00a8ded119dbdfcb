import { describeError } from '../base/errors';
import { connectWorker } from '../base/worker';
import { clipboardDisplay } from './capture-plan';
import type { ClipsWorker } from './clips-worker';

const FALLBACK = 'desktop VS Code polls the clipboard, and a browser sees editor copies only';

/** One line on how this machine's clipboard can be watched. */
export async function describeClipboardSource(): Promise<string> {
  const display = clipboardDisplay();
  if (!display) return `no clipboard events here: ${FALLBACK}`;
  const worker = connectWorker<ClipsWorker>('clips-worker');
  try {
    await worker.api.probeDisplay(display);
    return `X11 events (XFixes) on display ${display}, with password hints`;
  } catch (error) {
    return `${describeError(error)}; ${FALLBACK}`;
  } finally {
    worker.dispose();
  }
}

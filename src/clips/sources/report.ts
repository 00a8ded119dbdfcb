import { describeError } from '../../base/errors';
import { connectWorker } from '../../base/worker';
import type { ClipsWorker } from '../clips-worker';
import { hasDesktop } from './desktop';

const FALLBACK = 'desktop VS Code polls the clipboard, and a browser sees editor copies only';

/** One line on how this machine's clipboard can be watched. */
export async function describeClipboardSource(): Promise<string> {
  if (!hasDesktop()) return `no clipboard events here: ${FALLBACK}`;
  const worker = connectWorker<ClipsWorker>('clips-worker');
  try {
    return `${await worker.api.probeClipboard()}, with password hints`;
  } catch (error) {
    return `no clipboard events, so ${FALLBACK}. ${describeError(error)}`;
  } finally {
    worker.dispose();
  }
}

import { describeError } from '../base/errors';
import { clipboardDisplay } from './capture-plan';
import { Connection } from './x11/connection';

const FALLBACK = 'desktop VS Code polls the clipboard, and a browser sees editor copies only';

/** One line on how this machine's clipboard can be watched. */
export async function describeClipboardSource(): Promise<string> {
  const display = clipboardDisplay();
  if (!display) return `no clipboard events here: ${FALLBACK}`;
  try {
    (await Connection.open(display)).close();
    return `X11 events (XFixes) on display ${display}, with password hints`;
  } catch (error) {
    return `${describeError(error)}; ${FALLBACK}`;
  }
}

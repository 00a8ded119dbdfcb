// The thread that waits for Windows' clipboard messages. It also reads, because a program that
// makes its data only on demand can hold a reader for half a minute.
import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { serveWorker } from '../../../base/worker';
import type { Offer } from '../source';
import { readClipboard, writeClipboard } from './access';
import { createMessageWindow, loadWin32, type Win32 } from './win32';

const WM_CLIPBOARDUPDATE = 0x31d;
const [QS_ALLINPUT, MWMO_INPUTAVAILABLE, PM_REMOVE] = [0x4ff, 4, 1];
/** A thread cannot be ended while it waits in Windows, and nor can its process. */
const MAX_WAIT_MS = 250;
const BUSY_WAIT_MS = 5;

let win32: Win32;
let window: number;
let callsRunning = 0;

function takeMessages(): boolean {
  const message = Buffer.alloc(64);
  let hasChanged = false;
  while (win32.PeekMessageW(message, 0, 0, 0, PM_REMOVE))
    hasChanged ||= message.readUInt32LE(8) === WM_CLIPBOARDUPDATE;
  return hasChanged;
}

async function pumpMessages(): Promise<never> {
  for (;;) {
    if (callsRunning > 0) await pause(BUSY_WAIT_MS);
    else win32.MsgWaitForMultipleObjectsEx(0, null, MAX_WAIT_MS, QS_ALLINPUT, MWMO_INPUTAVAILABLE);
    if (takeMessages()) void host.onUpdate();
    // The first turn takes a call in, and the second sends its answer.
    await nextTurn();
    await nextTurn();
  }
}

async function counted<T>(work: () => Promise<T>): Promise<T> {
  callsRunning++;
  try {
    return await work();
  } finally {
    callsRunning--;
  }
}

const api = {
  /** Returns the window, to which any message wakes this thread for a call. */
  async listen() {
    win32 = await loadWin32();
    window = createMessageWindow(win32);
    if (!win32.AddClipboardFormatListener(window)) throw new Error('Windows refused the listener');
    return window;
  },
  pumpMessages,
  read: (maxBytes: number) => counted(() => readClipboard(win32, window, maxBytes)),
  offer: (formats: Offer) => counted(() => writeClipboard(win32, formats)),
};

export type WindowsClipboardWorker = typeof api;

const host = serveWorker<{ onUpdate(): void }>(api);

// Reading and writing the Windows clipboard, which one program at a time may have open.
import { setTimeout as pause } from 'node:timers/promises';
import { asBuffer } from '../../../base/bytes';
import { type Content, pngContent, sizeOf, textContent } from '../../content';
import { tooLarge } from '../../settings';
import {
  MARKED_SECRET,
  NOT_HANDED_OVER,
  type Offer,
  OTHER_TYPE,
  PNG,
  type Reading,
} from '../source';
import { bitmapToPng, MAX_BITMAP_PIXELS, pngToBitmap } from './bitmap';
import { createMessageWindow, type Win32 } from './win32';

const [CF_DIB, CF_UNICODETEXT, CF_DIBV5] = [8, 13, 17];
const GMEM_MOVEABLE = 2;
/** Either forbids reading by being there. */
const EXCLUSIONS = ['ExcludeClipboardContentFromMonitorProcessing', 'Clipboard Viewer Ignore'];
/** Forbids it unless it holds a DWORD other than 0. */
const MAY_KEEP = 'CanIncludeInClipboardHistory';
const OWN_MARK = 'Backtrail Clip';
/** Programs keep the clipboard open for milliseconds, and remote desktops for a second or two. */
const OPEN_PATIENCE_MS = 5000;
const OPEN_RETRY_MS = 10;
const MAX_BITMAP_BYTES = MAX_BITMAP_PIXELS * 4 + 4096;
const KEPT_OPEN = 'another program kept the clipboard open';

/** Runs `work` with the clipboard open. Undefined if it stays another program's. */
async function whileOpen<T>(win32: Win32, window: number, work: () => T): Promise<T | undefined> {
  const deadline = performance.now() + OPEN_PATIENCE_MS;
  while (!win32.OpenClipboard(window)) {
    if (performance.now() > deadline) return undefined;
    await pause(OPEN_RETRY_MS);
  }
  try {
    return work();
  } finally {
    win32.CloseClipboard();
  }
}

/** Up to `maxBytes` of a format, and the size of its memory, which may be rounded up. */
function getData(
  win32: Win32,
  format: number,
  maxBytes: number,
): { size: number; data: Buffer } | undefined {
  const memory = win32.GetClipboardData(format);
  const address = memory && win32.GlobalLock(memory);
  if (!address) return undefined;
  const size = Number(win32.GlobalSize(memory));
  const data = Buffer.alloc(Math.min(size, maxBytes));
  if (data.length > 0) win32.RtlMoveMemory(data, address, data.length);
  win32.GlobalUnlock(memory);
  return { size, data };
}

export function setData(win32: Win32, format: number, data: Uint8Array): void {
  // Memory of no size cannot be locked.
  const memory = win32.GlobalAlloc(GMEM_MOVEABLE, Math.max(1, data.length));
  if (!memory) throw new Error('Windows has no memory for the clip.');
  if (data.length > 0) {
    win32.RtlMoveMemory(win32.GlobalLock(memory), data, data.length);
    win32.GlobalUnlock(memory);
  }
  if (win32.SetClipboardData(format, memory)) return;
  win32.GlobalFree(memory);
  throw new Error('Windows did not take the clip.');
}

function withoutPadding(png: Buffer): Buffer {
  const end = png.lastIndexOf('IEND');
  return end < 0 ? png : png.subarray(0, end + 8);
}

/** A bitmap is converted later, since other programs wait while the clipboard is open. */
function takeCopy(win32: Win32, maxBytes: number): Reading | Buffer {
  const named = win32.RegisterClipboardFormatW;
  const has = (format: number): boolean => !!win32.IsClipboardFormatAvailable(format);
  if (EXCLUSIONS.some((name) => has(named(name)))) return MARKED_SECRET;
  if (has(named(MAY_KEEP)) && !getData(win32, named(MAY_KEEP), 4)?.data.some(Boolean))
    return MARKED_SECRET;
  if (has(named(OWN_MARK))) return 'own';

  if (has(CF_UNICODETEXT)) {
    // Each UTF-16 unit makes at least one byte of UTF-8.
    const got = getData(win32, CF_UNICODETEXT, 2 * (maxBytes + 1));
    if (!got) return NOT_HANDED_OVER;
    const [text] = got.data.toString('utf16le').split('\0', 1);
    if (text.length > maxBytes) return { skipped: tooLarge(got.size / 2, maxBytes) };
    return text ? textContent(text) : 'empty';
  }
  const png = [named('PNG'), named(PNG)].find(has);
  if (png) {
    const got = getData(win32, png, maxBytes);
    if (!got) return NOT_HANDED_OVER;
    return got.size > maxBytes
      ? { skipped: tooLarge(got.size, maxBytes) }
      : pngContent(withoutPadding(got.data));
  }
  if (has(CF_DIB)) return getData(win32, CF_DIB, MAX_BITMAP_BYTES)?.data ?? NOT_HANDED_OVER;
  return win32.CountClipboardFormats() === 0 ? 'empty' : OTHER_TYPE;
}

const withinLimit = (content: Content, maxBytes: number): Reading =>
  sizeOf(content) > maxBytes ? { skipped: tooLarge(sizeOf(content), maxBytes) } : content;

/** The marks and the data are looked at in one opening, so they belong to one copy. */
export async function readClipboard(
  win32: Win32,
  window: number,
  maxBytes: number,
): Promise<Reading> {
  const taken = await whileOpen(win32, window, () => takeCopy(win32, maxBytes));
  if (!taken) return { skipped: KEPT_OPEN };
  if (!Buffer.isBuffer(taken))
    return typeof taken === 'object' && 'type' in taken ? withinLimit(taken, maxBytes) : taken;
  const png = bitmapToPng(taken);
  return png
    ? withinLimit(pngContent(png), maxBytes)
    : { skipped: 'its bitmap is too large, or in a form that Backtrail cannot read' };
}

export async function writeClipboard(win32: Win32, offer: Offer): Promise<void> {
  const named = win32.RegisterClipboardFormatW;
  const formats = new Map(
    Object.entries(offer).map(([type, data]) => [named(type === PNG ? 'PNG' : type), data]),
  );
  const bitmap = offer[PNG] && pngToBitmap(asBuffer(offer[PNG]));
  if (bitmap) formats.set(CF_DIBV5, bitmap);
  formats.set(named(OWN_MARK), new Uint8Array());
  // The data outlasts this window. One that stayed the owner would have to answer the next copier.
  const window = createMessageWindow(win32);
  try {
    const isWritten = await whileOpen(win32, window, () => {
      win32.EmptyClipboard();
      for (const [format, data] of formats) setData(win32, format, data);
      return true;
    });
    if (!isWritten) throw new Error(`The clip was not copied, because ${KEPT_OPEN}.`);
  } finally {
    win32.DestroyWindow(window);
  }
}

// The Win32 functions that the clipboard needs.
import { loadKoffi } from '../../../base/native';

const USER32 = {
  AddClipboardFormatListener: 'int (intptr_t window)',
  CloseClipboard: 'int ()',
  CreateWindowExW:
    'intptr_t (uint32 exStyle, str16 class, str16 title, uint32 style, int x, int y, int width, int height, intptr_t parent, intptr_t menu, intptr_t module, intptr_t data)',
  CountClipboardFormats: 'int ()',
  DestroyWindow: 'int (intptr_t window)',
  EmptyClipboard: 'int ()',
  GetClipboardData: 'intptr_t (uint32 format)',
  IsClipboardFormatAvailable: 'int (uint32 format)',
  MsgWaitForMultipleObjectsEx:
    'uint32 (uint32 count, void *handles, uint32 ms, uint32 wake, uint32 flags)',
  OpenClipboard: 'int (intptr_t window)',
  PeekMessageW: 'int (void *message, intptr_t window, uint32 first, uint32 last, uint32 remove)',
  PostMessageW: 'int (intptr_t window, uint32 message, uintptr_t w, intptr_t l)',
  RegisterClipboardFormatW: 'uint32 (str16 name)',
  SetClipboardData: 'intptr_t (uint32 format, intptr_t memory)',
};
const KERNEL32 = {
  GlobalAlloc: 'intptr_t (uint32 flags, size_t bytes)',
  GlobalFree: 'intptr_t (intptr_t memory)',
  GlobalLock: 'void *(intptr_t memory)',
  GlobalSize: 'size_t (intptr_t memory)',
  GlobalUnlock: 'int (intptr_t memory)',
};
// Electron forbids views of outside memory, so it is copied.
const NTDLL = { RtlMoveMemory: 'void (void *to, void *from, size_t bytes)' };

type Name = keyof typeof USER32 | keyof typeof KERNEL32 | keyof typeof NTDLL;
/** A handle may be a bigint or a pointer; the callers only pass it on, or test it for 0. */
export type Win32 = Record<Name, (...args: unknown[]) => number>;

const HWND_MESSAGE = -3;

async function bind(): Promise<Win32> {
  const koffi = await loadKoffi();
  const libraries = { 'user32.dll': USER32, 'kernel32.dll': KERNEL32, 'ntdll.dll': NTDLL };
  const functions = Object.entries(libraries).flatMap(([file, signatures]) => {
    const library = koffi.load(file);
    return Object.entries(signatures).map(([name, signature]) => [
      name,
      library.func(signature.replace('(', `__stdcall ${name}(`)),
    ]);
  });
  return Object.fromEntries(functions) as Win32;
}

let bound: Promise<Win32> | undefined;
export const loadWin32 = (): Promise<Win32> => (bound ??= bind());

/** A window that is never shown, and only gets messages. It ends with its thread. */
export function createMessageWindow(win32: Win32): number {
  const window = win32.CreateWindowExW(
    0,
    'STATIC',
    'Backtrail',
    0,
    0,
    0,
    0,
    0,
    HWND_MESSAGE,
    0,
    0,
    0,
  );
  if (!window) throw new Error('Windows gave it no window');
  return window;
}

import { isMac, isWindows } from '../../base/system';
import { isGnome, isWayland } from './desktop';
import { Pasteboard } from './macos/pasteboard';
import type { ClipboardSource } from './source';
import { DataControl } from './wayland/data-control';
import { WindowsClipboard } from './windows/clipboard';

/** The `x11` package is large, and most desktops never need it. */
async function openX11(display: string): Promise<ClipboardSource> {
  const { Selection } = await import('./x11/selection');
  return Selection.open(display);
}

/** Connects to this desktop's clipboard in the best way that works. */
export async function openSource(env = process.env): Promise<ClipboardSource> {
  if (isWindows) return WindowsClipboard.open();
  if (isMac) return Pasteboard.open();
  if (isWayland(env)) {
    try {
      return await DataControl.open(env.WAYLAND_DISPLAY || 'wayland-0', env.XDG_RUNTIME_DIR);
    } catch (error) {
      // Only GNOME shows every copy to Xwayland. Others do so while an X11 window has the focus.
      if (!isGnome(env) || !env.DISPLAY) throw error;
    }
  }
  if (env.DISPLAY) return openX11(env.DISPLAY);
  throw new Error('There is no desktop to watch: DISPLAY is not set, nor is WAYLAND_DISPLAY.');
}

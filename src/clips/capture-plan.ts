// Which copies a window captures, and from which source.

export type CaptureMode = 'editor' | 'window' | 'system';

export interface Place {
  /** The window is desktop VS Code's, not a browser's. */
  desktop: boolean;
  /** The extension runs on another machine than the window. */
  remote: boolean;
  /** The X display that holds this machine's clipboard, if one does. */
  display?: string;
}

export interface CapturePlan {
  mode: CaptureMode;
  /** What sees the copies made outside an editor. */
  source?: 'events' | 'poll';
}

/** Under Wayland an X display sees only some copies, and cannot be relied on. */
export function clipboardDisplay(env = process.env): string | undefined {
  const isWayland = !!env.WAYLAND_DISPLAY || env.XDG_SESSION_TYPE === 'wayland';
  if (isWayland || process.platform === 'darwin' || process.platform === 'win32') return undefined;
  return env.DISPLAY || undefined;
}

/** A remote desktop window's clipboard is the local one, whatever display the server has. */
export function wantsEvents(setting: string, { desktop, remote, display }: Place): boolean {
  if (!display || setting === 'editor') return false;
  return desktop ? !remote : setting === 'window' || setting === 'system';
}

export function planCapture(setting: string, place: Place, hasEvents: boolean): CapturePlan {
  const automatic = !place.desktop || place.remote ? 'editor' : hasEvents ? 'system' : 'window';
  const mode =
    setting === 'editor' || setting === 'window' || setting === 'system' ? setting : automatic;
  if (mode === 'editor') return { mode };
  if (hasEvents) return { mode, source: 'events' };
  // In a browser a refused read raises an error that stays on screen, so it is never polled.
  return place.desktop ? { mode, source: 'poll' } : { mode: 'editor' };
}

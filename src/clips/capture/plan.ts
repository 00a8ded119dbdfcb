// Which copies a window captures, and from which source.

export type CaptureMode = 'editor' | 'window' | 'system';

export interface Place {
  /** The window is desktop VS Code's, not a browser's. */
  desktop: boolean;
  /** The extension runs on another machine than the window. */
  remote: boolean;
  /** This machine has a desktop whose clipboard may send events. */
  watchable?: boolean;
  /** The user has let this remote host store copies made outside its editors. */
  hasConsent?: boolean;
}

export interface CapturePlan {
  mode: CaptureMode;
  /** What sees the copies made outside an editor. */
  source?: 'events' | 'poll';
}

/** A remote desktop window's clipboard is the local one, whatever display the server has. */
export function wantsEvents(setting: string, { desktop, remote, watchable }: Place): boolean {
  if (!watchable || setting === 'editor') return false;
  return desktop ? !remote : setting === 'window' || setting === 'system';
}

/** Whether the setting would send the local clipboard to a remote host. A browser's is never polled. */
export const needsConsent = (setting: string, { desktop, remote }: Place): boolean =>
  desktop && remote && (setting === 'window' || setting === 'system');

export function planCapture(setting: string, place: Place, hasEvents: boolean): CapturePlan {
  if (needsConsent(setting, place) && !place.hasConsent) return { mode: 'editor' };
  const automatic = !place.desktop || place.remote ? 'editor' : hasEvents ? 'system' : 'window';
  const mode =
    setting === 'editor' || setting === 'window' || setting === 'system' ? setting : automatic;
  if (mode === 'editor') return { mode };
  if (hasEvents) return { mode, source: 'events' };
  // In a browser a refused read raises an error that stays on screen, so it is never polled.
  return place.desktop ? { mode, source: 'poll' } : { mode: 'editor' };
}

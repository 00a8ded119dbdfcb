import { isMac, isWindows } from '../../base/system';

export const isWayland = (env = process.env): boolean =>
  !!env.WAYLAND_DISPLAY || env.XDG_SESSION_TYPE === 'wayland';

/** VS Code's launcher may call the desktop Unity, and keeps the true name aside. */
export const isGnome = (env = process.env): boolean =>
  /gnome/i.test(`${env.XDG_CURRENT_DESKTOP} ${env.ORIGINAL_XDG_CURRENT_DESKTOP}`);

/** Whether this machine has a desktop whose clipboard may send events. */
export const hasDesktop = (env = process.env): boolean =>
  isWindows || isMac || isWayland(env) || !!env.DISPLAY;

import { isLinux } from '../../base/system';

/** Whether this machine has a desktop whose clipboard may send events. */
export function hasDesktop(env = process.env): boolean {
  const isWayland = !!env.WAYLAND_DISPLAY || env.XDG_SESSION_TYPE === 'wayland';
  return !isWayland && isLinux && !!env.DISPLAY;
}

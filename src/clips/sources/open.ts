import type { ClipboardSource } from './source';
import { Selection } from './x11/selection';

/** Connects to this desktop's clipboard in the best way that works. */
export async function openSource(env = process.env): Promise<ClipboardSource> {
  if (!env.DISPLAY) throw new Error('There is no desktop to watch: DISPLAY is not set.');
  return Selection.open(env.DISPLAY);
}

import type { ShellKind } from '../shells/quote';

export interface Entry {
  number: number;
  text: string;
  /** Seconds since the epoch, and the same in the user's HISTTIMEFORMAT; bash only. */
  time?: number;
  stamp?: string;
}

/** Reads what a hook's `__bt_list` writes. `typed` is the command that fish is running now. */
export function parseList(shell: ShellKind, dump: string, typed?: string): Entry[] {
  if (shell === 'fish') {
    let texts = dump.split('\0').filter(Boolean);
    // fish adds the running command afterwards, and drops its earlier twin.
    if (typed && !typed.startsWith(' ')) texts = [...texts.filter((text) => text !== typed), typed];
    return texts.map((text, at) => ({ number: at + 1, text }));
  }
  // For an entry without a time, bash prints "??" in place of the whole format.
  const starts = [...dump.matchAll(/^ *(\d+)[* ] (?:\x1e(\d*)\x1f([^\x1f]*)\x1f|\?\?)/gm)];
  return starts.map(({ 0: head, 1: number, 2: time, 3: stamp, index }, at) => ({
    number: Number(number),
    text: dump.slice(index + head.length, (starts[at + 1]?.index ?? dump.length) - 1),
    time: Number(time) || undefined,
    stamp,
  }));
}

/** `lines` entries from the one numbered `start`, or the last `lines`. */
export function selectRange(
  entries: Entry[],
  { start, lines }: { start?: number; lines?: number },
): Entry[] {
  if (start !== undefined) return entries.filter(({ number }) => number >= start).slice(0, lines);
  return lines === undefined ? entries : entries.slice(Math.max(0, entries.length - lines));
}

/** As bash's own `history` lists them. */
export function formatEntries(entries: Entry[], numbered: boolean): string {
  const line = ({ number, stamp = '', text }: Entry): string =>
    numbered ? `${String(number).padStart(5)}  ${stamp}${text}\n` : `${text}\n`;
  return entries.map(line).join('');
}

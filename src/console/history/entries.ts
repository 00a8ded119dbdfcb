export interface Entry {
  number: number;
  text: string;
  /** Seconds since the epoch, and the same in the user's HISTTIMEFORMAT; bash only. */
  time?: number;
  stamp?: string;
}

export interface HistoryAnswer {
  /** The entries to list. */
  entries: Entry[];
  saved?: number;
  loaded?: number;
  error?: string;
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

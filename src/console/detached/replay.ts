// The latest output, with which a terminal that attaches draws its screen again.

/** A few thousand lines, which a terminal draws at once. */
export const REPLAY_CHARS = 256 * 1024;

const PRIVATE_MODE = /\x1b\[\?([\d;]{1,40})([hl])/g;
/** Shown again, these would make the terminal type an answer, ring, or set the clipboard. */
const REQUESTS =
  /\x1b\[(?:[>=]?0?c|\??\d*n|>0?q|\?u|\??\d+\$p|1[4-9]t)|\x1b\](?:52;[^\x07\x1b]*|[\d;]+\?)(?:\x07|\x1b\\)|\x1bP[$+]q[^\x1b]*\x1b\\|(\x1b\][^\x07\x1b]*\x07)|\x07/g;
/** More than terminals know of. */
const MAX_MODES = 64;

export class Replay {
  private kept = '';
  /** As the dropped output left them: bracketed paste, the cursor keys, the other screen… */
  private readonly modes = new Map<string, string>();

  add(text: string): void {
    this.kept += text;
    if (this.kept.length > 2 * REPLAY_CHARS) this.dropOldest();
  }

  text(): string {
    const modes = [...this.modes].map(([mode, state]) => `\x1b[?${mode}${state}`).join('');
    return modes + this.kept.replace(REQUESTS, '$1');
  }

  private dropOldest(): void {
    const { kept } = this;
    const from = kept.length - REPLAY_CHARS;
    // At a line's or a sequence's start, no character or sequence is cut.
    const starts = [kept.indexOf('\n', from) + 1, kept.indexOf('\x1b[', from)].filter(
      (at) => at > 0,
    );
    const cut = starts.length > 0 ? Math.min(...starts) : from;
    for (const [, list, state] of kept.slice(0, cut).matchAll(PRIVATE_MODE)) {
      for (const mode of list.split(';'))
        if (this.modes.delete(mode) || this.modes.size < MAX_MODES) this.modes.set(mode, state);
    }
    this.kept = kept.slice(cut);
  }
}

const [SPACE, ESC] = [0x20, 0x1b];
const ENDS_LINE = new Set([0x03, 0x0a, 0x0d, 0x15]);

/** Notices a line that starts with a space among the keys that a running command gets. */
export class TypedAhead {
  private place: 'start' | 'after space' | 'inside' = 'start';

  get isAtLineStart(): boolean {
    return this.place === 'start';
  }

  reset(): void {
    this.place = 'start';
  }

  /** Returns whether these keys begin the text of such a line. */
  take(keys: Buffer): boolean {
    // A terminal's answer or a function key is no text. A bracketed paste holds some.
    const text =
      keys[0] === ESC ? keys.subarray(keys.includes('\x1b[200~') ? 6 : keys.length) : keys;
    let begins = false;
    for (const byte of text) {
      if (ENDS_LINE.has(byte)) this.place = 'start';
      else if (byte === SPACE && this.place !== 'inside') this.place = 'after space';
      else if (byte > SPACE) {
        begins ||= this.place === 'after space';
        this.place = 'inside';
      }
    }
    return begins;
  }
}

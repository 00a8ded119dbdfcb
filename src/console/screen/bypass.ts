// Takes a flood's plain lines around the emulator, which then sees only the last screenful.
import { sgr, type Style } from '../../trail/output/style';
import { type PlainLines, plainLines } from './plain-lines';

/** Below this, the emulator is as quick as setting up the way around it. */
const MIN_PLAIN_BYTES = 8192;
const LF = 0x0a;

export interface Emulator {
  size(): { columns: number; rows: number };
  /** The style that the next character would get. */
  style(): Style;
  write(bytes: Uint8Array): Promise<void>;
  /** Writes bytes that end in LF, and tells whether plain lines would now fill a blank screen. */
  endLine(bytes: Uint8Array): Promise<boolean>;
  /** Gives the readers lines that were never on the screen. */
  insert(lines: PlainLines): void;
}

export class Bypass {
  /** The end of the last write, from the start of a line. More plain lines may yet push it away. */
  private held?: Buffer;

  constructor(private readonly emulator: Emulator) {}

  async write(bytes: Uint8Array, moreFollows: boolean): Promise<void> {
    const { emulator, held } = this;
    this.held = undefined;
    const [start, end] = this.scrollsAway(bytes);
    const [firstLine, middle] = [bytes.subarray(0, start), bytes.subarray(start, end)];
    const first = held && end > 0 ? this.textOf(Buffer.concat([held, firstLine])) : undefined;
    const lead = first && { ...first, text: Buffer.from(first.text), styles: first.styles.slice() };
    let lines = lead && this.textOf(middle, lead.style);

    if (lead && lines) {
      emulator.insert(lead);
    } else {
      if (held) await emulator.write(held);
      if (end === 0) return emulator.write(bytes);
      const isBlank = await emulator.endLine(firstLine);
      lines = isBlank ? this.textOf(middle, emulator.style()) : undefined;
      if (!lines) return emulator.write(bytes.subarray(start));
    }
    emulator.insert(lines);
    // The emulator has not seen the colour codes among those lines.
    const rest = Buffer.concat([Buffer.from(sgr(lines.style)), bytes.subarray(end)]);
    if (moreFollows) this.held = rest;
    else await emulator.write(rest);
  }

  private textOf(lines: Uint8Array, style?: Style): PlainLines | undefined {
    return plainLines(lines, this.emulator.size().columns, style);
  }

  /** The whole lines in `bytes` that a screenful of plain lines follows, so that nothing can change them. */
  private scrollsAway(bytes: Uint8Array): [start: number, end: number] {
    const [first, last] = [bytes.indexOf(LF), bytes.lastIndexOf(LF)];
    let end = last;
    for (let left = this.emulator.size().rows; left > 0 && end > 0; left--)
      end = bytes.lastIndexOf(LF, end - 1);
    const isWorthIt =
      end - first >= MIN_PLAIN_BYTES && this.textOf(bytes.subarray(end + 1, last + 1));
    return isWorthIt ? [first + 1, end + 1] : [0, 0];
  }
}

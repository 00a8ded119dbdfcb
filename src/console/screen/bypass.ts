// Takes a flood's plain lines around the emulator, which then sees only the last screenful.
import { plainLines } from './plain-lines';

/** Below this, the emulator is as quick as setting up the way around it. */
const MIN_PLAIN_BYTES = 8192;
const LF = 0x0a;

export interface Emulator {
  size(): { columns: number; rows: number };
  write(bytes: Uint8Array): Promise<void>;
  /** Writes bytes that end in LF, and tells whether plain lines would now fill a blank screen. */
  endLine(bytes: Uint8Array): Promise<boolean>;
  /** Gives the readers lines that were never on the screen. */
  insert(text: Buffer): void;
}

export class Bypass {
  /** The end of the last write, from the start of a line. More plain lines may yet push it away. */
  private held?: Buffer;

  constructor(private readonly emulator: Emulator) {}

  async write(bytes: Uint8Array, moreFollows: boolean): Promise<void> {
    const { emulator, held } = this;
    this.held = undefined;
    const [start, end] = this.scrollsAway(bytes);
    const firstLine = bytes.subarray(0, start);
    const lead = held && end > 0 ? this.textOf(Buffer.concat([held, firstLine])) : undefined;
    const leadText = lead && Buffer.from(lead);
    const text = end > 0 ? this.textOf(bytes.subarray(start, end)) : undefined;

    if (leadText && text) emulator.insert(leadText);
    else {
      if (held) await emulator.write(held);
      if (!text) return emulator.write(bytes);
      if (!(await emulator.endLine(firstLine))) return emulator.write(bytes.subarray(start));
    }
    emulator.insert(text);
    if (moreFollows) this.held = Buffer.from(bytes.subarray(end));
    else await emulator.write(bytes.subarray(end));
  }

  private textOf(lines: Uint8Array): Buffer | undefined {
    return plainLines(lines, this.emulator.size().columns);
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

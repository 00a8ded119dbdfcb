/** Small pieces are joined up to this size, so that a line costs no object of its own. */
const BLOCK_CHARS = 16 * 1024;

interface Block {
  text: string;
  weight: number;
}

/**
 * The end of a long text: at least the last `limit` of weight, and little more. The caller says what
 * weight is, and cuts exactly when it reads.
 */
export class TextTail {
  private blocks: Block[] = [];
  private open = '';
  private weight = 0;
  private chars = 0;
  /** The weight that has been dropped from the start. */
  dropped = 0;

  constructor(
    private readonly weigh: (text: string) => number,
    private readonly limit: number,
    private readonly maxChars = Infinity,
  ) {}

  append(text: string): void {
    this.open += text;
    if (this.open.length < BLOCK_CHARS) return;
    const block = { text: this.open, weight: this.weigh(this.open) };
    this.open = '';
    this.blocks.push(block);
    this.weight += block.weight;
    this.chars += block.text.length;
    for (let first = this.blocks[0]; this.isSpare(first); first = this.blocks[0]) {
      this.blocks.shift();
      this.weight -= first.weight;
      this.chars -= first.text.length;
      this.dropped += first.weight;
    }
  }

  private isSpare(first: Block): boolean {
    return (
      this.weight - first.weight > this.limit || this.chars - first.text.length > this.maxChars
    );
  }

  text(): string {
    return this.blocks.map(({ text }) => text).join('') + this.open;
  }
}

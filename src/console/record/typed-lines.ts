import type { Screen } from '../screen/screen';
import type { ScreenReader } from '../screen/screen-reader';

/** Background output can land among what is typed; past this it is not worth holding. */
const MAX_TYPED_CHARS = 1024 * 1024;

/** What the screen shows after the prompts, which no command has accounted for yet. */
export class TypedLines {
  lines: string[] = [];
  /** What stood to the right of the cursor when the prompt was drawn. */
  rightPrompt = '';
  private reader?: ScreenReader;
  private text = '';

  constructor(private readonly screen: Screen) {}

  get hasText(): boolean {
    return this.reader !== undefined && !this.screen.isAtCursor(this.reader);
  }

  /** The row on which the command is being typed. */
  get row(): number | undefined {
    return this.reader?.row;
  }

  /** The line being typed. What follows the cursor may be a suggestion, and is left out. */
  get beforeCursor(): string {
    if (!this.reader) return '';
    const cursor = this.screen.open(() => undefined);
    const after = this.screen.peek(cursor);
    this.screen.drop(cursor);
    const all = this.screen.peek(this.reader);
    return this.text + all.slice(0, Math.max(0, all.length - after.length));
  }

  /** A prompt ends at the cursor. */
  start(): void {
    this.stop();
    this.reader = this.screen.open((text) => {
      if (this.text.length < MAX_TYPED_CHARS) this.text += text.toString();
    });
    if (this.lines.length === 0) this.rightPrompt = this.screen.peek(this.reader).trim();
  }

  /** A prompt for more lines begins. */
  endLine(): void {
    // The cursor is on a new line only if Enter was pressed, rather than this prompt redrawn.
    if (this.reader) this.screen.settle(this.reader);
    this.take();
  }

  /** The command is about to run. */
  end(): void {
    if (this.reader) this.screen.close(this.reader);
    this.take();
  }

  /** A stacked line went to the prompt, and the screen does not show it. */
  addUnseen(line: string): void {
    this.stop();
    this.lines.push(line);
  }

  clear(): void {
    this.stop();
    this.lines = [];
  }

  private take(): void {
    if (this.text) this.lines = this.lines.concat(this.text.replace(/\n$/, '').split('\n'));
    this.stop();
  }

  private stop(): void {
    if (this.reader) this.screen.drop(this.reader);
    this.reader = undefined;
    this.text = '';
  }
}

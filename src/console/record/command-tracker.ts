import type { Mark } from '../marks';
import type { Screen } from '../screen/screen';
import type { ScreenReader } from '../screen/screen-reader';
import type { CommandSink, Recording } from './command-sink';
import { resolveCommand } from './typed-command';

/** Background output can land among what is typed; past this it is not worth holding. */
const MAX_TYPED_CHARS = 1024 * 1024;

/** Follows the marks, and turns what lies between them into commands. */
export class CommandTracker {
  private cwd?: string;
  /** Reads the line that is being typed. */
  private input?: ScreenReader;
  private inputText = '';
  private typed: string[] = [];
  private next?: string;
  private running?: Recording;

  constructor(
    private readonly screen: Screen,
    private readonly sink: CommandSink,
    /** Only bash needs the screen to know its commands. */
    private readonly readsScreen: boolean,
  ) {}

  get promptHasText(): boolean {
    return this.input !== undefined && !this.screen.isAtCursor(this.input);
  }

  /** The row on which the command is being typed. */
  get inputRow(): number | undefined {
    return this.input?.row;
  }

  /** A stacked line went to the prompt, and the screen does not show it. */
  typeUnseen(line: string): void {
    this.dropInput();
    this.typed.push(line);
  }

  mark(mark: Mark, time: number): void {
    switch (mark.kind) {
      case 'cwd':
        this.cwd = mark.path;
        break;
      case 'ready':
        this.typed = [];
        this.dropInput();
        break;
      case 'prompt':
      case 'outputEnd':
        this.running?.endOutput();
        break;
      case 'morePrompt':
        // The cursor is on a new line only if Enter was pressed, rather than this prompt redrawn.
        if (this.input) this.screen.settle(this.input);
        this.takeInput();
        break;
      case 'input':
      case 'moreInput':
        this.dropInput();
        this.input = this.screen.open((text) => {
          if (this.inputText.length < MAX_TYPED_CHARS) this.inputText += text.toString();
        });
        break;
      case 'command':
        this.identify(mark, time);
        break;
      case 'run':
        this.begin(time);
        break;
      case 'done':
        this.finish(mark.exitCode, time);
    }
  }

  /** Ends the running command, if any; without an exit code it was interrupted. */
  finish(exitCode: number | undefined, time: number): void {
    this.running?.finish(exitCode, time);
    this.running = undefined;
  }

  private identify({ text, certainty }: Mark & { kind: 'command' }, time: number): void {
    if (this.input) this.screen.close(this.input);
    this.takeInput();
    const { command, rest } = this.readsScreen
      ? resolveCommand(text, certainty, this.typed)
      : { command: text, rest: [] };
    this.next = command;
    this.typed = rest;
    if (certainty !== 'late') return;
    // It has run already, so what followed it on the screen was its output.
    this.begin(time);
    this.running?.append(rest.map((line) => line + '\n').join(''));
  }

  private begin(time: number): void {
    this.finish(undefined, time);
    const command = this.next;
    this.next = undefined;
    if (!command?.trim()) return;
    this.running = this.sink.begin({ command, cwd: this.cwd, startedAt: time });
  }

  private takeInput(): void {
    if (this.inputText)
      this.typed = this.typed.concat(this.inputText.replace(/\n$/, '').split('\n'));
    this.dropInput();
  }

  private dropInput(): void {
    if (this.input) this.screen.drop(this.input);
    this.input = undefined;
    this.inputText = '';
  }
}

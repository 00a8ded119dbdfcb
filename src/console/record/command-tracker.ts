import type { CommandEnd } from '../../trail/commands/record';
import type { Mark } from '../marks';
import type { Screen } from '../screen/screen';
import type { ScreenReader } from '../screen/screen-reader';
import { CappedOutput } from './capped-output';
import { resolveCommand } from './typed-command';

export interface CommandSink {
  begin(command: string, cwd: string | undefined, startedAt: number): void;
  finish(end: CommandEnd): void;
}

/** Background output can land among what is typed; past this it is not worth holding. */
const MAX_TYPED_CHARS = 1024 * 1024;

interface Running {
  startedAt: number;
  output: CappedOutput;
  reader: ScreenReader | undefined;
}

/** Follows the marks, and turns what lies between them into commands with their output. */
export class CommandTracker {
  private cwd?: string;
  /** Reads the line that is being typed. */
  private input?: ScreenReader;
  private inputText = '';
  private typed: string[] = [];
  private next?: string;
  private running?: Running;

  constructor(
    private readonly screen: Screen,
    private readonly sink: CommandSink,
    /** Only bash needs the screen to know its commands. */
    private readonly readsScreen: boolean,
    private readonly maxOutputBytes: () => number,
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
        this.closeOutput();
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
    if (!this.running) return;
    this.closeOutput();
    const { startedAt, output } = this.running;
    this.running = undefined;
    this.sink.finish({ exitCode, durationMs: time - startedAt, output: output.finish() });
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
    this.running?.output.append(rest.map((line) => line + '\n').join(''));
  }

  private begin(time: number): void {
    this.finish(undefined, time);
    const command = this.next;
    this.next = undefined;
    if (!command?.trim()) return;
    const output = new CappedOutput(this.maxOutputBytes());
    this.running = {
      startedAt: time,
      output,
      reader: this.screen.open((text) => output.append(text)),
    };
    this.sink.begin(command, this.cwd, time);
  }

  private closeOutput(): void {
    if (!this.running?.reader) return;
    this.screen.close(this.running.reader);
    this.running.reader = undefined;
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

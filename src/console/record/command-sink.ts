// The tracker decides what is a command. All that concerns its output lies behind these interfaces.

export interface NewCommand {
  command: string;
  cwd?: string;
  /** The shell that runs it, where that is not the console's first. */
  shell?: string;
  /** Epoch milliseconds. */
  startedAt: number;
  /** What ran it, such as `task`. By default the console's own source. */
  source?: string;
}

/** A command that is being kept, with what the screen shows from the cursor on. */
export interface Recording {
  /** Adds output that the screen showed before the recording began. */
  append(text: string): void;
  /** What the screen shows from here on is not this command's output. */
  endOutput(): void;
  /** Keeps no more output, and leaves the line `[Backtrail: REASON]`. */
  withhold(reason: string): void;
  /** Without an exit code it was interrupted; null says that it ended, but not how. */
  finish(exitCode: number | null | undefined, time: number): void;
}

export interface CommandSink {
  /** Applies the privacy rules itself: a private command's recording keeps nothing. */
  begin(command: NewCommand): Recording;
  /** Masks the text of a private command that `begin` was not given, should later output repeat it. */
  hide(text: string): void;
}

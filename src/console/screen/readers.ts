import { ConsoleBuffer } from '../buffer/console-buffer';
import type { Mark } from '../marks';
import type { FileStatus } from '../protocol';
import { CommandTracker } from '../record/command-tracker';
import { TrailWriter } from '../record/trail-writer';
import { Recorder } from '../recorder/recorder';
import type { ConsoleSettings } from '../settings';
import { Screen } from './screen';

export type ScreenEvent = { time: number } & (
  | { output: number }
  | { mark: Mark }
  | { resize: [columns: number, rows: number] }
  | { unseenLine: string }
);

export interface ReadersOptions {
  columns: number;
  rows: number;
  shell?: string;
  /** What its commands are stored as coming from, such as `task`. By default `console`, or an agent. */
  source?: string;
  settings: ConsoleSettings;
}

export interface Cursor {
  /** The cursor's row, up to the cursor. */
  before: string;
  /** The command being typed at the prompt, up to the cursor. */
  typed: string;
  /** Whether the user has begun a command at the prompt. */
  promptHasText: boolean;
  takesPaste: boolean;
}

export interface ReadersListener {
  notice(message: string): void;
  filesChanged(files: FileStatus): void;
}

/** Everything that reads a console's screen: its buffer, its recorder and its command records. */
export class Readers {
  readonly buffer: ConsoleBuffer;
  private readonly screen: Screen;
  readonly commands: CommandTracker;
  private readonly trail: TrailWriter;
  private recorder?: Recorder;

  constructor(
    { columns, rows, shell, source, settings }: ReadersOptions,
    private readonly listener: ReadersListener,
  ) {
    this.screen = new Screen(columns, rows);
    this.buffer = new ConsoleBuffer(this.screen, settings.bufferLines, (message) =>
      this.fileFailed(message),
    );
    this.trail = new TrailWriter(this.screen, { shell, source, settings }, (message) =>
      listener.notice(message),
    );
    this.commands = new CommandTracker(this.screen, this.trail, shell, (message) =>
      listener.notice(message),
    );
  }

  /** Each `output` event takes that many of `bytes`, in turn. `moreFollows` promises another such event. */
  async feed(events: ScreenEvent[], bytes: Uint8Array, moreFollows: boolean): Promise<void> {
    let at = 0;
    for (const event of events) {
      if ('output' in event) {
        const output = bytes.subarray(at, (at += event.output));
        await this.screen.write(output, moreFollows && event === events.at(-1), event.time);
        this.recorder?.output(output, event.time);
        this.buffer.outputArrived();
      } else if ('mark' in event) {
        if (event.mark.kind === 'command')
          this.buffer.commandEntered(this.commands.typed.row, event.time);
        this.commands.mark(event.mark, event.time);
      } else if ('resize' in event) {
        this.screen.resize(...event.resize);
        this.recorder?.resize(...event.resize, event.time);
      } else {
        this.commands.typed.addUnseen(event.unseenLine);
      }
    }
  }

  cursor(): Cursor {
    const { beforeCursor, takesPaste } = this.screen;
    const { typed } = this.commands;
    return {
      before: beforeCursor,
      typed: typed.beforeCursor,
      promptHasText: typed.hasText,
      takesPaste,
    };
  }

  startRecorder(path: string, append: boolean): string | undefined {
    if (this.recorder)
      throw new Error(`already recording to ${this.recorder.path}; "recorder off" ends that`);
    let failure: string | undefined;
    const recorder = new Recorder(this.screen, path, append, (cause) => {
      failure = `The recording to ${path} has ended: ${cause}`;
      if (this.recorder?.path !== path) return;
      // It may have failed while the screen was handing it a row.
      const failed = this.recorder;
      queueMicrotask(() => void failed.close());
      this.recorder = undefined;
      this.fileFailed(failure);
    });
    if (failure) throw new Error(failure);
    this.recorder = recorder;
    this.reportFiles();
    return recorder.backup;
  }

  async stopRecorder(): Promise<string> {
    const { recorder } = this;
    if (!recorder) throw new Error('this console is not being recorded');
    await recorder.close();
    this.recorder = undefined;
    this.reportFiles();
    return recorder.path;
  }

  reportFiles(): void {
    this.listener.filesChanged({
      recording: this.recorder?.path,
      hardcopy: this.buffer.hardcopyName,
    });
  }

  /** The shell has ended, with `exitCode` unless the terminal was closed on it. */
  async close(exitCode: number | undefined, time: number): Promise<void> {
    this.commands.finish(exitCode, time);
    await Promise.all([this.recorder?.close(), this.buffer.close(), this.trail.close()]);
  }

  private fileFailed(message: string): void {
    this.listener.notice(message);
    this.reportFiles();
  }
}

import { visible } from '../../base/format';
import { isWindows } from '../../base/system';
import { DisplayMode } from '../buffer/display-mode';
import { type Mark, MarkScanner } from '../marks';
import type { ConsoleStatus, FileStatus } from '../protocol';
import type { ConsoleSettings } from '../settings';
import type { Launch } from '../shells/launch';
import { EchoFilter } from '../stack/echo-filter';
import { type Activity, ReaderWatch } from '../stack/reader-watch';
import { Stack } from '../stack/stack';
import { Changes } from './changes';
import type { Exit } from './end-like';
import type { ConsolePty, StartPty, Terminal } from './ends';
import { ScreenFeed } from './screen-feed';
import { ShellWatch } from './shell-watch';

/** How the program ended; undefined if the terminal was closed first. */
export type Ending = Exit | undefined;

const DONE_MARK = '\x1b]633;D';
const END_OF_FILE = Buffer.from([0x04]);
/** A pipe stays at its end for every reader, but a terminal's end-of-file key serves only one. */
const END_OF_FILE_EVERY_MS = 200;

/** Terminals look at their own process to tell the folder, for a split or a new tab. */
function follow(folder: string): void {
  // Windows would not let that folder be removed.
  if (isWindows) return;
  try {
    process.chdir(folder);
  } catch {
    // The shell is in a folder that has been removed.
  }
}

/** Passes bytes between the terminal and the program, and shows them to those who record. */
export class Relay {
  readonly activity: Activity = {
    atPrompt: false,
    outputAt: 0,
    cursor: () => this.screen.cursor(),
  };
  readonly statusChanges = new Changes();
  readonly outputChanges = new Changes();
  readonly ended: Promise<Ending>;
  readonly pty: ConsolePty;
  readonly screen: ScreenFeed;
  readonly stack: Stack;
  readonly shells: ShellWatch;
  /** The shell's folder. */
  cwd?: string;
  /** Counts the reads of output. */
  outputCount = 0;
  private readonly scanner: MarkScanner;
  private readonly echo = new EchoFilter((bytes) => this.output(bytes));
  private readonly told = new Set<string>();
  private untold: string[] = [];
  private files: FileStatus = {};
  private display?: DisplayMode;

  constructor(
    readonly terminal: Terminal,
    startPty: StartPty,
    launch: Launch,
    settings: ConsoleSettings,
    /** Called before a line reaches the shell. */
    private readonly lineEntered: () => void,
  ) {
    let end: (ending: Ending) => void;
    this.ended = new Promise((resolve) => (end = resolve));
    this.pty = startPty(launch, this.terminal.size, {
      output: (bytes) => this.echo.write(bytes),
      exit: (code, signal) => end({ code, signal }),
      inputFull: (full) => this.terminal.holdInput?.(full),
    });
    if (launch.firstInput) this.pty.write(Buffer.from(launch.firstInput));
    this.terminal.attach({
      input: (bytes) => this.input(this.display?.input(bytes) ?? bytes),
      inputEnded: () => setInterval(() => this.stack.type(END_OF_FILE), END_OF_FILE_EVERY_MS),
      resized: () => this.resized(),
      closed: () => end(undefined),
      behind: (isBehind) => this.pty.hold('terminal', isBehind),
    });
    this.screen = new ScreenFeed(
      { ...this.terminal.size, shell: launch.shell?.name, settings },
      {
        notice: (message: string) => this.tellOnce(message),
        filesChanged: (files: FileStatus) => {
          this.files = files;
          this.statusChanges.announce();
        },
      },
      (hold) => this.pty.hold('screen', hold),
    );
    this.scanner = new MarkScanner(launch.nonce, {
      output: (bytes) => this.screen.output(bytes),
      mark: (mark) => this.mark(mark),
    });
    this.stack = this.makeStack();
    this.shells = new ShellWatch(this.pty, launch, {
      activity: this.activity,
      doubt: (cause) => this.screen.mark({ kind: 'doubt', cause }),
      warn: (message, prompt) => this.warnAtPrompt(message, prompt),
      tellAfterCommand: (message) => this.tellOnce(message),
      changed: () => this.statusChanges.announce(),
    });
  }

  status(): ConsoleStatus {
    const pids = { relayPid: process.pid, parentPid: process.ppid, shellPid: this.pty.pid };
    return {
      ...pids,
      displayMode: !!this.display,
      atPrompt: this.activity.atPrompt,
      unrecorded: this.shells.unrecorded,
      ...this.files,
    };
  }

  /** Shows the buffer until a key leaves it, or `signal` aborts. New output waits meanwhile. */
  async displayBuffer(signal: AbortSignal): Promise<void> {
    const text = await this.screen.current().bufferText();
    if (this.display) throw new Error('the console is in display mode already');
    const change = (display?: DisplayMode): void => {
      this.display = display;
      this.pty.hold('display', !!display);
      this.shells.showInTitle(display && 'display-mode');
      this.statusChanges.announce();
    };
    const display = new DisplayMode(text, this.terminal, () => change(undefined));
    change(display);
    await this.statusChanges
      .until(() => this.display !== display, signal)
      .catch(() => display.leave());
  }

  /** Tells the user of a failure, once, and between commands so as to spoil no program's screen. */
  tellOnce(message: string): void {
    if (this.told.has(message)) return;
    this.told.add(message);
    this.untold.push(message);
    if (!this.shells.current) this.tell();
  }

  /** For a shell without hooks, which is waiting at a prompt that it will not draw again. */
  private warnAtPrompt(message: string, prompt: string): void {
    if (this.told.has(message)) return;
    this.told.add(message);
    this.say(message);
    this.terminal.write(prompt);
  }

  private input(bytes: Buffer): void {
    this.shells.typed(bytes);
    if (bytes.includes('\r') || bytes.includes('\n')) this.lineEntered();
    this.stack.type(bytes);
  }

  /** Lets through whatever is still held back. */
  flush(): void {
    this.display?.leave();
    this.echo.release();
    this.tell();
  }

  private tell(): void {
    for (const message of this.untold.splice(0)) this.say(message);
  }

  private say(message: string): void {
    this.terminal.write(`\r\nbacktrail: ${visible(message)}\r\n`);
  }

  private output(bytes: Buffer): void {
    const done = this.untold.length > 0 ? bytes.indexOf(DONE_MARK) : -1;
    if (done >= 0) {
      this.terminal.write(bytes.subarray(0, done));
      this.tell();
    }
    this.terminal.write(done >= 0 ? bytes.subarray(done) : bytes);
    this.activity.outputAt = Date.now();
    this.shells.printed();
    this.scanner.write(bytes);
    this.outputCount++;
    this.outputChanges.announce();
  }

  private mark(mark: Mark): void {
    this.screen.mark(mark);
    this.shells.mark(mark);
    if (mark.kind === 'cwd') {
      this.cwd = mark.path;
      follow(mark.path);
    }
    if (mark.kind === 'ready' || mark.kind === 'run') {
      this.activity.atPrompt = mark.kind === 'ready';
      this.statusChanges.announce();
    }
  }

  private resized(): void {
    const { columns, rows } = this.terminal.size;
    this.pty.resize(columns, rows);
    this.screen.resize(columns, rows);
    this.display?.resized();
  }

  private makeStack(): Stack {
    const { activity } = this;
    return new Stack(
      {
        shell: () => this.shells.current,
        activity,
        send: (bytes) => this.pty.write(bytes),
        expectEcho: (echo) => this.echo.expect(echo),
        awaitsEcho: () => this.echo.isWaiting,
        wentToPrompt: (line) => this.screen.unseenLine(line),
        say: (message) => this.say(message),
      },
      new ReaderWatch(this.pty, activity),
    );
  }
}

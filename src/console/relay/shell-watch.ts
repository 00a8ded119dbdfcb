import { fstatSync } from 'node:fs';
import { isLinux, isWindows } from '../../base/system';
import type { Doubt, Mark } from '../marks';
import type { Invitation } from '../protocol';
import type { Launch } from '../shells/launch';
import { setupCode } from '../shells/setup-code';
import type { Shell } from '../shells/shell';
import { isInteractiveShell, isShellProgram, programName, shellNamed } from '../shells/table';
import type { Activity } from '../stack/reader-watch';
import { ttyModesNow } from '../stack/tty-modes';
import { cureForPanes, cureForShell } from './cures';
import type { ConsolePty } from './ends';
import { foregroundOf, processFacts } from './foreground';
import { TypedAhead } from './typed-ahead';

/** As often as VS Code looks for a terminal's title, and well before output reaches the trail. */
const LOOK_EVERY_MS = 200;
/** A shell that has asked something and then been silent for this long is past its rc files. */
const QUIET_AT_PROMPT_MS = 1500;

/** With /proc a look costs microseconds, so a command's first reads of output each get one. */
const FIRST_READS = 4;

export interface ShellWatchHost {
  activity: Activity;
  doubt(cause: Doubt): void;
  /** `prompt` must be shown again below the message. */
  warn(message: string, prompt: string): void;
  /** Shows it once the running command has ended. */
  tellAfterCommand(message: string): void;
  /** `unrecorded` has changed. */
  changed(): void;
}

/** Follows which shell or program has the console, and notices a shell that has no hooks. */
export class ShellWatch {
  /** The shell that drew the last prompt, or is expected to draw the first. */
  current?: Shell;
  /** Why commands are not being recorded, with the cure. */
  unrecorded?: string;
  private readonly hookedImages = new Set<string>();
  private readonly typedAhead = new TypedAhead();
  private timer?: NodeJS.Timeout;
  private hasPrompted = false;
  private readsToCheck = 0;
  private program?: string;
  private hookless?: string;
  private problem?: string;
  private fixedTitle?: string;

  constructor(
    private readonly pty: ConsolePty,
    private readonly launch: Launch,
    private readonly host: ShellWatchHost,
  ) {
    this.current = launch.shell;
    // Only for the status bar: a ConPTY draws by position, and would write over a line of ours.
    if (isWindows && !launch.shell && isShellProgram(launch.file))
      this.unrecorded = cureForShell(launch.file);
    this.setTitle(launch.file);
    this.startLooking();
  }

  mark(mark: Mark): void {
    if (mark.kind === 'shell') {
      this.hookedImages.add(processFacts(mark.pid)?.image ?? '');
      this.hookless = this.problem = undefined;
    } else if (mark.kind === 'problem') {
      // The hooks have printed it too.
      this.problem = mark.text;
      this.setUnrecorded(this.problem);
    } else if (mark.kind === 'run') {
      this.typedAhead.reset();
      this.readsToCheck = FIRST_READS;
      this.startLooking();
    } else if (mark.kind === 'ready') {
      clearInterval(this.timer);
      this.readsToCheck = 0;
      this.current = shellNamed(mark.shell);
      this.hasPrompted = true;
      this.hookless = this.problem = undefined;
      this.setTitle(mark.shell);
      this.setUnrecorded(undefined);
    }
  }

  /** Sees keys before the program does, and so before their echo. */
  typed(keys: Buffer): void {
    if (this.host.activity.atPrompt) return;
    if (this.typedAhead.isAtLineStart) this.lookForShell(this.pty.foregroundProgram);
    // Only the kernel's own echo shows what no program is reading.
    const { slave } = this.pty;
    const modes =
      this.typedAhead.take(keys) && slave !== undefined ? ttyModesNow(slave) : undefined;
    if (modes?.canonical && modes.echo) this.host.doubt('typed ahead');
    if (this.hookless && keys.includes('\r')) this.setUnrecorded(cureForShell(this.hookless));
  }

  /** Sees output before the trail does. A new shell's prompt is among a command's first. */
  printed(): void {
    if (isLinux && this.readsToCheck-- > 0) this.lookForShell(this.pty.foregroundProgram);
  }

  /** For `backtrail init`, in a shell that was started inside the console. */
  invite(device: number, name: string): Invitation | undefined {
    if (this.pty.slave === undefined || device !== fstatSync(this.pty.slave).rdev) return undefined;
    const shell = shellNamed(name);
    const isStarting = !this.hasPrompted;
    const setup = shell && isStarting ? setupCode(shell, this.launch.outerEnv) : '';
    return { nonce: this.launch.nonce, setup, isStarting };
  }

  /** Shows `title` in place of the program's name, until it is called without one. */
  showInTitle(title?: string): void {
    this.fixedTitle = title;
    this.setTitle(this.pty.foregroundProgram ?? this.launch.file);
  }

  /** Terminals name the tab, and VS Code tells the kind of shell, by the name of our process. */
  private setTitle(program: string): void {
    const title = this.fixedTitle ?? programName(program);
    if (process.title !== title) process.title = title;
  }

  private startLooking(): void {
    clearInterval(this.timer);
    this.program = undefined;
    this.timer = setInterval(
      () => void this.followForeground().catch(() => undefined),
      LOOK_EVERY_MS,
    ).unref();
  }

  private async followForeground(): Promise<void> {
    const program = this.pty.foregroundProgram;
    if (program && program !== this.program) {
      this.program = program;
      this.setTitle(program);
      this.lookForShell(program);
      this.lookForPanes(program);
    }
    const { activity } = this.host;
    if (!this.hookless || this.unrecorded || Date.now() - activity.outputAt < QUIET_AT_PROMPT_MS)
      return;
    const { before } = await activity.cursor();
    if (before && this.hookless) this.setUnrecorded(cureForShell(this.hookless), before);
  }

  private lookForShell(program: string | undefined): void {
    if (this.hookless || !program || !isShellProgram(program)) return;
    const leader = foregroundOf(this.pty.pid);
    const facts = leader === undefined ? undefined : processFacts(leader);
    if (!facts || !isInteractiveShell(facts.words)) return;
    if (this.hookedImages.has(facts.image) && !this.problem) return;
    // The first shell has its hooks on the way, unless something kept them from loading.
    const isOnItsWay = this.launch.shell && this.hookedImages.size === 0;
    if (isOnItsWay && Date.now() - this.host.activity.outputAt < QUIET_AT_PROMPT_MS) {
      this.program = undefined;
      return;
    }
    this.hookless = facts.words[0];
    this.host.doubt('shell without hooks');
  }

  private lookForPanes(program: string): void {
    const cure = this.current && cureForPanes(program, this.current);
    if (!cure || this.unrecorded) return;
    this.unrecorded = cure;
    this.host.tellAfterCommand(cure);
    this.host.changed();
  }

  private setUnrecorded(message: string | undefined, prompt = ''): void {
    const wanted = this.problem ?? message;
    if (this.unrecorded === wanted) return;
    this.unrecorded = wanted;
    if (wanted && !this.problem) this.host.warn(wanted, prompt);
    this.host.changed();
  }
}

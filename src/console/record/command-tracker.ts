import { readPrivacy } from '../../trail/privacy/privacy';
import { trailSettings } from '../../trail/settings';
import type { Mark } from '../marks';
import type { Screen } from '../screen/screen';
import { shellNamed } from '../shells/table';
import type { CommandSink, Recording } from './command-sink';
import { listsHistory, REASONS, resumesJob, startsShell, type Withholding } from './doubts';
import { type Resolved, resolveCommand } from './typed-command';
import { TypedLines } from './typed-lines';

const UNKNOWN_COMMAND =
  'A command was not recorded: bash kept it out of its history, and the screen did not show it clearly.';

/** Settings that cannot be read are reported by the trail, which then keeps nothing. */
function orTrue(ask: () => boolean): boolean {
  try {
    return ask();
  } catch {
    return true;
  }
}

/** Follows the marks, and turns what lies between them into commands. */
export class CommandTracker {
  readonly typed: TypedLines;
  private cwd?: string;
  private next?: Resolved;
  /** The command that is running, or ran last. Without its text it was not to be kept. */
  private last?: { command?: string; cwd?: string };
  private running?: Recording;
  private isWithheld = false;
  private awaitsShell = false;
  private mayHavePrivateJob = false;

  constructor(
    screen: Screen,
    private readonly sink: CommandSink,
    private shell: string | undefined,
    private readonly notice: (message: string) => void,
  ) {
    this.typed = new TypedLines(screen);
  }

  /** Whether the command that is running, or has just ended, stays out of the trail. */
  get isPrivate(): boolean {
    if (!this.last) return false;
    const { command, cwd } = this.last;
    return command === undefined || orTrue(() => readPrivacy().excludes(command, cwd));
  }

  mark(mark: Mark, time: number): void {
    switch (mark.kind) {
      case 'cwd':
        this.cwd = mark.path;
        break;
      case 'shell':
        // The command has started a shell that reports its own.
        this.awaitsShell = false;
        this.finish(null, time);
        break;
      case 'ready':
        this.finish(null, time);
        this.shell = mark.shell;
        this.mayHavePrivateJob = mark.hasJobs && (this.mayHavePrivateJob || this.isPrivate);
        this.last = undefined;
        this.typed.clear();
        break;
      case 'prompt':
      case 'outputEnd':
        this.running?.endOutput();
        break;
      case 'morePrompt':
        this.typed.endLine();
        break;
      case 'input':
      case 'moreInput':
        this.typed.start();
        break;
      case 'command':
        this.identify(mark, time);
        break;
      case 'ignored':
        if (this.next) this.next.isIgnoredByShell = true;
        break;
      case 'run':
        this.begin(time);
        break;
      case 'doubt':
        // A new shell can be seen a moment before its hooks speak. Its output is not kept meanwhile.
        if (!this.awaitsShell || mark.cause !== 'shell without hooks') this.withhold(mark.cause);
        break;
      case 'done':
        this.finish(mark.exitCode, time);
    }
  }

  /** Ends the running command, if any; without an exit code it was interrupted. */
  finish(exitCode: number | null | undefined, time: number): void {
    if (this.awaitsShell) this.withhold('shell without hooks');
    this.running?.finish(exitCode, time);
    this.running = undefined;
  }

  private identify({ text, certainty }: Mark & { kind: 'command' }, time: number): void {
    this.typed.end();
    const { lines, rightPrompt } = this.typed;
    this.next =
      certainty !== 'line' && shellNamed(this.shell)?.reportsFromHistory
        ? resolveCommand(text, certainty, lines, rightPrompt)
        : { command: text, rest: [] };
    const { rest, command } = this.next;
    this.typed.lines = rest;
    if (certainty !== 'late' && command === undefined) this.notice(UNKNOWN_COMMAND);
    if (certainty !== 'late') return;
    // It has run already, so what followed it on the screen was its output.
    this.begin(time);
    if (!this.isWithheld && !this.awaitsShell)
      this.running?.append(rest.map((line) => line + '\n').join(''));
  }

  private begin(time: number): void {
    this.finish(undefined, time);
    const { command, isIgnoredByShell, screenDisagrees } = this.next ?? {};
    this.next = undefined;
    this.last = {};
    if (!command?.trim()) return;
    if (isIgnoredByShell && orTrue(() => trailSettings().honorShellIgnore))
      return this.sink.hide(command);

    this.last = { command, cwd: this.cwd };
    this.running = this.sink.begin({ command, cwd: this.cwd, shell: this.shell, startedAt: time });
    this.isWithheld = false;
    this.awaitsShell = startsShell(command);
    if (this.awaitsShell) this.running.endOutput();
    else if (screenDisagrees) this.withhold('screen disagrees');
    else if (listsHistory(command)) this.withhold('history');
    else if (this.mayHavePrivateJob && resumesJob(command)) this.withhold('private job');
  }

  private withhold(cause: Withholding): void {
    if (!this.isWithheld) this.running?.withhold(REASONS[cause]);
    this.isWithheld = true;
  }
}

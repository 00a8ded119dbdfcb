// A program whose input and output are all the terminal gets a pty of its own, as in a console.
import { userEnvironment } from '../own-command';
import type { Exit } from '../relay/end-like';
import { isInForeground } from '../relay/foreground';
import { OuterTerminal } from '../relay/outer-terminal';
import { loadPty, Pty } from '../relay/pty';
import type { Program } from '../shells/launch';
import { ttyModesNow } from '../stack/tty-modes';
import { forwardSignals, type Running, type StartRecord } from './running';

const CTRL_Z = 0x1a;

/** The kernel does not suspend a job that has no shell on its terminal, so the relay does. */
function suspend(pty: Pty, terminal: OuterTerminal): void {
  const resume = (): void => {
    // After `bg`, the keys are the shell's until `fg`.
    if (isInForeground()) terminal.takeKeys();
    else process.once('SIGCONT', resume);
  };
  process.kill(-pty.pid, 'SIGSTOP');
  terminal.restore();
  // This returns once the job goes on.
  process.kill(0, 'SIGTSTP');
  process.kill(-pty.pid, 'SIGCONT');
  resume();
}

export async function runOnTerminal(program: Program, startRecord: StartRecord): Promise<Running> {
  const native = await loadPty();
  const terminal = new OuterTerminal();
  const record = startRecord(terminal.size, (hold) => pty.hold('screen', hold));
  let end: (exit: Exit) => void;
  const ended = new Promise<Exit>((resolve) => (end = resolve));
  const pty: Pty = new Pty(native, { ...program, env: userEnvironment() }, terminal.size, {
    output(bytes) {
      terminal.write(bytes);
      record.output(bytes);
    },
    exit(code, signal) {
      terminal.restore();
      end({ code, signal });
    },
    inputFull: (full) => terminal.holdInput(full),
  });
  terminal.attach({
    input(bytes) {
      if (bytes.equals(Buffer.of(CTRL_Z)) && ttyModesNow(pty.slave).signals) suspend(pty, terminal);
      else pty.write(bytes);
    },
    inputEnded: () => undefined,
    resized() {
      const { columns, rows } = terminal.size;
      pty.resize(columns, rows);
      record.resize(columns, rows);
    },
    closed: () => pty.hangUp(),
  });
  forwardSignals(pty.pid, () => false);
  return { record, ended };
}

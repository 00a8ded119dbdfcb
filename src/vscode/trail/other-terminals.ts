// `backtrail.console.recordOtherTerminals`: VS Code's ordinary terminals, by its shell integration.
import * as vscode from 'vscode';
import { connectWorker } from '../../base/worker';
import { findConsole } from '../../console/client';
import type { TerminalApi } from '../../console/record/terminal-worker';
import type { CommandEnd } from '../../trail/commands/record';
import type { Services } from '../shared/services';
import { isConsole } from '../shared/terminals';
import { showNotice } from './trail-client';

const SETTING = 'backtrail.console.recordOtherTerminals';
/** A console's prompt. In a command's output, what follows it is the console's, and may be private. */
const PROMPT_MARK = '\x1b]633;A;';
/** Output is sent on in pieces of about this size: a flood arrives in thousands of small ones. */
const BATCH_CHARS = 64 * 1024;

type Ending = Pick<CommandEnd, 'exitCode'> & { at: number };

const isOn = (): boolean =>
  vscode.workspace.getConfiguration().inspect(SETTING)?.globalValue === true;

/** Whether a console runs in this terminal, by a profile, an rc file or `backtrail shell`. */
async function hostsConsole(terminal: vscode.Terminal): Promise<boolean> {
  const pid = await terminal.processId;
  return pid !== undefined && !!(await findConsole(pid));
}

async function* batches(stream: AsyncIterable<string>): AsyncGenerator<string> {
  let batch = '';
  for await (const data of stream) {
    const [own, ...nested] = data.split(PROMPT_MARK);
    batch += own;
    if (nested.length > 0) break;
    if (batch.length < BATCH_CHARS) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

class OtherTerminals implements vscode.Disposable {
  private readonly worker = connectWorker<TerminalApi>('terminal-worker', { notice: showNotice });
  /** Ends the command that is being recorded in a terminal. */
  private readonly enders = new WeakMap<vscode.Terminal, (ending: Ending) => void>();
  /** Terminals whose shell signs its commands. An unsigned one there is a nested shell's. */
  private readonly signing = new WeakSet<vscode.Terminal>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly services: Services) {
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidStartTerminalShellExecution((event) =>
        this.record(event).catch((error) => services.reportOnce(error)),
      ),
      vscode.window.onDidEndTerminalShellExecution(({ terminal, exitCode }) =>
        this.end(terminal, exitCode ?? null),
      ),
      vscode.window.onDidCloseTerminal((terminal) => this.end(terminal, undefined)),
    );
  }

  dispose(): void {
    this.listeners.dispose();
    this.worker.dispose();
  }

  private end(terminal: vscode.Terminal, exitCode: Ending['exitCode']): void {
    this.enders.get(terminal)?.({ exitCode, at: Date.now() });
    this.enders.delete(terminal);
  }

  private async record({
    terminal,
    execution,
  }: vscode.TerminalShellExecutionStartEvent): Promise<void> {
    this.end(terminal, null);
    const { value: command, isTrusted } = execution.commandLine;
    if (isTrusted) this.signing.add(terminal);
    if (!isOn() || isConsole(terminal) || (!isTrusted && this.signing.has(terminal))) return;
    // Both must be set up before the first wait, or the start of the output and the end are missed.
    const stream = execution.read();
    const ended = new Promise<Ending>((resolve) => this.enders.set(terminal, resolve));
    const start = {
      command,
      cwd: execution.cwd?.fsPath,
      shell: terminal.state.shell,
      startedAt: Date.now(),
      pid: process.pid,
    };

    await this.services.settings.ready;
    const isRecorded = await hostsConsole(terminal);
    const id = isRecorded ? undefined : await this.worker.api.begin(start);
    const copy = async (): Promise<void> => {
      // A private command's output is read too, since VS Code would otherwise hold all of it.
      for await (const data of batches(stream))
        if (id !== undefined) await this.worker.api.write(id, data);
    };
    // The stream of a terminal that was closed may never end.
    const copied = copy();
    await Promise.race([
      copied,
      ended.then(({ exitCode }) => (exitCode === undefined ? undefined : copied)),
    ]);
    const { exitCode, at } = await ended;
    if (id !== undefined)
      await this.worker.api.finish(id, { exitCode, durationMs: at - start.startedAt });
  }
}

export const registerOtherTerminals = (services: Services): vscode.Disposable =>
  new OtherTerminals(services);

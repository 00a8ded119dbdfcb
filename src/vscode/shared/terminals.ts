import * as vscode from 'vscode';
import { visible } from '../../base/format';
import { findConsole } from '../../console/client';
import { isShellLauncher } from '../../console/launcher';
import type { PromptState } from '../../console/protocol';

/** Set in the environment of the terminals that the profile starts. */
export const PROFILE_VARIABLE = 'BACKTRAIL_PROFILE';

/** A detached console's terminal has no process, and names its relay instead. */
const detachedRelayOf = ({ creationOptions }: vscode.Terminal): number | undefined =>
  (creationOptions as { pty?: { relayPid?: number } }).pty?.relayPid;

export const processOf = async (terminal: vscode.Terminal): Promise<number | undefined> =>
  detachedRelayOf(terminal) ?? terminal.processId;

/** Whether a Backtrail profile started this terminal. */
export function isConsole(terminal: vscode.Terminal): boolean {
  const { env, shellPath = '', shellArgs } = terminal.creationOptions as vscode.TerminalOptions;
  return (
    env?.[PROFILE_VARIABLE] === '1' ||
    detachedRelayOf(terminal) !== undefined ||
    isShellLauncher(shellPath) ||
    (Array.isArray(shellArgs) && /backtrail-launcher\.cjs$/.test(shellArgs[0]))
  );
}

export interface CommandToSend {
  text: string;
  /** Presses Enter after the text. */
  run: boolean;
  /** The folder that it must run in. */
  folder?: string;
}

// The console feature answers these two, since it alone knows the consoles.
export const SEND_COMMAND = '_backtrail.sendCommand';
export const ACTIVE_PROMPT = '_backtrail.activePrompt';

/** Puts a command at the prompt of a console, in place of a half-typed line. It never reaches a program. */
export const sendCommand = async (command: CommandToSend): Promise<void> =>
  vscode.commands.executeCommand(SEND_COMMAND, command);

/** Undefined unless the active terminal is a console at its prompt. */
export const activePrompt = async (): Promise<PromptState | undefined> =>
  vscode.commands.executeCommand(ACTIVE_PROMPT);

/** Types text, in which nothing acts as a key. Line ends survive only in a bracketed paste, or if it is run. */
export function typeInto(
  terminal: vscode.Terminal,
  text: string,
  run: boolean,
  takesPaste: boolean,
): void {
  const plain = visible(text.replace(/\r\n?/g, '\n').replace(/\n+$/, ''));
  if (!/[\n\t]/.test(plain)) return terminal.sendText(plain, run);
  if (takesPaste) return terminal.sendText(`\x1b[200~${plain}\x1b[201~`, run);
  // A tab would ask for completion, and a line end would run the line.
  const typed = plain.replaceAll('\t', ' ');
  if (run || !typed.includes('\n')) return terminal.sendText(typed, run);
  terminal.sendText(typed.replaceAll('\n', ' '), false);
  void vscode.window.showWarningMessage(
    vscode.l10n.t(
      'The lines were joined into one, because this terminal might have run them. A Backtrail terminal keeps them apart at its prompt.',
    ),
  );
}

/** Pastes into the active terminal, whatever runs there. With none, it opens a console. */
export async function insertIntoTerminal(text: string): Promise<void> {
  const terminal = vscode.window.activeTerminal;
  if (!terminal) return sendCommand({ text, run: false });
  terminal.show();
  const pid = await processOf(terminal);
  const console = pid === undefined ? undefined : await findConsole(pid);
  typeInto(terminal, text, false, !!(await console?.takesPaste()));
}

import * as vscode from 'vscode';
import { visible } from '../../base/format';
import { findConsole } from '../../console/client';

/** Set in the environment of the terminals that the profile starts. */
export const PROFILE_VARIABLE = 'BACKTRAIL_PROFILE';

/** Whether the Backtrail profile started this terminal. */
export function isConsole(terminal: vscode.Terminal): boolean {
  const { env, shellArgs } = terminal.creationOptions as vscode.TerminalOptions;
  return (
    env?.[PROFILE_VARIABLE] === '1' ||
    (Array.isArray(shellArgs) && /backtrail-launcher\.cjs$/.test(shellArgs[0]))
  );
}

/** Ctrl-E, Ctrl-U: what is half typed must not become part of a command. Ctrl-Y brings it back. */
const KILL_LINE = '\x05\x15';

/** A shell without integration never reports its prompt. */
const PROMPT_WAIT_MS = 5000;

/** Opens a console where there can be one, and waits for its prompt: earlier typing would show twice. */
async function openTerminal(): Promise<vscode.Terminal> {
  const { window, commands } = vscode;
  if (process.platform !== 'win32') await commands.executeCommand('backtrail.console.new');
  const terminal = window.terminals.findLast(isConsole) ?? window.createTerminal();
  terminal.show();
  let listener: vscode.Disposable | undefined;
  await new Promise<void>((resolve) => {
    listener = window.onDidChangeTerminalShellIntegration(
      (event) => event.terminal === terminal && resolve(),
    );
    setTimeout(resolve, PROMPT_WAIT_MS);
  });
  listener?.dispose();
  return terminal;
}

export interface InsertOptions {
  /** Presses Enter after the text. */
  run?: boolean;
  terminal?: vscode.Terminal;
}

/**
 * Puts text at a terminal's prompt, opening a terminal if there is none. Nothing in the text acts
 * as a key. Line ends survive only where a console confirms that its shell takes bracketed pastes.
 */
export async function insertIntoTerminal(
  text: string,
  { run = false, terminal }: InsertOptions = {},
): Promise<void> {
  const target = terminal ?? vscode.window.activeTerminal ?? (await openTerminal());
  target.show();
  if (run && process.platform !== 'win32') target.sendText(KILL_LINE, false);
  const plain = visible(text.replace(/\r\n?/g, '\n').replace(/\n+$/, ''));
  if (!/[\n\t]/.test(plain)) return target.sendText(plain, run);

  const pid = await target.processId;
  const console = pid === undefined ? undefined : await findConsole(pid);
  if (await console?.takesPaste()) {
    return target.sendText(`\x1b[200~${plain}\x1b[201~`, run);
  }
  // A tab would ask for completion, and a line end would run the line.
  const typed = plain.replaceAll('\t', ' ');
  if (run || !typed.includes('\n')) return target.sendText(typed, run);
  target.sendText(typed.replaceAll('\n', ' '), false);
  void vscode.window.showWarningMessage(
    vscode.l10n.t(
      'The lines were joined into one, because this terminal might have run them. A Backtrail terminal keeps them apart at its prompt.',
    ),
  );
}

// Commands on their way to a shell. They go only to a console that says it is at its prompt.
import { realpathSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { PromptState } from '../../console/protocol';
import { shellNamed } from '../../console/shells/table';
import { type CommandToSend, typeInto } from '../shared/terminals';
import type { Consoles, OpenConsole } from './consoles';

/** Ctrl-E, Ctrl-U. Ctrl-Y brings the line back. */
const CLEAR_LINE = '\x05\x15';
/** Allows for slow rc files. */
const FIRST_PROMPT_MS = 30_000;
const PROMPT_POLL_MS = 50;

/** A console of an earlier version does not know the question, and counts as busy. */
export const promptOf = async (
  console: OpenConsole | undefined,
): Promise<PromptState | undefined> => console?.client.prompt().catch(() => undefined);

function isSameFolder(left: string | undefined, right: string): boolean {
  try {
    return left === right || realpathSync(left!) === realpathSync(right);
  } catch {
    return false;
  }
}

export function typeAtPrompt(
  { terminal }: OpenConsole,
  prompt: PromptState,
  text: string,
  run: boolean,
): void {
  terminal.show();
  terminal.sendText(shellNamed(prompt.shell)?.clearLineKeys ?? CLEAR_LINE, false);
  typeInto(terminal, text, run, prompt.takesPaste);
}

async function firstPrompt(console: OpenConsole | undefined): Promise<PromptState | undefined> {
  const deadline = Date.now() + FIRST_PROMPT_MS;
  while (
    console &&
    !console.status.unrecorded &&
    !console.terminal.exitStatus &&
    Date.now() < deadline
  ) {
    const prompt = await promptOf(console);
    if (prompt) return prompt;
    await pause(PROMPT_POLL_MS);
  }
  return undefined;
}

export async function sendToPrompt(
  consoles: Consoles,
  { text, run, folder }: CommandToSend,
): Promise<void> {
  for (const console of new Set([consoles.active, ...consoles.all.reverse()])) {
    const prompt = await promptOf(console);
    if (console && prompt && (!folder || isSameFolder(prompt.cwd, folder)))
      return typeAtPrompt(console, prompt, text, run);
  }
  const console = await consoles.openNew(folder);
  const prompt = await firstPrompt(console);
  if (!console || !prompt) {
    await vscode.env.clipboard.writeText(text);
    throw new Error(
      vscode.l10n.t(
        'The new terminal showed no prompt, so the command is on the clipboard instead.',
      ),
    );
  }
  // An rc file may have gone to another folder, where the command could do harm.
  const hasStrayed = !!folder && !isSameFolder(prompt.cwd, folder);
  typeAtPrompt(console, prompt, text, run && !hasStrayed);
  if (run && hasStrayed)
    void vscode.window.showWarningMessage(
      vscode.l10n.t('The shell started in another folder, so the command was not run.'),
    );
}

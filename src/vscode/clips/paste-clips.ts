import * as vscode from 'vscode';
import { joinClips } from '../../clips/capture/cursors';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import type { ClipsModel } from './model';
import { paste, type Target, type TextClip } from './paste';
import { pasteAtFocus } from './paste-at-focus';

/**
 * Pastes clips as one text. A single one is left on the clipboard, so that Next Clip steps on from
 * it. Returns the editor that took it.
 */
export async function pasteClips(
  model: ClipsModel,
  ids: number[],
  target: Target | 'focus',
): Promise<vscode.TextEditor | undefined> {
  const clips: TextClip[] = [];
  for (const id of ids) {
    const clip = await model.worker.text({ id });
    if (!clip) return undefined;
    clips.push(clip);
  }
  const clip = clips.length === 1 ? clips[0] : { text: joinClips(clips.map(({ text }) => text)) };
  let editor: vscode.TextEditor | undefined;
  if (target === 'focus') editor = await pasteAtFocus(model, clip);
  else await paste(target, clip);
  if (ids.length === 1) await model.worker.putClip(ids[0]);
  return editor;
}

/** Pastes what is on the system clipboard, without storing it. */
export async function pasteClipboard(model: ClipsModel, target: Target | 'focus'): Promise<void> {
  // As it is: writing a password manager's copy again would take its mark away.
  if (target === 'focus' && vscode.window.terminals.length === 0)
    return vscode.commands.executeCommand('editor.action.clipboardPasteAction');
  const clip = await model.worker.text({ unit: SYSTEM_UNIT });
  if (!clip) return;
  if (target !== 'focus') return paste(target, clip);
  if (/[\0-\x1f]/.test(clip.text)) await pasteAtFocus(model, clip);
  else await vscode.commands.executeCommand('editor.action.clipboardPasteAction');
}

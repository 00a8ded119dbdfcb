import * as vscode from 'vscode';
import type { Found } from '../../clips/history/browse';
import { CLIPBOARD_ID } from '../../clips/history/choices';
import { label } from '../shared/plain-text';
import { describeDoubt, facts, lineCount, title } from './describe';

const LABEL_CHARS = 60;

export type RowAction = 'pin' | 'unpin' | 'keep' | 'delete';
export type RowButton = vscode.QuickInputButton & { action: RowAction };
export type PickerRow = vscode.QuickPickItem & { id?: number; clip?: Found };

function buttons({ id, pinned }: Found): RowButton[] {
  const button = (action: RowAction, icon: string, tooltip: string): RowButton => ({
    action,
    iconPath: new vscode.ThemeIcon(icon),
    tooltip,
  });
  const remove = button('delete', 'trash', vscode.l10n.t('Delete'));
  if (id === CLIPBOARD_ID) return [];
  if (id < 0) return [button('keep', 'save', vscode.l10n.t('Keep Anyway')), remove];
  if (pinned) return [button('unpin', 'pinned', vscode.l10n.t('Unpin')), remove];
  return [button('pin', 'pin', vscode.l10n.t('Pin')), remove];
}

function icon({ id, pinned }: Found): string {
  if (id === CLIPBOARD_ID) return '$(clippy) ';
  if (id < 0) return '$(shield) ';
  return pinned ? '$(pinned) ' : '';
}

export function clipRow(clip: Found): PickerRow {
  const unkept = [lineCount(clip), vscode.l10n.t('on the clipboard, not kept')];
  return {
    id: clip.id,
    clip,
    label: icon(clip) + title(clip, LABEL_CHARS),
    description: clip.id === CLIPBOARD_ID ? unkept.filter(Boolean).join(' · ') : facts(clip),
    detail: label((clip.id < 0 && describeDoubt(clip)) || clip.line || '') || undefined,
    buttons: buttons(clip),
    alwaysShow: true,
  };
}

/** For a clipboard whose text is not shown, and is read only to be pasted. */
export const unreadClipboardRow = (why: string): PickerRow => ({
  id: CLIPBOARD_ID,
  label: `$(clippy) ${vscode.l10n.t('What is on the clipboard')}`,
  description: why,
  alwaysShow: true,
});

/** Whether the row leaves some of the clip out. */
export const needsPreview = ({ preview = '', lines }: Found): boolean =>
  lines !== 1 || preview.trim().length > LABEL_CHARS;

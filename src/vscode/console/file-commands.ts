import * as vscode from 'vscode';
import { changeBuffer } from '../../console/buffer/change-buffer';
import { DEFAULT_RECORDING } from '../../console/recorder/arguments';
import { flash } from '../shared/flash';
import { label, notice } from '../shared/plain-text';
import type { Consoles, OpenConsole } from './consoles';
import { askFileToWrite } from './dialogs';

export async function saveBuffer(console: OpenConsole): Promise<void> {
  const writeTo = await askFileToWrite(
    console,
    vscode.l10n.t('Save Console Buffer'),
    'console.txt',
  );
  await changeBuffer(console.client, { writeTo });
  flash(vscode.l10n.t('Saved the buffer to {0}', label(writeTo)));
}

export async function startHardcopy(console: OpenConsole): Promise<void> {
  const hardcopy = await askFileToWrite(
    console,
    vscode.l10n.t('Append a Hardcopy To'),
    'hardcopy.txt',
  );
  await changeBuffer(console.client, { hardcopy });
  flash(vscode.l10n.t('Appending a hardcopy to {0}', label(hardcopy)));
}

export async function stopHardcopy(console: OpenConsole): Promise<void> {
  await changeBuffer(console.client, { hardcopy: '' });
  flash(vscode.l10n.t('The hardcopy has ended'));
}

export async function startRecorder(console: OpenConsole): Promise<void> {
  const title = vscode.l10n.t('Record To (a .cast file is an asciicast)');
  const backup = await console.client.startRecorder(
    await askFileToWrite(console, title, DEFAULT_RECORDING),
    false,
  );
  if (backup) flash(vscode.l10n.t('The earlier file is now {0}', label(backup)));
}

/** Stops the one recording there is, in whichever console, and asks which if there are several. */
export async function stopRecorder(consoles: Consoles): Promise<void> {
  const picks = consoles.all.flatMap((console) =>
    console.status.recording ? [{ label: label(console.status.recording), console }] : [],
  );
  const pick =
    picks.length > 1
      ? await vscode.window.showQuickPick(picks, {
          placeHolder: vscode.l10n.t('Pick the recording to stop'),
        })
      : (picks[0] ?? { console: await consoles.need() });
  if (!pick) return;
  const path = await pick.console.client.stopRecorder();
  const open = vscode.l10n.t('Open');
  void vscode.window
    .showInformationMessage(notice(vscode.l10n.t('Recorded to {0}', path)), open)
    .then(async (answer) => {
      if (answer === open) await vscode.window.showTextDocument(vscode.Uri.file(path));
    });
}

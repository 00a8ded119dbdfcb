import * as vscode from 'vscode';
import { type CaptureMode, needsConsent, type Place } from '../../clips/capture/plan';
import type { Capture } from './capture';
import type { ClipsModel } from './model';
import { askConsent, storedConsent } from './remote-consent';

const INTRODUCED_KEY = 'clips.introduced';

export const describeMode = (mode: CaptureMode): string =>
  ({
    editor: vscode.l10n.t('Backtrail keeps what you copy in an editor.'),
    window: vscode.l10n.t('Backtrail keeps what you copy while VS Code has the focus.'),
    system: vscode.l10n.t('Backtrail keeps what you copy in any program.'),
  })[mode];

async function chooseCapture(model: ClipsModel, place: Place): Promise<void> {
  const details = {
    auto: vscode.l10n.t(
      'As much as is safe here: any program only where passwords can be told apart.',
    ),
    editor: vscode.l10n.t('Copies and cuts in an editor.'),
    window: vscode.l10n.t('Also whatever else is copied while VS Code has the focus.'),
    system: vscode.l10n.t(
      'Every copy in any program. Where the clipboard must be polled, passwords are kept too.',
    ),
  };
  const items = Object.entries(details).map(([label, detail]) => ({
    label,
    detail,
    description: label === model.settings.capture ? vscode.l10n.t('current') : undefined,
  }));
  const choice = await vscode.window.showQuickPick(items, {
    placeHolder: vscode.l10n.t('Which copies should Backtrail keep?'),
  });
  if (!choice) return;
  const isChange = choice.label !== model.settings.capture;
  await vscode.workspace.getConfiguration('backtrail.clips').update('capture', choice.label, true);
  // Choosing again is the way to change an earlier answer; a first answer is asked for below.
  const isFirst = isChange && model.hasConsent === undefined;
  if (needsConsent(choice.label, place) && !isFirst) await askConsent(model);
}

/** Follows this host's answer, and asks for it once in a window when the setting needs one. */
function watchConsent(model: ClipsModel, place: Place): vscode.Disposable {
  let hasAsked = false;
  function check(): void {
    if (!model.isReady || !needsConsent(model.settings.capture, place)) return;
    const hasConsent = storedConsent();
    if (hasConsent !== model.hasConsent) model.update({ hasConsent });
    if (hasConsent !== undefined || hasAsked) return;
    hasAsked = true;
    askConsent(model).catch(model.report);
  }
  return vscode.Disposable.from(
    model.onDidChange(check),
    vscode.window.onDidChangeWindowState(check),
  );
}

/** Says once which copies are kept, and offers to change that. */
export function registerCaptureChoice(
  model: ClipsModel,
  capture: Capture,
  place: Place,
): vscode.Disposable {
  const { globalState } = model.services.context;

  async function introduce(mode: CaptureMode): Promise<void> {
    if (globalState.get(INTRODUCED_KEY) || model.settings.capture !== 'auto') return;
    await globalState.update(INTRODUCED_KEY, true);
    if (await vscode.window.showInformationMessage(describeMode(mode), vscode.l10n.t('Change…')))
      await chooseCapture(model, place);
  }

  const listener = model.onDidChange(() => {
    if (!capture.plan) return;
    listener.dispose();
    introduce(capture.plan.mode).catch(model.report);
  });
  return vscode.Disposable.from(
    listener,
    model.command('chooseCapture', () => chooseCapture(model, place)),
    watchConsent(model, place),
  );
}

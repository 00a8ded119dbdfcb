// The commands on a whole history and on its clipboard.
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { flash } from '../shared/flash';
import { notice } from '../shared/plain-text';
import { withProgress } from '../shared/progress';
import type { Capture } from './capture';
import { describeMode } from './capture-choice';
import { totals, unitName } from './describe';
import { refuseIfLocked } from './locks';
import type { ClipsModel } from './model';
import { chooseFile } from './window';

const tell = (message: string): void => void vscode.window.showInformationMessage(notice(message));

async function exportClips(model: ClipsModel): Promise<void> {
  const title = vscode.l10n.t('Export Clips');
  // Not the workspace, where it could end up in a commit.
  const folder = model.settings.saveFolder ? undefined : homedir();
  const path = await chooseFile(model, { save: true, title, folder, name: 'clips.jsonl' });
  if (!path) return;
  const { clips } = await withProgress(title, () =>
    model.inBackground((worker) => worker.exportTo(path)),
  );
  tell(vscode.l10n.t('Clips exported to {0}: {1}.', path, clips));
}

async function importClips(model: ClipsModel): Promise<void> {
  const title = vscode.l10n.t('Import Clips');
  const path = await chooseFile(model, { save: false, title });
  if (!path) return;
  const format = path.endsWith('.history.json') ? 'clipboard-manager' : 'backtrail';
  const { clips, commands, known, bad, problems } = await withProgress(title, () =>
    model.inBackground((worker) => worker.importFrom(path, format)),
  );
  const parts = [
    vscode.l10n.t('Clips imported: {0}.', clips),
    commands > 0 && vscode.l10n.t('Commands imported: {0}.', commands),
    known > 0 && vscode.l10n.t('Already there: {0}.', known),
    bad > 0 && vscode.l10n.t('Unreadable: {0}, the first at {1}.', bad, problems[0]),
  ];
  tell(parts.filter(Boolean).join(' '));
}

function about(model: ClipsModel, capture: Capture): void {
  const { version } = model.services.context.extension.packageJSON as { version: string };
  const history = `${unitName(model.unit)}: ${totals(model.state)}.`;
  tell(
    `${history} ${describeMode(capture.plan?.mode ?? 'editor')} ${vscode.l10n.t('Version {0}.', version)}`,
  );
}

export function registerHistoryCommands(model: ClipsModel, capture: Capture): vscode.Disposable {
  const command = (
    name: string,
    needs: 'view' | 'history',
    run: (unit: number) => unknown,
  ): vscode.Disposable =>
    model.command(name, async () => {
      refuseIfLocked(model, needs);
      await run(model.unit);
    });
  return vscode.Disposable.from(
    command('deleteAll', 'history', async (unit) => {
      const isDone = await vscode.window.withProgress(
        { location: { viewId: 'backtrail.clips' } },
        () => model.inBackground((worker) => worker.deleteAll(unit)),
      );
      if (isDone && unit === 0) await model.worker.dropDoubtful();
    }),
    command('export', 'view', () => exportClips(model)),
    command('import', 'history', () => importClips(model)),
    command('openOntoClipboard', 'view', (unit) => model.worker.putFile(unit)),
    command('saveClipboardAs', 'view', (unit) => model.worker.save({ unit })),
    command('showClipboard', 'view', (unit) => model.worker.show({ unit })),
    command('clearClipboard', 'view', async (unit) => {
      await model.worker.clear(unit);
      flash(vscode.l10n.t('{0}: cleared.', unitName(unit)));
    }),
    model.command('about', () => about(model, capture)),
  );
}

// Next Clip and Previous Clip.
import * as vscode from 'vscode';
import { Turns } from '../../base/turns';
import { flash } from '../shared/flash';
import { title } from './describe';
import { refuseIfLocked } from './locks';
import type { ClipsModel } from './model';
import { holdsPaste, LastEdit, paste } from './paste';

const PREVIEW_CHARS = 50;

async function step(model: ClipsModel, lastEdit: LastEdit, by: 1 | -1): Promise<void> {
  refuseIfLocked(model, 'view');
  const { worker, unit, state, settings } = model;
  const insertion = state.current === null ? undefined : lastEdit.insertion();
  const isText = insertion && (await worker.summary(state.current!))?.preview !== undefined;
  const current = isText && (await worker.text({ id: state.current! }));
  const pasted = current && holdsPaste(insertion.editor, insertion.ranges, current) && insertion;

  const next = await worker.neighbour(unit, {
    by,
    autoSelect: settings.autoSelect,
    textOnly: !!pasted,
  });
  if (!next) {
    if (state.selected === null) return flash(vscode.l10n.t('No clip is selected.'));
    return flash(
      by > 0 ? vscode.l10n.t('There is no older clip.') : vscode.l10n.t('There is no newer clip.'),
    );
  }
  const clip = pasted && (await worker.text({ id: next.id }));
  if (clip) await paste(pasted.editor, clip, pasted.ranges);
  await worker.putClip(next.id);
  flash(vscode.l10n.t('{0} of {1}: {2}', next.item + 1, state.items, title(next, PREVIEW_CHARS)));
}

export function registerStepping(model: ClipsModel): vscode.Disposable {
  const lastEdit = new LastEdit();
  const turns = new Turns();
  // A held key repeats faster than a step ends, and each step starts from the one before.
  const inTurn = (by: 1 | -1): Promise<unknown> => turns.take(() => step(model, lastEdit, by));
  return vscode.Disposable.from(
    lastEdit,
    model.command('next', () => inTurn(1)),
    model.command('previous', () => inTurn(-1)),
  );
}

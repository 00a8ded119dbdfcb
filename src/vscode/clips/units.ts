// Switching between clipboard units, and copying to and pasting from them.
import * as vscode from 'vscode';
import { isUnit, MAX_UNIT, SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { unusedUnit } from '../../trail/clips/units';
import { flash } from '../shared/flash';
import { originIn } from './capture';
import { totals, unitName } from './describe';
import type { ClipsModel } from './model';
import { paste, usualTarget } from './paste';
import type { Row } from './tree';

type Pick = vscode.QuickPickItem & { unit: number };

/** Lists the units in use first; with `all`, the others follow. */
async function pickUnit(model: ClipsModel, placeHolder: string, all: boolean): Promise<number> {
  const used = new Map(
    [unusedUnit(SYSTEM_UNIT), ...(model.status?.units ?? [])].map((u) => [u.unit, u]),
  );
  const toPick = (unit: number): Pick => {
    const state = used.get(unit);
    return { unit, label: unitName(unit), description: state && totals(state) };
  };
  const others = all ? [...Array(MAX_UNIT + 1).keys()].filter((unit) => !used.has(unit)) : [];
  const choice = await vscode.window.showQuickPick([...used.keys(), ...others].map(toPick), {
    placeHolder,
  });
  if (!choice) throw new vscode.CancellationError();
  return choice.unit;
}

/** A keybinding may give the unit as its argument. */
function givenUnit(argument: unknown): number | undefined {
  if (typeof argument !== 'number' || isUnit(argument))
    return isUnit(argument) ? argument : undefined;
  throw new Error(vscode.l10n.t('A unit is a number from 0 to {0}.', MAX_UNIT));
}

async function copyToUnit(model: ClipsModel, argument?: Row | number): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const clip = typeof argument === 'object' && argument.kind === 'clip' ? argument.clip : undefined;
  const ranges = editor?.selections.filter(({ isEmpty }) => !isEmpty) ?? [];
  if (!clip && ranges.length === 0)
    throw new Error(vscode.l10n.t('Select the text to copy first.'));
  const unit =
    givenUnit(argument) ?? (await pickUnit(model, vscode.l10n.t('Copy to which unit?'), true));

  let skipped: string | undefined;
  if (clip) skipped = await model.worker.copyToUnit(unit, clip.id);
  else {
    const { document } = editor!;
    ranges.sort((a, b) => a.start.compareTo(b.start));
    const text = ranges
      .map((range) => document.getText(range))
      .join(document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n');
    skipped = await model.worker.putText(unit, text, originIn(document, ranges, text));
  }
  flash(
    skipped
      ? vscode.l10n.t('{0}: copied, but not kept in its history.', unitName(unit))
      : vscode.l10n.t('{0}: copied.', unitName(unit)),
  );
}

async function pasteFromUnit(model: ClipsModel, argument: unknown): Promise<void> {
  const target = usualTarget();
  const unit =
    givenUnit(argument) ?? (await pickUnit(model, vscode.l10n.t('Paste from which unit?'), false));
  const clip = await model.worker.text({ unit });
  if (clip) await paste(target, clip);
}

export function registerUnits(model: ClipsModel): vscode.Disposable {
  return vscode.Disposable.from(
    model.command('switchUnit', async (argument: unknown) => {
      const unit =
        givenUnit(argument) ?? (await pickUnit(model, vscode.l10n.t('Show which unit?'), false));
      model.update({ unit });
    }),
    model.command('copyToUnit', (argument?: Row | number) => copyToUnit(model, argument)),
    model.command('pasteFromUnit', (argument: unknown) => pasteFromUnit(model, argument)),
  );
}

// Paste from History.
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { Turns } from '../../base/turns';
import type { Found } from '../../clips/history/browse';
import { createOrderedPick } from '../shared/ordered-pick';
import { label } from '../shared/plain-text';
import { originAndAge, title, unitName } from './describe';
import { refuseIfLocked } from './locks';
import type { ClipsModel } from './model';
import { paste, type Target, usualTarget } from './paste';

/** Older clips are reached by typing. */
export const MAX_PICKS = 100;
const LABEL_CHARS = 70;

type Pick = vscode.QuickPickItem & { id?: number };

const toPick = (clip: Found): Pick => ({
  id: clip.id,
  label: `${clip.pinned ? '$(pinned) ' : ''}${title(clip, LABEL_CHARS)}`,
  description: originAndAge(clip),
  detail: clip.line && label(clip.line),
  alwaysShow: true,
});

/** Pastes a clip and leaves it on the clipboard, so that Next Clip steps on from it. */
export async function pasteClip(model: ClipsModel, id: number, target: Target): Promise<void> {
  const clip = await model.worker.text({ id });
  if (!clip) return;
  await paste(target, clip);
  await model.worker.putClip(id);
}

class Picker {
  private readonly pick = createOrderedPick<Pick>();
  /** Everything happens in the order of the keys, however long a search takes. */
  private readonly turns = new Turns();
  private active?: Pick;
  private searched?: string;

  constructor(
    private readonly model: ClipsModel,
    private readonly target: Target,
    onClose: () => void,
  ) {
    const { pick } = this;
    pick.title = model.unit === 0 ? undefined : unitName(model.unit);
    pick.placeholder = vscode.l10n.t('Search the whole text of all clips');
    pick.matchOnDetail = true;
    pick.ignoreFocusOut = model.settings.stickyPicker;
    pick.onDidChangeActive(([item]) => (this.active = item ?? this.active));
    pick.onDidChangeValue(() => this.inTurn(() => this.search()));
    pick.onDidAccept(() => this.accept(pick.selectedItems[0]));
    pick.onDidHide(() => (pick.dispose(), onClose()));
    this.inTurn(() => this.search());
    pick.show();
  }

  stepDown(): void {
    this.inTurn(() => {
      const { items } = this.pick;
      this.active = items[(items.indexOf(this.active!) + 1) % items.length];
      this.pick.activeItems = [this.active];
    });
  }

  private inTurn(work: () => unknown): void {
    this.turns.take(work).catch(this.model.report);
  }

  private async search(): Promise<void> {
    const { pick, model } = this;
    const query = pick.value;
    if (query === this.searched) return;
    let nothing = query
      ? vscode.l10n.t('No clip holds these words.')
      : vscode.l10n.t('There are no text clips yet. Copy some text in an editor.');
    pick.busy = true;
    const clips = await model.worker
      .search(model.unit, query, MAX_PICKS)
      .catch((error: unknown) => {
        nothing = label(describeError(error));
        return [];
      });
    pick.busy = false;
    pick.items = clips.length > 0 ? clips.map(toPick) : [{ label: nothing, alwaysShow: true }];
    [this.searched, this.active] = [query, pick.items[0]];
  }

  private accept(chosen: Pick | undefined): void {
    // Enter can come before the results of what was typed; it then means the first of them.
    const isCurrent =
      !!chosen && this.searched === this.pick.value && this.pick.items.includes(chosen);
    this.inTurn(async () => {
      const id = (isCurrent ? chosen : this.active)?.id;
      if (id === undefined) return;
      if (!this.model.settings.stickyPicker) this.pick.hide();
      await pasteClip(this.model, id, this.target);
    });
  }
}

export function registerPicker(model: ClipsModel): vscode.Disposable {
  let picker: Picker | undefined;
  const setOpen = (open: Picker | undefined): void => {
    picker = open;
    void vscode.commands.executeCommand('setContext', 'backtrail.clips.picking', !!open);
  };

  function pick(target: () => Target): void {
    if (picker) return picker.stepDown();
    refuseIfLocked(model, 'view');
    setOpen(new Picker(model, target(), () => setOpen(undefined)));
  }

  return vscode.Disposable.from(
    model.command('pasteFromHistory', () => pick(usualTarget)),
    model.command('pasteFromHistoryIntoTerminal', () => pick(() => 'terminal')),
  );
}

// Paste from History.
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { Turns } from '../../base/turns';
import type { Place } from '../../clips/capture/plan';
import { CLIPBOARD_ID } from '../../clips/history/choices';
import { sizeLimit } from '../../clips/settings';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { createOrderedPick } from '../shared/ordered-pick';
import { label } from '../shared/plain-text';
import { unitName } from './describe';
import { refuseIfLocked } from './locks';
import type { ClipsModel } from './model';
import { type Target, usualTarget } from './paste';
import { pasteClipboard, pasteClips } from './paste-clips';
import {
  clipRow,
  needsPreview,
  type PickerRow,
  type RowAction,
  type RowButton,
  unreadClipboardRow,
} from './picker-rows';
import { ClipPreview } from './preview';

/** Older clips are reached by typing. */
export const MAX_PICKS = 100;
/** A quick Enter pastes without the editors moving aside first. */
const PREVIEW_DELAY_MS = 300;
/** A browser may first ask the user, and the list does not wait for that. */
const CLIPBOARD_WAIT_MS = 1000;

class Picker {
  private readonly pick = createOrderedPick<PickerRow>();
  /** Everything happens in the order of the keys, however long a search takes. */
  private readonly turns = new Turns();
  private active?: PickerRow;
  private searched?: string;
  private clipboard: { text?: string; whyUnread?: string } = {};
  private previewTimer?: NodeJS.Timeout;
  private isHidden = false;

  constructor(
    private readonly model: ClipsModel,
    private readonly place: Place,
    private readonly preview: ClipPreview,
    private readonly target: Target | 'focus',
    private readonly events: { onClose(): void; reopen(editor: vscode.TextEditor): void },
  ) {
    const { pick } = this;
    pick.title = model.unit === SYSTEM_UNIT ? undefined : unitName(model.unit);
    pick.placeholder = vscode.l10n.t('Search the whole text of all clips');
    pick.matchOnDetail = true;
    pick.ignoreFocusOut = model.settings.stickyPicker;
    pick.onDidChangeActive(([row]) => this.activate(row ?? this.active));
    pick.onDidChangeValue(() => this.inTurn(() => this.search()));
    pick.onDidAccept(() => this.accept(pick.selectedItems[0]));
    pick.onDidTriggerItemButton(({ item, button }) =>
      this.inTurn(() => this.change(item, (button as RowButton).action)),
    );
    pick.onDidHide(() => {
      pick.dispose();
      this.closePreview().catch(model.report);
      events.onClose();
    });
    this.inTurn(() => this.start());
    pick.show();
  }

  stepDown(): void {
    this.inTurn(() => {
      const { items } = this.pick;
      this.activate(items[(items.indexOf(this.active!) + 1) % items.length]);
      this.pick.activeItems = [this.active!];
    });
  }

  private inTurn(work: () => unknown): void {
    this.turns.take(work).catch(this.model.report);
  }

  private async start(): Promise<void> {
    const read = this.readClipboard().then(() => 'read');
    if (!(await Promise.race([read, pause(CLIPBOARD_WAIT_MS)])))
      void read.then(() => this.inTurn(() => this.list(this.active?.id)));
    await this.search();
  }

  private async readClipboard(): Promise<void> {
    const { model } = this;
    if (model.unit !== SYSTEM_UNIT) return;
    try {
      if (this.place.desktop && model.hasEvents && (await model.worker.mayBeMarked())) {
        this.clipboard = { whyUnread: vscode.l10n.t('not read, since it may be a password') };
        return;
      }
      const text = await vscode.env.clipboard.readText();
      this.clipboard =
        text.length > sizeLimit(model.settings)
          ? { whyUnread: vscode.l10n.t('too large to keep') }
          : { text };
    } catch (error) {
      model.services.log.warn(describeError(error));
    }
  }

  private async search(): Promise<void> {
    if (this.pick.value !== this.searched) await this.list();
  }

  private async list(activeId?: number): Promise<void> {
    const { pick, model, clipboard } = this;
    const query = pick.value;
    let nothing = query
      ? vscode.l10n.t('No clip holds these words.')
      : vscode.l10n.t('There are no text clips yet. Copy some text in an editor.');
    pick.busy = true;
    const clips = await model.worker
      .choices({ unit: model.unit, query, limit: MAX_PICKS, clipboard: clipboard.text })
      .catch((error: unknown) => {
        nothing = label(describeError(error));
        return [];
      });
    pick.busy = false;
    const rows = clips.map(clipRow);
    if (clipboard.whyUnread && !query)
      rows.splice(
        clips.filter(({ pinned }) => pinned).length,
        0,
        unreadClipboardRow(clipboard.whyUnread),
      );
    pick.items = rows.length > 0 ? rows : [{ label: nothing, alwaysShow: true }];
    this.searched = query;
    const kept = rows.find(({ id }) => id === activeId);
    if (kept) pick.activeItems = [kept];
    this.activate(kept ?? pick.items[0]);
  }

  private async change(row: PickerRow, action: RowAction): Promise<void> {
    const { model, pick } = this;
    let activeId = row.id;
    if (action === 'pin' || action === 'unpin') {
      await model.worker.pin([row.id!], action === 'pin');
    } else if (action === 'keep') {
      activeId = await model.worker.keepAnyway(row.id!);
    } else {
      refuseIfLocked(model, 'history');
      activeId = pick.items[pick.items.indexOf(row) + 1]?.id;
      // It must not come straight back as what is on the clipboard.
      if ((await model.worker.text({ id: row.id! }))?.text === this.clipboard.text)
        this.clipboard = {};
      await model.worker.erase([row.id!]);
    }
    await this.list(activeId);
  }

  private activate(row: PickerRow | undefined): void {
    this.active = row;
    clearTimeout(this.previewTimer);
    const { preview, model } = this;
    const clip = row?.clip;
    if (!clip || this.isHidden || !model.settings.preview) return;
    if (!preview.isOpen && !needsPreview(clip)) return;
    const show = async (): Promise<void> => {
      const text = await model.worker.previewText(
        clip.id === CLIPBOARD_ID ? this.clipboard.text! : clip.id,
      );
      const rows = this.pick.items.reduce((sum, { detail }) => sum + (detail ? 2 : 1), 0);
      if (this.active === row && !this.isHidden) await preview.show(clip, text, rows);
    };
    this.previewTimer = setTimeout(
      () => void show().catch(model.report),
      preview.isOpen ? 0 : PREVIEW_DELAY_MS,
    );
  }

  private closePreview(): Promise<void> {
    this.isHidden = true;
    clearTimeout(this.previewTimer);
    return this.preview.close();
  }

  private accept(chosen: PickerRow | undefined): void {
    // Enter can come before the results of what was typed; it then means the first of them.
    const isCurrent =
      !!chosen && this.searched === this.pick.value && this.pick.items.includes(chosen);
    this.inTurn(async () => {
      const { model, target } = this;
      const id = (isCurrent ? chosen : this.active)?.id;
      if (id === undefined) return;
      if (!model.settings.stickyPicker || target === 'focus') {
        await this.closePreview();
        this.pick.hide();
      }
      if (id === CLIPBOARD_ID) return pasteClipboard(model, target);
      const editor = await pasteClips(model, [id], target);
      if (editor && model.settings.stickyPicker) this.events.reopen(editor);
    });
  }
}

export function registerPicker(model: ClipsModel, place: Place): vscode.Disposable {
  const preview = new ClipPreview();
  let picker: Picker | undefined;
  const setOpen = (open: Picker | undefined): void => {
    picker = open;
    void vscode.commands.executeCommand('setContext', 'backtrail.clips.picking', !!open);
  };

  function pick(target: () => Target | 'focus'): void {
    if (picker) return picker.stepDown();
    refuseIfLocked(model, 'view');
    const events = {
      onClose: () => setOpen(undefined),
      reopen: (editor: vscode.TextEditor) => pick(() => editor),
    };
    setOpen(new Picker(model, place, preview, target(), events));
  }

  return vscode.Disposable.from(
    preview,
    // The editor's key passes "editor", and its menu a URI. From the palette the focus may be anywhere.
    model.command('pasteFromHistory', (from?: unknown) => pick(from ? usualTarget : () => 'focus')),
    model.command('pasteFromHistoryIntoTerminal', () => pick(() => 'terminal')),
  );
}

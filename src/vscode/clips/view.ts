import * as vscode from 'vscode';
import type { ViewAction } from '../../clips/actions/session';
import { DOUBT_MINUTES } from '../../clips/capture/doubtful';
import { HOLDS_SECRET } from '../../clips/capture/rules';
import { sizeLimit } from '../../clips/settings';
import type { ClipSummary } from '../../trail/clips/list';
import { unitName } from './describe';
import type { ClipsModel } from './model';
import { ClipTree, type Row } from './tree';

const VIEW_ID = 'backtrail.clips';
/** Ages are shown in whole minutes. */
const AGE_REFRESH_MS = 60_000;
/** Each of VS Code's steps is 60 pixels. */
const ZOOM_STEPS = 5;

const run = vscode.commands.executeCommand;

function message({ status, state, settings, hasQuit, doubtful }: ClipsModel): string | undefined {
  if (status?.trouble) return status.trouble;
  if (state.viewLocks > 0) return vscode.l10n.t('A script has locked this view.');
  if (state.historyLocks > 0)
    return vscode.l10n.t('A script has locked the history, so no copy is kept.');
  if (hasQuit) return vscode.l10n.t('A script has stopped capture.');
  if (status?.paused === 'trail') return vscode.l10n.t('The trail is paused, so no copy is kept.');
  if (status?.paused) return vscode.l10n.t('Capture is paused.');
  if (sizeLimit(settings) === 0)
    return vscode.l10n.t('The history is off, because a size limit in the settings is 0.');
  if (state.skipped === HOLDS_SECRET && doubtful.length > 0)
    return vscode.l10n.t(
      'Line {0} of the last copy looks like a secret, so it is not stored. You can paste it for {1} minutes, or keep it anyway.',
      doubtful[0].doubt!.line,
      DOUBT_MINUTES,
    );
  return state.skipped
    ? vscode.l10n.t('The last copy was skipped because {0}.', state.skipped)
    : undefined;
}

/** The Clips view, kept in step with the model. */
export class ClipsView implements vscode.Disposable {
  readonly tree: ClipTree;
  /** True while the view itself selects a row, which is then no click of the user's. */
  isSelecting = false;
  private readonly view: vscode.TreeView<Row>;
  private readonly parts: vscode.Disposable;
  private shown = { unit: 0, content: '' };
  /** The selection that the view and the store last agreed on. */
  private agreed: number | null = null;
  /** Rows that are being selected to follow the store, whose events must not be sent back. */
  private readonly revealed = new Set<number>();
  private isZoomed = false;

  constructor(private readonly model: ClipsModel) {
    this.tree = new ClipTree(model);
    this.view = vscode.window.createTreeView(VIEW_ID, {
      treeDataProvider: this.tree,
      canSelectMany: true,
    });
    const timer = setInterval(() => this.view.visible && this.tree.refresh(), AGE_REFRESH_MS);
    this.parts = vscode.Disposable.from(
      this.view,
      this.tree,
      { dispose: () => clearInterval(timer) },
      model.onDidChange(() => this.update()),
      this.view.onDidChangeSelection(({ selection }) => this.shareSelection(selection)),
      this.view.onDidChangeVisibility(({ visible }) => {
        void run('setContext', 'backtrail.clips.inView', visible);
        if (!visible) return this.tree.showFirstPage();
        this.tree.refresh();
        this.update();
      }),
    );
  }

  get isOpen(): boolean {
    return this.view.visible;
  }

  /** The clips that a menu or a key is meant for. */
  async targets(row?: Row, rows?: Row[]): Promise<ClipSummary[]> {
    if (!row && this.view.selection.length < 2) {
      // Arrow keys move the focus without the selection, and a key is meant for the focused row.
      this.isSelecting = true;
      await Promise.resolve(run('list.select')).finally(() => (this.isSelecting = false));
    }
    const meant = rows ?? (row ? [row] : this.view.selection);
    return meant.flatMap((row) => (row.kind === 'clip' ? [row.clip] : []));
  }

  async perform(action: ViewAction): Promise<void> {
    if (action === 'hide') return this.isOpen ? run('workbench.action.closeSidebar') : undefined;
    await run(`${VIEW_ID}.focus`, { preserveFocus: action === 'show' });
    if (action === 'show' || action === 'focus' || this.isZoomed === (action === 'zoom')) return;
    this.isZoomed = !this.isZoomed;
    for (let step = 0; step < ZOOM_STEPS; step++)
      await run(`workbench.action.${this.isZoomed ? 'increase' : 'decrease'}ViewSize`);
  }

  dispose(): void {
    this.parts.dispose();
  }

  private update(): void {
    const { unit, state, status } = this.model;
    this.view.message = message(this.model);
    this.view.description = unit === 0 ? undefined : unitName(unit);
    const content = [
      unit,
      state.revision,
      state.items,
      state.current,
      !status,
      status?.trouble,
      this.model.doubtful.map(({ id, position }) => `${id} ${position}`),
    ].join();
    if (unit !== this.shown.unit) this.tree.showFirstPage();
    if (content !== this.shown.content) this.tree.refresh();
    this.shown = { unit, content };
    // A row can go while it is being revealed, and then there is nothing to select.
    if (this.isOpen && state.selected !== this.agreed) this.reveal(state.selected).catch(() => {});
  }

  private async reveal(id: number | null): Promise<void> {
    this.agreed = id;
    const clip = (await this.tree.clips()).find((clip) => clip.id === id);
    if (!clip || id !== this.agreed || !this.isOpen) return;
    this.revealed.add(clip.id);
    await Promise.resolve(this.view.reveal({ kind: 'clip', clip })).finally(() =>
      this.revealed.delete(clip.id),
    );
  }

  private shareSelection(rows: readonly Row[]): void {
    const [row] = rows;
    if (rows.length !== 1 || row.kind !== 'clip') return;
    if (row.clip.id === this.agreed || this.revealed.has(row.clip.id)) return;
    this.agreed = row.clip.id;
    this.model.worker.select(row.clip.id).catch(this.model.report);
  }
}

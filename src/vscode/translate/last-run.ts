import { rmSync } from 'node:fs';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { makePrivateFolder, runtimeFolder } from '../../base/paths';
import { notice } from '../shared/plain-text';
import type { Services } from '../shared/services';
import { unsavedPaths } from './documents';
import { type EditorChange, undoChange } from './editor-change';
import { countFiles, describeLeft, showNotes } from './messages';
import { withWorker } from './worker';

const FOLDER_KEY = 'translate.lastRun';
const CAN_UNDO = 'backtrail.translate.canUndo';

export interface Applied {
  /** Holds the old content of the files on disk. It outlasts the window; `editors` do not. */
  folder?: string;
  editors: EditorChange[];
}

/** The run that Undo takes back, and the folders in which runs keep their files. */
export class LastRun implements vscode.Disposable {
  private applied: Applied;
  private readonly inUse = new Set<string>();
  private root: string | undefined;

  constructor(private readonly services: Services) {
    const { storageUri, workspaceState } = services.context;
    this.applied = { folder: storageUri && workspaceState.get<string>(FOLDER_KEY), editors: [] };
    void this.announce();
  }

  /** Lends `work` a private folder, which is removed afterwards unless Undo needs it. */
  async withFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const storage = this.services.context.storageUri?.fsPath;
    const root = (this.root ??= storage
      ? join(storage, 'translate')
      : join(runtimeFolder(), `translate-${process.pid}`));
    const folder = await mkdtemp(join(makePrivateFolder(root), 'run-'));
    this.inUse.add(folder);
    try {
      return await work(folder);
    } finally {
      this.inUse.delete(folder);
      await this.sweep(root);
    }
  }

  /** Returns the run that this one replaces. */
  async remember(applied: Applied): Promise<Applied> {
    const before = this.applied;
    this.applied = applied;
    await this.services.context.workspaceState.update(FOLDER_KEY, applied.folder);
    await this.announce();
    return before;
  }

  /** With `only`, does nothing unless that is still the last run. */
  async undo(only?: Applied): Promise<void> {
    const { applied } = this;
    if ((only ?? applied) !== applied || !this.canUndo)
      throw new Error(vscode.l10n.t('Only the last translation can be undone, and only once.'));
    const { folder } = applied;
    const tally = folder
      ? await withWorker((worker) =>
          worker.withProgress(vscode.l10n.t('Undoing the translation'), () =>
            worker.api.undo(folder, unsavedPaths()),
          ),
        )
      : { done: 0, left: [] };
    const left: Applied = { folder: tally.left.length > 0 ? folder : undefined, editors: [] };
    for (const change of applied.editors) {
      if (await undoChange(change)) tally.done++;
      else {
        tally.left.push({ path: change.uri.fsPath });
        left.editors.push(change);
      }
    }
    await this.remember(left);
    if (folder && !left.folder) await rm(folder, { recursive: true, force: true });
    showNotes(this.services.log, describeLeft(tally));
    if (tally.done === 0 && tally.left.length > 0) return;
    const message = vscode.l10n.t('Restored {0}.', countFiles(tally.done));
    void vscode.window.showInformationMessage(notice(message));
  }

  private get canUndo(): boolean {
    return this.applied.folder !== undefined || this.applied.editors.length > 0;
  }

  private announce(): Thenable<unknown> {
    return vscode.commands.executeCommand('setContext', CAN_UNDO, this.canUndo);
  }

  /** Also removes what a window that was closed during a preview left behind. */
  private async sweep(root: string): Promise<void> {
    for (const folder of (await readdir(root)).map((name) => join(root, name))) {
      if (folder !== this.applied.folder && !this.inUse.has(folder))
        await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  dispose(): void {
    // A window with no folder has no storage, so nothing would find these again.
    if (this.root && !this.services.context.storageUri)
      rmSync(this.root, { recursive: true, force: true });
  }
}

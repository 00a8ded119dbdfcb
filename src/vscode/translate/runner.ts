import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Scope } from '../../translate/translate-worker';
import { notice } from '../shared/plain-text';
import type { Services } from '../shared/services';
import { type DiffItem, type DiffView, textSide } from './diff-view';
import { nameOf, ruleSourceOf, unsavedPaths } from './documents';
import { applyChange, type EditorTarget } from './editor-change';
import type { Applied, LastRun } from './last-run';
import { countFiles, describeChanges, describeLeft, showNotes, stopAtErrors } from './messages';
import { confirmOutside } from './outside';
import { makePreview, type Preview } from './preview';
import { type TranslateWorker, withWorker } from './worker';

type Prepared = Awaited<ReturnType<TranslateWorker['api']['prepare']>>;

const titleOf = (rules: vscode.Uri): string =>
  vscode.l10n.t('Translate with {0}', posix.basename(rules.path));

function diffItems(worker: TranslateWorker, { files, editors }: Preview): DiffItem[] {
  return [
    ...editors.map(({ uri, before, after }) => ({
      name: nameOf(uri),
      before: textSide(before),
      after: textSide(after),
    })),
    ...files.map(({ destination, before, after }) => ({
      name: nameOf(destination),
      before: () => worker.api.readSide(before),
      after: () => worker.api.readSide(after),
    })),
  ];
}

const whereOf = (items: DiffItem[]): string =>
  items.length === 1 ? items[0].name : countFiles(items.length);

/** Takes a run from its rules, through the diff, to Apply. */
export class Runner {
  constructor(
    private readonly services: Services,
    private readonly view: DiffView,
    private readonly lastRun: LastRun,
  ) {}

  /** Translates files on disk and text in editors. */
  run(rules: vscode.Uri, scope: Scope, targets: EditorTarget[] = []): Promise<void> {
    return this.lastRun.withFolder((folder) =>
      withWorker(async (worker) => {
        const { jobs, preview } = await this.prepare(worker, rules, scope, async (prepared) => {
          if (prepared.jobs.length + targets.length === 0) throw nothingToDo(rules, scope);
          return { ...prepared, preview: await makePreview(worker, prepared, targets, folder) };
        });
        const items = diffItems(worker, preview);
        showNotes(this.services.log, preview.notes);
        if (items.length === 0) return showUnchanged(rules);
        const message = describeChanges(preview.replacements, whereOf(items));
        if (!(await this.view.ask(titleOf(rules), items, message))) return;

        const written = new Set(preview.files.map(({ destination }) => destination));
        const listed = 'entry' in scope ? jobs : [];
        if (await confirmOutside(listed.filter(({ destination }) => written.has(destination))))
          await this.apply(worker, preview, folder);
      }),
    );
  }

  /** The translation of a text that its caller will store, if the user applies it. */
  runOnText(rules: vscode.Uri, before: string, name: string): Promise<string | undefined> {
    return withWorker(async (worker) => {
      const { text, replacements } = await this.prepare(worker, rules, { paths: [] }, () =>
        worker.api.translateText(before),
      );
      if (text === before) return void showUnchanged(rules);
      const item = { name, before: textSide(before), after: textSide(text) };
      const message = describeChanges(replacements, name);
      return (await this.view.ask(titleOf(rules), [item], message)) ? text : undefined;
    });
  }

  /** Nothing is written yet, so Cancel can simply end the thread, even while it compiles. */
  private prepare<T>(
    worker: TranslateWorker,
    rules: vscode.Uri,
    scope: Scope,
    then: (prepared: Prepared) => Promise<T>,
  ): Thenable<T> {
    const work = async (): Promise<T> => {
      await this.view.answer(false);
      const prepared = await worker.api.prepare(await ruleSourceOf(rules), scope);
      await stopAtErrors(this.services.log, rules, prepared.problems);
      return then(prepared);
    };
    return worker.withProgress(titleOf(rules), work, () => worker.dispose());
  }

  private async apply(worker: TranslateWorker, preview: Preview, folder: string): Promise<void> {
    const { files, editors } = preview;
    // Remembered first, so that a run which is killed half-way can be undone as well.
    const applied: Applied = { folder: files.length > 0 ? folder : undefined, editors: [] };
    const previous = await this.lastRun.remember(applied);
    const tally = await worker.withProgress(
      vscode.l10n.t('Writing the translation'),
      () => worker.api.apply(folder, files, unsavedPaths()),
      () => worker.api.cancel(),
    );
    const cancelled = tally.done + tally.left.length < files.length;
    for (const change of cancelled ? [] : editors) {
      if (await applyChange(change)) applied.editors.push(change);
      else tally.left.push({ path: change.uri.fsPath });
    }
    const done = tally.done + applied.editors.length;
    await this.lastRun.remember(done > 0 ? applied : previous);

    showNotes(this.services.log, describeLeft(tally));
    if (done === 0) return;
    const message = cancelled
      ? vscode.l10n.t('Cancelled after {0}. The others are as they were.', countFiles(done))
      : vscode.l10n.t('Translated {0}.', countFiles(done));
    void vscode.window
      .showInformationMessage(message, vscode.l10n.t('Undo'))
      .then((choice) => (choice ? this.lastRun.undo(applied) : undefined))
      .then(undefined, (error) => this.services.report(error));
  }
}

function showUnchanged(rules: vscode.Uri): void {
  const message = vscode.l10n.t('{0} has nothing to change.', posix.basename(rules.path));
  void vscode.window.showInformationMessage(notice(message));
}

function nothingToDo(rules: vscode.Uri, scope: Scope): Error {
  return new Error(
    'paths' in scope
      ? vscode.l10n.t(
          'There are no files to translate here. Hidden files, symlinks, node_modules and rule files are left out.',
        )
      : vscode.l10n.t(
          '{0} has no file list. Add one after a blank line, or choose "Translate with Rules…" on a file.',
          nameOf(rules),
        ),
  );
}

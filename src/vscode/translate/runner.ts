import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { TableOptions } from '../../translate/tables/model';
import type { Scope } from '../../translate/translate-worker';
import { notice } from '../shared/plain-text';
import type { Services } from '../shared/services';
import { type DiffView, textSide } from './diff-view';
import { nameOf, ruleSourceOf, unsavedPaths } from './documents';
import { applyChange, type EditorTarget } from './editor-change';
import type { Applied, LastRun } from './last-run';
import {
  countFiles,
  describeChanges,
  describeLeft,
  describeWarnings,
  showNotes,
  stopAtErrors,
} from './messages';
import { confirmOutside } from './outside';
import type { ChosenRules } from './pick-rules';
import { makePreview, type Preview } from './preview';
import { review } from './review';
import { askColumns } from './tables';
import { type TranslateWorker, withWorker } from './worker';

type Prepared = Awaited<ReturnType<TranslateWorker['api']['prepare']>>;

const titleOf = (rules: vscode.Uri): string =>
  vscode.l10n.t('Translate with {0}', posix.basename(rules.path));

/** Nothing is written yet, so Cancel can simply end the thread, even while it compiles. */
const compute = <T>(
  worker: TranslateWorker,
  rules: vscode.Uri,
  work: () => Promise<T>,
): Promise<T> => worker.withProgress(titleOf(rules), work, () => worker.dispose());

/** Takes a run from its rules, through the diff, to Apply. */
export class Runner {
  constructor(
    private readonly services: Services,
    private readonly view: DiffView,
    private readonly lastRun: LastRun,
  ) {}

  /** Translates files on disk and text in editors. */
  run(rules: ChosenRules, scope: Scope, targets: EditorTarget[] = []): Promise<void> {
    const { uri } = rules;
    return this.lastRun.withFolder((folder) =>
      withWorker(async (worker) => {
        const prepared = await this.prepare(worker, rules, scope);
        if (prepared.jobs.length + targets.length === 0) throw nothingToDo(uri, scope);
        const preview = await compute(worker, uri, () =>
          makePreview(worker, prepared, targets, folder),
        );
        const warnings = describeWarnings(uri, prepared.problems);
        showNotes(this.services.log, [...preview.notes, ...warnings]);
        if (preview.files.length + preview.editors.length === 0) return showUnchanged(uri);
        const chosen = await review(this.view, worker, titleOf(uri), preview, 'paths' in scope);
        if (!chosen) return;

        const written = new Set(chosen.files.map(({ destination }) => destination));
        const listed = 'entry' in scope ? prepared.jobs : [];
        if (await confirmOutside(listed.filter(({ destination }) => written.has(destination))))
          await this.apply(worker, chosen, folder);
      }),
    );
  }

  /** The translation of a text that its caller will store, if the user applies it. */
  runOnText(rules: ChosenRules, before: string, name: string): Promise<string | undefined> {
    const { uri } = rules;
    return withWorker(async (worker) => {
      const { problems } = await this.prepare(worker, rules, { paths: [] });
      showNotes(this.services.log, describeWarnings(uri, problems));
      const { text, replacements } = await compute(worker, uri, () =>
        worker.api.translateText(before),
      );
      if (text === before) {
        showUnchanged(uri);
        return undefined;
      }
      const item = { name, before: textSide(before), after: textSide(text) };
      const answer = await this.view.ask(titleOf(uri), [item], describeChanges(replacements, name));
      return answer === 'apply' ? text : undefined;
    });
  }

  private async prepare(
    worker: TranslateWorker,
    { uri, choices }: ChosenRules,
    scope: Scope,
  ): Promise<Prepared> {
    await this.view.answer('discard');
    const source = await ruleSourceOf(uri);
    const read = (table?: TableOptions): Promise<Prepared> =>
      compute(worker, uri, () =>
        worker.api.prepare({ ...source, choices: { ...choices, ...table } }, scope),
      );
    let prepared = await read();
    if (prepared.columnsInDoubt)
      prepared = await read(await askColumns(uri, prepared.columnsInDoubt));
    await stopAtErrors(this.services.log, uri, prepared.problems);
    return prepared;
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

// Works out what a run would change, without changing anything.
import * as vscode from 'vscode';
import { identify } from '../../translate/files/job';
import type { Staged, UnsavedFile } from '../../translate/preview/stage';
import type { Options } from '../../translate/rules/model';
import type { PlannedJob } from '../../translate/translate-worker';
import { nameOf, unsavedDocuments } from './documents';
import { type EditorChange, type EditorTarget, translateTarget } from './editor-change';
import type { TranslateWorker } from './worker';

export interface Preview {
  files: Staged[];
  editors: EditorChange[];
  /** The files that start as left out, by their paths. */
  leftOut: Map<string, PlannedJob['leftOut']>;
  /** What was skipped or failed. */
  notes: string[];
}

interface Division {
  onDisk: PlannedJob[];
  inEditors: EditorTarget[];
  sources: UnsavedFile[];
  notes: string[];
}

/** Unsaved edits are what is translated, and are never written over on disk. */
async function divide(jobs: PlannedJob[]): Promise<Division> {
  const unsaved = new Map<string, vscode.TextDocument>();
  for (const document of unsavedDocuments())
    unsaved.set(await identify(document.uri.fsPath), document);

  const division: Division = { onDisk: [], inEditors: [], sources: [], notes: [] };
  for (const job of jobs) {
    const [source, destination] = [unsaved.get(job.reads), unsaved.get(job.writes)];
    if (destination && destination === source) {
      division.inEditors.push({ document: destination });
    } else if (destination) {
      const name = nameOf(destination.uri);
      division.notes.push(
        vscode.l10n.t('Skipped {0}, which has unsaved edits. Save or revert it first.', name),
      );
    } else {
      division.onDisk.push(job);
      if (!source) continue;
      const bytes = await vscode.workspace.encode(source.getText(), { encoding: source.encoding });
      division.sources.push({ path: job.source, bytes });
    }
  }
  return division;
}

export async function makePreview(
  worker: TranslateWorker,
  { jobs, options }: { jobs: PlannedJob[]; options: Options },
  targets: EditorTarget[],
  folder: string,
): Promise<Preview> {
  const { onDisk, inEditors, sources, notes } = await divide(jobs);
  const editors: EditorChange[] = [];
  for (const target of [...targets, ...inEditors]) {
    const change = await translateTarget(worker, target);
    if (change.after !== change.before) editors.push(change);
    if (target.selections || !(options.from ?? options.to ?? options.eol === '\r')) continue;
    notes.push(
      vscode.l10n.t(
        '{0} is translated in its editor, where $from, $to and "$eol cr" do not apply. Save it to disk first.',
        nameOf(change.uri),
      ),
    );
  }

  const { outcomes, staged } = await worker.api.stage(onDisk, folder, sources);
  const leftOut = new Map(jobs.map((job) => [job.source, job.leftOut]));
  for (const { status, source, error } of outcomes) {
    if (leftOut.get(source) === 'ignored') continue;
    if (error !== undefined) notes.push(error);
    if (status === 'binary')
      notes.push(vscode.l10n.t('Skipped {0}, a binary file.', nameOf(source)));
  }
  return { files: staged, editors, leftOut, notes };
}

// Clips as read-only files for VS Code's own editors and viewers, with nothing written to disk.
import * as vscode from 'vscode';
import type { ClipRef } from '../../clips/actions/session';
import { allTabs, urisIn } from '../shared/tabs';
import { originOf, unitName } from './describe';
import type { ClipsModel } from './model';

const SCHEME = 'backtrail-clip';

/** The authority is `id-ID` or `unit-UNIT`, which keeps it out of the editor's breadcrumbs. */
function refOf({ authority }: vscode.Uri): ClipRef {
  const [kind, number] = authority.split('-');
  return kind === 'unit' ? { unit: Number(number) } : { id: Number(number) };
}

const readOnly = (): never => {
  throw vscode.FileSystemError.NoPermissions();
};

export class ClipDocuments implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;
  private readonly parts: vscode.Disposable;
  /** When a clipboard was last shown; its file changes only then. */
  private shownAt = 0;

  constructor(private readonly model: ClipsModel) {
    this.parts = vscode.Disposable.from(
      this.changed,
      vscode.workspace.registerFileSystemProvider(SCHEME, this, { isReadonly: true }),
      model.onDidChange(() => void this.closeDeleted().catch(model.report)),
    );
  }

  /** Readies a clip's file. A text gets the language that it was copied in. */
  async prepare(ref: ClipRef): Promise<vscode.Uri> {
    const { extension } = await this.model.worker.viewable(ref);
    const [authority, name] =
      'id' in ref
        ? [`id-${ref.id}`, vscode.l10n.t('Clip {0}', ref.id)]
        : [`unit-${ref.unit}`, unitName(ref.unit)];
    const uri = vscode.Uri.from({ scheme: SCHEME, authority, path: `/${name}.${extension}` });
    if ('unit' in ref) {
      this.shownAt = Date.now();
      this.changed.fire([{ type: vscode.FileChangeType.Changed, uri }]);
      return uri;
    }
    const { language } = originOf((await this.model.worker.summary(ref.id)) ?? {});
    if (language && (await vscode.languages.getLanguages()).includes(language)) {
      // A text that VS Code takes for binary has no document, and still opens.
      const document = await vscode.workspace
        .openTextDocument(uri)
        .then(undefined, () => undefined);
      if (document) await vscode.languages.setTextDocumentLanguage(document, language);
    }
    return uri;
  }

  async show(ref: ClipRef): Promise<void> {
    await vscode.commands.executeCommand('vscode.open', await this.prepare(ref));
  }

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const mtime = 'unit' in refOf(uri) ? this.shownAt : 0;
    return { type: vscode.FileType.File, ctime: 0, mtime, size: (await this.readFile(uri)).length };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const file = await this.model.worker.viewable(refOf(uri)).catch(() => undefined);
    if (!file) throw vscode.FileSystemError.FileNotFound(uri);
    return file.bytes;
  }

  watch = (): vscode.Disposable => vscode.Disposable.from();
  readDirectory = (): [] => [];
  createDirectory = readOnly;
  writeFile = readOnly;
  delete = readOnly;
  rename = readOnly;

  dispose(): void {
    this.parts.dispose();
  }

  private async closeDeleted(): Promise<void> {
    if (this.model.status?.trouble) return;
    for (const tab of allTabs()) {
      const ids = urisIn(tab, SCHEME)
        .map(refOf)
        .flatMap((ref) => ('id' in ref ? [ref.id] : []));
      const clips = await Promise.all(ids.map((id) => this.model.worker.summary(id)));
      // Two changes in a row can both find the tab, and the second close then fails.
      if (clips.includes(undefined))
        await vscode.window.tabGroups.close(tab, true).then(undefined, () => false);
    }
  }
}

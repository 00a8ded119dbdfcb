import * as vscode from 'vscode';
import { oneLine } from '../../base/format';
import type { Services } from '../shared/services';
import { isOnDisk, nameOf } from './documents';
import type { Drafts, Purpose } from './drafts';
import type { EditorTarget } from './editor-change';
import { type ChosenRules, pickRules } from './pick-rules';
import type { Runner } from './runner';

function checkWritable(uri: vscode.Uri): void {
  if (uri.scheme !== 'untitled' && !vscode.workspace.fs.isWritableFileSystem(uri.scheme))
    throw new Error(vscode.l10n.t('{0} is read-only. Copy its text to a new file.', nameOf(uri)));
}

/** A file that is not on disk can be reached only through an editor. */
async function openTarget(uri: vscode.Uri): Promise<EditorTarget> {
  checkWritable(uri);
  if (
    uri.scheme !== 'untitled' &&
    (await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory
  )
    throw new Error(
      vscode.l10n.t('{0} is not a folder on disk. Select the files in it instead.', nameOf(uri)),
    );
  return { document: await vscode.workspace.openTextDocument(uri) };
}

/** The ways to start a run. Those that ask for rules take a rule file as a last argument too. */
export class Commands {
  constructor(
    private readonly services: Services,
    private readonly runner: Runner,
    private readonly drafts: Drafts,
  ) {}

  async files(clicked?: vscode.Uri, selected?: vscode.Uri[], rules?: vscode.Uri): Promise<void> {
    if (!clicked) return this.editor();
    const uris = Array.isArray(selected) && selected.length > 0 ? selected : [clicked];
    const targets = await Promise.all(uris.filter((uri) => !isOnDisk(uri)).map(openTarget));
    const paths = uris.filter(isOnDisk).map((uri) => uri.fsPath);
    const purpose: Purpose = {
      name: uris.length === 1 ? nameOf(uris[0]) : vscode.l10n.t('{0} chosen items', uris.length),
      run: (draft) => this.files(clicked, uris, draft),
    };
    await this.runner.run(await this.pick(rules, purpose), { paths }, targets);
  }

  /** The selections of the active editor, or else its whole file. */
  async editor(rules?: vscode.Uri): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor) throw new Error(vscode.l10n.t('Open the file to translate first.'));
    const { document } = editor;
    const selections = editor.selections.filter(({ isEmpty }) => !isEmpty);
    if (selections.length === 0) return this.files(document.uri, [], rules);
    checkWritable(document.uri);
    const { version } = document;
    const run = (chosen: ChosenRules): Promise<void> => {
      if (document.version !== version || document.isClosed)
        throw new Error(
          vscode.l10n.t('{0} has changed. Select the text again.', nameOf(document.uri)),
        );
      return this.runner.run(chosen, { paths: [] }, [{ document, selections }]);
    };
    const name = vscode.l10n.t('the selection in {0}', nameOf(document.uri));
    await run(await this.pick(rules, { name, run: (uri) => run({ uri }) }));
  }

  async text(text: string, title: string, rules?: vscode.Uri): Promise<string | undefined> {
    return this.runner.runOnText(await this.pick(rules), text, oneLine(title, 60));
  }

  /** Menus pass things of their own as `entry`; only a CodeLens passes a name. */
  async fileList(uri: vscode.Uri | undefined, entry: unknown): Promise<void> {
    if (!vscode.workspace.isTrusted) {
      const manage = vscode.l10n.t('Manage Workspace Trust');
      const message = vscode.l10n.t(
        'A file list can write anywhere, so it runs only in a trusted workspace.',
      );
      void vscode.window
        .showWarningMessage(message, manage)
        .then((choice) => choice && vscode.commands.executeCommand('workbench.trust.manage'));
      return;
    }
    const rules = uri ?? vscode.window.activeTextEditor?.document.uri;
    if (!rules || !isOnDisk(rules))
      throw new Error(
        vscode.l10n.t('A file list needs a rule file on disk, since its paths start from there.'),
      );
    await this.runner.run({ uri: rules }, { entry: typeof entry === 'string' ? entry : undefined });
  }

  private async pick(given?: vscode.Uri, purpose?: Purpose): Promise<ChosenRules> {
    if (given) return { uri: given };
    return pickRules(this.services.context.workspaceState, () => this.drafts.create(purpose));
  }
}

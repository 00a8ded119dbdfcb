import * as vscode from 'vscode';
import { oneLine } from '../../base/format';
import type { Services } from '../shared/services';
import { isOnDisk, LANGUAGE, nameOf } from './documents';
import type { EditorTarget } from './editor-change';
import { pickRules } from './pick-rules';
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
  ) {}

  async files(clicked?: vscode.Uri, selected?: vscode.Uri[], rules?: vscode.Uri): Promise<void> {
    if (!clicked) return this.editor();
    const uris = Array.isArray(selected) && selected.length > 0 ? selected : [clicked];
    const targets = await Promise.all(uris.filter((uri) => !isOnDisk(uri)).map(openTarget));
    const paths = uris.filter(isOnDisk).map((uri) => uri.fsPath);
    await this.runner.run(rules ?? (await this.pick()), { paths }, targets);
  }

  /** The selections of the active editor, or else its whole file. */
  async editor(rules?: vscode.Uri): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor) throw new Error(vscode.l10n.t('Open the file to translate first.'));
    const { document } = editor;
    const selections = editor.selections.filter(({ isEmpty }) => !isEmpty);
    if (selections.length === 0) return this.files(document.uri, [], rules);
    checkWritable(document.uri);
    await this.runner.run(rules ?? (await this.pick()), { paths: [] }, [{ document, selections }]);
  }

  async text(text: string, title: string, rules?: vscode.Uri): Promise<string | undefined> {
    return this.runner.runOnText(rules ?? (await this.pick()), text, oneLine(title, 60));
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
    await this.runner.run(rules, { entry: typeof entry === 'string' ? entry : undefined });
  }

  private pick(): Promise<vscode.Uri> {
    return pickRules(this.services.context.workspaceState);
  }
}

export async function newRuleFile(): Promise<void> {
  const content = [
    `# ${vscode.l10n.t('One rule a line: FROM\\_TO. All are applied in one pass, the longest match first.')}`,
    `# ${vscode.l10n.t('Type $ for a variable or \\ for an escape. Save this as NAME.translate.')}`,
    '$word on',
    '$case preserve',
    'colour\\_color',
    '',
    `# ${vscode.l10n.t('Optional, after a blank line: name, source and destination of each file to translate.')}`,
    '# Readme  "README.md"  "out/README.md"',
    '',
  ].join('\n');
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: LANGUAGE, content }),
  );
}

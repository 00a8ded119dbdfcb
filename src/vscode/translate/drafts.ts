import * as vscode from 'vscode';
import { label } from '../shared/plain-text';
import { LANGUAGE } from './documents';

/** What a new rule file was asked for. */
export interface Purpose {
  name: string;
  run(rules: vscode.Uri): Promise<void>;
}

function template(): string {
  return [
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
}

/** New rule files, each of which offers to run on the file or folder that it was made for. */
export class Drafts implements vscode.Disposable {
  private readonly purposes = new Map<string, Purpose>();
  private latest: { text: string; purpose: Purpose } | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly registrations = vscode.Disposable.from(
    this.changed,
    vscode.languages.registerCodeLensProvider(LANGUAGE, {
      onDidChangeCodeLenses: this.changed.event,
      provideCodeLenses: ({ uri }) => this.lensesFor(uri),
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.noteText(document)),
    vscode.workspace.onDidSaveTextDocument((document) => this.followSave(document)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.purposes.delete(uri.toString())),
  );

  async create(purpose?: Purpose): Promise<void> {
    const content = template();
    const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content });
    if (purpose) {
      this.purposes.set(document.uri.toString(), purpose);
      this.noteText(document);
    }
    await vscode.window.showTextDocument(document);
  }

  purposeOf(rules: vscode.Uri): Purpose | undefined {
    return this.purposes.get(rules.toString());
  }

  private lensesFor(uri: vscode.Uri): vscode.CodeLens[] {
    const purpose = this.purposeOf(uri);
    if (!purpose) return [];
    const title = `$(play) ${vscode.l10n.t('Run on {0}', label(purpose.name, 60))}`;
    const command = { title, command: 'backtrail.translate.runDraft', arguments: [uri] };
    return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
  }

  private noteText(document: vscode.TextDocument): void {
    const purpose = this.purposeOf(document.uri);
    const text = purpose && document.getText().trim();
    if (purpose && text) this.latest = { purpose, text };
  }

  /** Save As makes another document, and only its text tells where it came from. */
  private followSave(document: vscode.TextDocument): void {
    if (document.languageId !== LANGUAGE || document.getText().trim() !== this.latest?.text) return;
    this.purposes.set(document.uri.toString(), this.latest.purpose);
    this.changed.fire();
  }

  dispose(): void {
    this.registrations.dispose();
  }
}

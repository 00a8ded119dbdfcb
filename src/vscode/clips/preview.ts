// The whole of the clip that the picker is on, in an editor group of its own, so that no tab of the
// user's is replaced.
import * as vscode from 'vscode';
import { Turns } from '../../base/turns';
import type { ListedClip } from '../../clips/capture/doubtful';
import { allTabs, urisIn } from '../shared/tabs';
import { originOf } from './describe';

const SCHEME = 'backtrail-preview';
/** VS Code shows so many rows of a quick pick at most, each a little higher than a line of text. */
const MAX_PICKER_ROWS = 20;
const LINES_PER_ROW = 1.15;

export class ClipPreview implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(
    SCHEME,
    this,
  );
  private readonly uri = vscode.Uri.from({ scheme: SCHEME, path: vscode.l10n.t('Clip Preview') });
  private readonly turns = new Turns();
  private text = '';
  isOpen = false;

  provideTextDocumentContent(): string {
    return this.text;
  }

  /** The text starts below the picker, which is `rows` high and lies over the editors. */
  show(clip: ListedClip, text: string, rows: number): Promise<void> {
    const wasOpen = this.isOpen;
    this.isOpen = true;
    return this.turns.take(async () => {
      this.setText('\n'.repeat(Math.ceil(Math.min(rows, MAX_PICKER_ROWS) * LINES_PER_ROW)) + text);
      const document = await vscode.workspace.openTextDocument(this.uri);
      const { language = '' } = originOf(clip);
      const isKnown = (await vscode.languages.getLanguages()).includes(language);
      await vscode.languages.setTextDocumentLanguage(document, isKnown ? language : 'plaintext');
      if (wasOpen) return;
      const viewColumn = allTabs().length > 0 ? vscode.window.tabGroups.all.length + 1 : 1;
      const editor = await vscode.window.showTextDocument(this.uri, {
        viewColumn,
        preserveFocus: true,
      });
      editor.options = { lineNumbers: vscode.TextEditorLineNumbersStyle.Off };
    });
  }

  close(): Promise<void> {
    this.isOpen = false;
    return this.turns.take(async () => {
      const tabs = allTabs().filter((tab) => urisIn(tab, SCHEME).length > 0);
      if (tabs.length === 0) return;
      // Otherwise a language's complaints about the clip stay in the Problems view.
      await vscode.languages.setTextDocumentLanguage(
        await vscode.workspace.openTextDocument(this.uri),
        'plaintext',
      );
      await vscode.window.tabGroups.close(tabs, true);
      this.setText('');
    });
  }

  dispose(): void {
    this.registration.dispose();
    this.changed.dispose();
  }

  private setText(text: string): void {
    this.text = text;
    this.changed.fire(this.uri);
  }
}

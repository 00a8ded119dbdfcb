// The editors of a search: the preview of one hit, and the list of all. Their text stays in memory.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { oneLine, visible } from '../../../base/format';
import { Turns } from '../../../base/turns';
import type { Hit } from '../../../trail/search/query';
import type { Excerpt } from '../../../trail/search/search-worker';
import { allTabs, urisIn } from '../../shared/tabs';
import { joinFacts, moment, shortPath, trouble } from '../wording';

const SCHEME = 'backtrail-search';
const GUTTER = 7;

/** A page's lines, and where its matches and headings are. */
class Page {
  readonly lines: string[] = [];
  readonly matches: vscode.Range[] = [];
  readonly headings: { range: vscode.Range; hit: Hit }[] = [];

  add({ hit, before, after }: Excerpt): void {
    const { command, match } = hit;
    const heading = command
      ? joinFacts(
          `$ ${oneLine(command.command)}`,
          trouble(command),
          command.timed && moment(hit.at),
          command.cwd && oneLine(shortPath(command.cwd)),
        )
      : joinFacts(vscode.l10n.t('Clip #{0}', hit.id), moment(hit.at));
    const row = this.lines.push(heading) - 1;
    this.headings.push({ range: new vscode.Range(row, 0, row, heading.length), hit });
    const isLine = hit.kind !== 'command' && match !== undefined;
    // A short clip's hit has all of its lines.
    const parts = hit.text.split('\n');
    const own = parts.length > 1 ? (parts[match?.line ?? 0] ?? '') : hit.text;
    let number = isLine ? match.line - before.length : 0;
    for (const line of [...before, ...(isLine ? [own] : []), ...after]) {
      const gutter = `${++number}  `.padStart(GUTTER);
      if (isLine && number === match.line + 1) {
        const start = gutter.length + (parts.length > 1 ? match.column : match.textColumn);
        const at = this.lines.length;
        this.matches.push(new vscode.Range(at, start, at, start + match.length));
      }
      this.lines.push(gutter + visible(line.replace(/\r$/, '')).replace(/[\u2028\u2029]/g, ' '));
    }
    this.lines.push('');
  }
}

const tabsOf = (wanted?: vscode.Uri): vscode.Tab[] =>
  allTabs().filter((tab) =>
    urisIn(tab, SCHEME).some(({ query }) => query === (wanted?.query ?? query)),
  );

export class SearchEditors implements vscode.Disposable {
  private readonly pages = new Map<string, Page>();
  private readonly turns = new Turns();
  private previewUri: vscode.Uri | undefined;
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
  });
  private readonly bold = vscode.window.createTextEditorDecorationType({ fontWeight: 'bold' });
  private readonly registrations = vscode.Disposable.from(
    this.changed,
    this.highlight,
    this.bold,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changed.event,
      provideTextDocumentContent: ({ query }) =>
        this.pages.get(query)?.lines.join('\n') ?? vscode.l10n.t('Search again to see the hits.'),
    }),
    vscode.languages.registerDocumentLinkProvider(
      { scheme: SCHEME },
      { provideDocumentLinks: ({ uri }) => this.links(uri) },
    ),
    vscode.window.onDidChangeVisibleTextEditors((all) =>
      all.forEach((each) => this.highlightHits(each)),
    ),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      if (uri.scheme === SCHEME) this.pages.delete(uri.query);
    }),
  );

  /** Shows a hit below the `covered` lines that the quick pick hides. Nothing is shown once `stale`. */
  preview(excerpt: Excerpt, covered: number, stale: () => boolean): Promise<void> {
    return this.turns.take(async () => {
      if (stale()) return;
      const page = new Page();
      page.lines.push(...Array<string>(covered).fill(''));
      page.add(excerpt);
      const uri = (this.previewUri ??= newUri(vscode.l10n.t('Search Preview')));
      await this.replace(uri, page);
      // As a preview tab it would take the place of the user's own.
      const options = { preview: false, preserveFocus: true };
      const editor = await vscode.window.showTextDocument(uri, options);
      editor.options = { lineNumbers: vscode.TextEditorLineNumbersStyle.Off };
      editor.revealRange(new vscode.Range(0, 0, 0, 0));
      this.highlightHits(editor);
    });
  }

  closePreview(): Promise<void> {
    return this.turns.take(async () => {
      const uri = this.previewUri;
      this.previewUri = undefined;
      if (!uri) return;
      await vscode.window.tabGroups.close(tabsOf(uri), true);
      this.pages.delete(uri.query);
    });
  }

  async showAll(heading: string, excerpts: Excerpt[]): Promise<void> {
    const page = new Page();
    page.lines.push(heading, '');
    for (const excerpt of excerpts) page.add(excerpt);
    const uri = newUri(vscode.l10n.t('Trail Search'));
    this.pages.set(uri.query, page);
    const editor = await vscode.window.showTextDocument(uri, { preview: false });
    editor.options = { lineNumbers: vscode.TextEditorLineNumbersStyle.Off };
    this.highlightHits(editor);
  }

  /** A link names its hit by number, so that no stored text is part of a command's address. */
  hitAt(page: string, index: number): Hit | undefined {
    return this.pages.get(page)?.headings[index]?.hit;
  }

  /** Any of them may show what has been forgotten. */
  async closeAll(): Promise<void> {
    this.pages.clear();
    for (const { uri } of vscode.workspace.textDocuments)
      if (uri.scheme === SCHEME) this.changed.fire(uri);
    await vscode.window.tabGroups.close(tabsOf(), true);
  }

  dispose(): void {
    this.registrations.dispose();
  }

  /** Resolves when an open document has the new text, since marks set before that would shift. */
  private async replace(uri: vscode.Uri, page: Page): Promise<void> {
    this.pages.set(uri.query, page);
    const isIt = (document: vscode.TextDocument): boolean => document.uri.query === uri.query;
    const open = vscode.workspace.textDocuments.find(isIt);
    if (!open || open.getText().replaceAll('\r\n', '\n') === page.lines.join('\n')) return;
    let listeners: vscode.Disposable | undefined;
    await new Promise<void>((resolve) => {
      listeners = vscode.Disposable.from(
        vscode.workspace.onDidChangeTextDocument(({ document }) => isIt(document) && resolve()),
        vscode.workspace.onDidCloseTextDocument((document) => isIt(document) && resolve()),
      );
      this.changed.fire(uri);
    });
    listeners?.dispose();
  }

  private highlightHits(editor: vscode.TextEditor): void {
    const { scheme, query } = editor.document.uri;
    const page = scheme === SCHEME && this.pages.get(query);
    if (!page) return;
    editor.setDecorations(this.highlight, page.matches);
    editor.setDecorations(this.bold, page.headings);
  }

  private links({ query }: vscode.Uri): vscode.DocumentLink[] {
    if (query === this.previewUri?.query) return [];
    return (this.pages.get(query)?.headings ?? []).map(({ range }, index) => ({
      range,
      tooltip: vscode.l10n.t('Open'),
      target: vscode.Uri.from({
        scheme: 'command',
        path: 'backtrail.trail.openHit',
        query: JSON.stringify([query, index]),
      }),
    }));
  }
}

const newUri = (name: string): vscode.Uri =>
  vscode.Uri.from({ scheme: SCHEME, path: `/${name}`, query: randomUUID() });

import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { findConsole } from '../../console/client';
import { formatEntries } from '../../console/history/entries';
import type { OpenConsole } from './consoles';

const SCHEME = 'backtrail-console';
/** Under a flood, an open buffer is refreshed no more often than this. */
const REFRESH_MS = 250;

type Kind = 'buffer' | 'history';

const kindOf = (uri: vscode.Uri): Kind => uri.authority as Kind;
const editorsOf = (uri: vscode.Uri): vscode.TextEditor[] =>
  vscode.window.visibleTextEditors.filter(
    ({ document }) => document.uri.toString() === uri.toString(),
  );

function goToEnd(editor: vscode.TextEditor): void {
  const { end } = editor.document.lineAt(editor.document.lineCount - 1).range;
  editor.selection = new vscode.Selection(end, end);
  editor.revealRange(editor.selection);
}

/** A console's buffer and history as read-only documents. An address's query is the relay's pid. */
export class ConsoleDocuments implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly followed = new Map<string, AbortController>();
  /** The editors that were at the end when their buffer was last read. */
  private atEnd: vscode.TextEditor[] = [];
  private readonly listeners = vscode.Disposable.from(
    this.changed,
    vscode.window.onDidChangeVisibleTextEditors(() => this.followVisible()),
    vscode.workspace.onDidChangeTextDocument(({ document }) =>
      this.atEnd.filter((editor) => editor.document === document).forEach(goToEnd),
    ),
  );
  readonly onDidChange = this.changed.event;
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);

  constructor() {
    this.followVisible();
  }

  async show({ status }: OpenConsole, kind: Kind): Promise<void> {
    const title =
      kind === 'buffer' ? vscode.l10n.t('Console Buffer') : vscode.l10n.t('Console History');
    const uri = vscode.Uri.from({
      scheme: SCHEME,
      authority: kind,
      path: `/${title}`,
      query: String(status.relayPid),
    });
    this.changed.fire(uri);
    const editor = await vscode.window.showTextDocument(uri, { preview: false });
    goToEnd(editor);
    this.atEnd.push(editor);
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const shown = vscode.workspace.textDocuments.find(
      (document) => document.uri.toString() === uri.toString(),
    );
    const client = await findConsole(Number(uri.query));
    if (!client)
      return (
        shown?.getText() ??
        vscode.l10n.t(
          'This console has ended. "Backtrail: Search" finds its commands and their output.',
        )
      );
    const text = await (
      kindOf(uri) === 'buffer'
        ? client.bufferText()
        : client.history([]).then(({ entries }) => formatEntries(entries, true))
    ).catch(describeError);
    // Someone who has moved up to read or find something is left there.
    this.atEnd = vscode.window.visibleTextEditors.filter(
      ({ document, selection, visibleRanges }) => {
        const last = document.lineCount - 1;
        return (
          document.uri.scheme === SCHEME &&
          selection.isEmpty &&
          selection.end.line === last &&
          (visibleRanges.at(-1)?.end.line ?? last) >= last - 1
        );
      },
    );
    return text;
  }

  /** For a change that makes no output. */
  refresh(): void {
    for (const address of this.followed.keys()) this.changed.fire(vscode.Uri.parse(address));
  }

  dispose(): void {
    for (const stop of this.followed.values()) stop.abort();
    this.listeners.dispose();
    this.provider.dispose();
  }

  private followVisible(): void {
    for (const [address, stop] of this.followed) {
      if (editorsOf(vscode.Uri.parse(address)).length > 0) continue;
      stop.abort();
      this.followed.delete(address);
    }
    for (const { uri } of vscode.window.visibleTextEditors.map(({ document }) => document)) {
      if (uri.scheme !== SCHEME || kindOf(uri) !== 'buffer' || this.followed.has(uri.toString()))
        continue;
      const stop = new AbortController();
      this.followed.set(uri.toString(), stop);
      // It ends by an error when the editor is hidden or the console ends.
      this.follow(uri, stop.signal).catch(() => undefined);
    }
  }

  private async follow(uri: vscode.Uri, signal: AbortSignal): Promise<void> {
    const client = await findConsole(Number(uri.query), signal);
    for (let seen = -1; client; await pause(REFRESH_MS, undefined, { signal })) {
      seen = await client.nextOutput(seen);
      this.changed.fire(uri);
    }
  }
}

// Output and clips in read-only editors. Their text goes from the store to memory, never to a file.
import * as vscode from 'vscode';
import { describeClipboardSource } from '../../clips/sources/report';
import type { Command } from '../../trail/commands/list';
import type { Hit } from '../../trail/search/query';
import { allTabs, urisIn } from '../shared/tabs';
import { OutputEditors } from './output-editors';
import type { TrailClient } from './trail-client';

export const SCHEME = 'backtrail-trail';
const TITLE_CHARS = 40;
const DOCTOR = vscode.Uri.from({ scheme: SCHEME, path: '/Backtrail Doctor' });

/** The part of a command that is safe as a file's name. */
export const titleOf = ({ command }: Command): string =>
  command
    .slice(0, TITLE_CHARS)
    .replace(/[^\p{L}\p{N}._=+@-]+/gu, ' ')
    .trim();

const documentUri = (id: number, name: string): vscode.Uri =>
  vscode.Uri.from({ scheme: SCHEME, path: `/${name}`, query: String(id) });

export const outputUri = (command: Command): vscode.Uri =>
  documentUri(command.id, `${titleOf(command)} #${command.id}.log`);

function whyNoOutput({ state, cwd }: Command): string {
  if (state === 'running')
    return vscode.l10n.t('That command is still running, and has printed no line yet.');
  return cwd === null
    ? vscode.l10n.t('That command came from a history file, which holds no output.')
    : vscode.l10n.t('That command printed nothing, or its output is no longer kept.');
}

const idsShownBy = (tab: vscode.Tab): number[] =>
  urisIn(tab, SCHEME).flatMap(({ query }) => (query ? [Number(query)] : []));

async function show(uri: vscode.Uri, match?: Hit['match']): Promise<void> {
  const selection =
    match && new vscode.Range(match.line, match.column, match.line, match.column + match.length);
  await vscode.window.showTextDocument(uri, { selection, preview: true });
}

export class TrailDocuments
  implements vscode.TextDocumentContentProvider, vscode.DocumentLinkProvider, vscode.Disposable
{
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  readonly editors: OutputEditors;
  private readonly registrations: vscode.Disposable;

  constructor(
    private readonly trail: TrailClient,
    report: (error: unknown) => void,
  ) {
    this.editors = new OutputEditors(trail, SCHEME, (uri) => this.changed.fire(uri), report);
    this.registrations = vscode.Disposable.from(
      this.editors,
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.languages.registerDocumentLinkProvider({ scheme: SCHEME }, this),
      trail.onDidForget(() => this.closeForgotten().catch(report)),
    );
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    return uri.query
      ? this.trail.quick.text(Number(uri.query))
      : this.trail.slow.doctor(await describeClipboardSource());
  }

  async provideDocumentLinks({ uri }: vscode.TextDocument): Promise<vscode.DocumentLink[]> {
    const links = uri.query ? await this.trail.slow.links(Number(uri.query)) : [];
    return links.map(({ row, start, end, path, line, column }) => ({
      range: new vscode.Range(row, start, row, end),
      target: vscode.Uri.file(path).with({ fragment: `L${line},${column}` }),
    }));
  }

  /** A command's output; or undefined, once the user has been told why it has none. */
  async outputOf(command: Command): Promise<string | undefined> {
    const output = await this.trail.quick.text(command.id);
    if (!output) void vscode.window.showInformationMessage(whyNoOutput(command));
    return output || undefined;
  }

  async openOutput(command: Command, match?: Hit['match']): Promise<void> {
    if (match || command.state === 'running' || (await this.outputOf(command)))
      await show(outputUri(command), match);
  }

  openClip({ id, match }: Hit): Promise<void> {
    return show(documentUri(id, vscode.l10n.t('Clip #{0}', id)), match);
  }

  async openDoctor(): Promise<void> {
    this.changed.fire(DOCTOR);
    const title = vscode.l10n.t('Backtrail: checking the trail');
    await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, () =>
      show(DOCTOR),
    );
  }

  dispose(): void {
    this.registrations.dispose();
  }

  /** An editor would go on showing the text, and its tab the command. */
  private async closeForgotten(): Promise<void> {
    const tabs = allTabs();
    const unknown = await this.trail.quick.unknownIds(tabs.flatMap(idsShownBy));
    const stale = tabs.filter((tab) => idsShownBy(tab).some((id) => unknown.includes(id)));
    // VS Code keeps a closed document for a while, and would show it again as it was.
    for (const { uri } of vscode.workspace.textDocuments)
      if (uri.scheme === SCHEME && uri.query) this.changed.fire(uri);
    await vscode.window.tabGroups.close(stale);
  }
}

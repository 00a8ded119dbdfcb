// Two runs of a command in the diff editor.
import * as vscode from 'vscode';
import type { Command } from '../../trail/commands/list';
import { allTabs, urisIn } from '../shared/tabs';
import { outputUri, SCHEME, titleOf } from './documents';
import type { TrailClient } from './trail-client';

/** The same outputs without their times, durations and addresses. */
const STEADY_SCHEME = 'backtrail-steady';

export class Comparer implements vscode.Disposable {
  /** The user's last choice holds for the next comparison. */
  private steady = false;
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly registrations: vscode.Disposable;

  constructor(
    private readonly trail: TrailClient,
    report: (error: unknown) => void,
  ) {
    this.registrations = vscode.Disposable.from(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(STEADY_SCHEME, {
        onDidChange: this.changed.event,
        provideTextDocumentContent: ({ query }) => trail.slow.steadyText(Number(query)),
      }),
      trail.onDidForget(() => this.closeSteady().catch(report)),
    );
  }

  async compare(command: Command, onlyPassed: boolean): Promise<void> {
    const previous = await this.trail.quick.previousRun(command, onlyPassed);
    if (previous) {
      const title = `${titleOf(command)} (#${previous.id} ↔ #${command.id})`;
      await this.open([previous, command].map(outputUri), title);
      return;
    }
    void vscode.window.showInformationMessage(
      onlyPassed
        ? vscode.l10n.t('No earlier run of that command passed.')
        : vscode.l10n.t('No earlier run of that command was recorded.'),
    );
  }

  /** Shows the active comparison again, the other way. */
  async setSteady(steady: boolean): Promise<void> {
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    if (!(tab?.input instanceof vscode.TabInputTextDiff)) return;
    this.steady = steady;
    await this.open([tab.input.original, tab.input.modified], tab.label);
    if (allTabs().includes(tab) && !tab.isActive) await vscode.window.tabGroups.close(tab);
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async open(sides: vscode.Uri[], title: string): Promise<void> {
    const uris = sides.map((uri) => uri.with({ scheme: this.steady ? STEADY_SCHEME : SCHEME }));
    // A command that is still running has printed more since VS Code last asked.
    if (this.steady) for (const uri of uris) this.changed.fire(uri);
    await vscode.commands.executeCommand('vscode.diff', ...uris, title);
  }

  private async closeSteady(): Promise<void> {
    for (const { uri } of vscode.workspace.textDocuments)
      if (uri.scheme === STEADY_SCHEME) this.changed.fire(uri);
    const tabs = allTabs().filter((tab) => urisIn(tab, STEADY_SCHEME).length > 0);
    await vscode.window.tabGroups.close(tabs);
  }
}

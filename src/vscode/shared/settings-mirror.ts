import * as vscode from 'vscode';
import { updateSettings } from '../../base/settings';

const MIRRORED_KEY = 'mirroredSettings';

interface Manifest {
  contributes: { configuration: { properties: Record<string, unknown> }[] };
}

/**
 * Copies the user's own `backtrail.*` settings into settings.json, where `readSettings` finds them.
 * A workspace's values are never copied, and what was put into the file by other means stays.
 */
export class SettingsMirror implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly listener: vscode.Disposable;
  /** Fires once the file holds a change. */
  readonly onDidChange = this.changed.event;
  /** Resolves when the file is up to date. */
  ready: Promise<void>;

  constructor(
    private readonly context: vscode.ExtensionContext,
    onError: (error: unknown) => void,
  ) {
    this.ready = this.write().catch(onError);
    this.listener = vscode.workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration('backtrail')) return;
      this.ready = this.ready.then(() => this.write()).catch(onError);
      void this.ready.then(() => this.changed.fire());
    });
  }

  private async write(): Promise<void> {
    const { configuration } = (this.context.extension.packageJSON as Manifest).contributes;
    const before = this.context.globalState.get<string[]>(MIRRORED_KEY, []);
    const settings = vscode.workspace.getConfiguration();
    const changes: Record<string, unknown> = {};
    for (const name of configuration.flatMap(({ properties }) => Object.keys(properties))) {
      const value = settings.inspect(name)?.globalValue;
      if (value !== undefined || before.includes(name)) changes[name] = value;
    }
    await updateSettings(changes);
    const now = Object.keys(changes).filter((name) => changes[name] !== undefined);
    if (now.join() !== before.join()) await this.context.globalState.update(MIRRORED_KEY, now);
  }

  dispose(): void {
    this.listener.dispose();
    this.changed.dispose();
  }
}

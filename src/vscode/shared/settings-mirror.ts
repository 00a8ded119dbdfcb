import * as vscode from 'vscode';
import { GUARDED_SETTINGS, safestValue } from '../../base/editor-rules';
import { type Editor, mirrorSettings, readEditors, removeEditor } from '../../base/settings';
import { tag } from '../../base/tag';
import { notice } from './plain-text';

const MIRRORED_KEY = 'mirroredSettings';

interface Manifest {
  contributes: { configuration: { properties: Record<string, unknown> }[] };
}

/** The user's own value in this editor, whatever another editor has put into settings.json. */
export function ownSetting<T>(name: string): T | undefined {
  const setting = vscode.workspace.getConfiguration().inspect<T>(name);
  return setting?.globalValue ?? setting?.defaultValue;
}

/** Profiles share the guarded settings. Two computers that connect to one host do not. */
function editorId({ globalStorageUri }: vscode.ExtensionContext): string {
  const { appName, machineId, remoteName, uiKind } = vscode.env;
  const client = remoteName && uiKind === vscode.UIKind.Desktop ? machineId : '';
  return tag([appName, globalStorageUri.path.replace(/\/profiles\/[^/]+/, ''), client].join());
}

/** The other editor whose value of a guarded setting holds in place of this one's. */
function overruledBy(name: string, ownId: string): Editor | undefined {
  const fallback = vscode.workspace.getConfiguration().inspect(name)?.defaultValue;
  const own = ownSetting(name);
  const plain = (value: unknown): string => JSON.stringify([...new Set([value].flat())].sort());
  return readEditors().find(({ id, values }) => {
    return (
      id !== ownId &&
      plain(safestValue(name, undefined, [own, values[name]], fallback)) !== plain(own)
    );
  });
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
    private readonly onError: (error: unknown) => void,
  ) {
    this.ready = this.write().catch(onError);
    this.listener = vscode.workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration('backtrail')) return;
      this.ready = this.ready.then(() => this.write()).catch(onError);
      void this.ready.then(() => this.changed.fire());
      this.ready.then(() => this.tellIfOverruled(event)).catch(onError);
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
    await mirrorSettings({ id: editorId(this.context), name: vscode.env.appName, values: changes });
    const now = Object.keys(changes).filter((name) => changes[name] !== undefined);
    if (now.join() !== before.join()) await this.context.globalState.update(MIRRORED_KEY, now);
  }

  private async tellIfOverruled(event: vscode.ConfigurationChangeEvent): Promise<void> {
    for (const name of Object.keys(GUARDED_SETTINGS)) {
      const other = event.affectsConfiguration(name) && overruledBy(name, editorId(this.context));
      if (!other) continue;
      const message = vscode.l10n.t(
        '{0} shares this trail, and its value of {1} holds too: no editor can weaken the privacy rules of another, or shorten its retention. Change the setting there as well.',
        other.name,
        name,
      );
      const unused = vscode.l10n.t('I Do Not Use That Editor');
      if (!(await vscode.window.showInformationMessage(notice(message), unused))) return;
      this.ready = this.ready
        .then(() => removeEditor(other))
        .then(() => this.write())
        .catch(this.onError);
      await this.ready;
      this.changed.fire();
    }
  }

  dispose(): void {
    this.listener.dispose();
    this.changed.dispose();
  }
}

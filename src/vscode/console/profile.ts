import * as vscode from 'vscode';
import { findProgram } from '../../base/find-program';
import { installedFile } from '../../base/paths';
import { isWindows } from '../../base/system';
import { type Launchers, writeLaunchers } from '../../console/launcher';
import { loginShell } from '../../console/shells/launch';
import type { Services } from '../shared/services';
import { isConsole, PROFILE_VARIABLE } from '../shared/terminals';
import { DetachedTerminals, USES_DETACHED_RELAY } from './detached-terminals';

export const PROFILE_ID = 'backtrail.console';
export const TERMINAL_NAME = 'Backtrail';

/** The terminal profile: the relay, run by the extension host's own runtime. */
export class Profile implements vscode.TerminalProfileProvider {
  launchers: Promise<Launchers | undefined> = Promise.resolve(undefined);
  private readonly detached?: DetachedTerminals;
  /** VS Code does not tell a profile's provider where the terminal is to start. */
  private splitFolder?: string;

  constructor(private readonly services: Services) {
    if (USES_DETACHED_RELAY) this.detached = new DetachedTerminals(services, TERMINAL_NAME);
    void this.refreshLaunchers();
  }

  dispose(): void {
    this.detached?.dispose();
  }

  /** Resolves to undefined where they cannot be written. */
  refreshLaunchers(): Promise<Launchers | undefined> {
    if (!isWindows) this.launchers = this.launchers.then(() => this.writeLaunchers());
    return this.launchers;
  }

  async provideTerminalProfile(): Promise<vscode.TerminalProfile> {
    const cwd = this.splitFolder;
    this.splitFolder = undefined;
    const options = await this.options(cwd);
    // "Open in Integrated Terminal" does not wait for an extension's terminal, and would leave it hidden.
    const opened = vscode.window.onDidOpenTerminal((terminal) => {
      opened.dispose();
      if (isConsole(terminal)) terminal.show();
    });
    return new vscode.TerminalProfile(options);
  }

  async open(cwd?: string): Promise<vscode.Terminal> {
    const terminal = vscode.window.createTerminal({ ...(await this.options(cwd)), cwd });
    terminal.show();
    return terminal;
  }

  /** The API splits only a terminal that this extension host has made, and so none after a reload. */
  async splitActiveTerminal(): Promise<void> {
    this.splitFolder = vscode.window.activeTerminal?.shellIntegration?.cwd?.fsPath;
    const extensionIdentifier = this.services.context.extension.id;
    await vscode.commands.executeCommand('workbench.action.terminal.split', {
      config: { extensionIdentifier, id: PROFILE_ID, title: TERMINAL_NAME },
    });
  }

  private async writeLaunchers(): Promise<Launchers | undefined> {
    const { globalStorageUri, extension } = this.services.context;
    const settings = vscode.workspace.getConfiguration('backtrail.console');
    const name = settings.get<string>('shell') || loginShell();
    const shell = findProgram(name);
    try {
      if (!shell) throw new Error(vscode.l10n.t('there is no program "{0}"', name));
      return await writeLaunchers(globalStorageUri.fsPath, {
        extensionPath: extension.extensionPath,
        extensionId: extension.id,
        shell,
        recordsTasks: settings.get('recordTasks', false),
      });
    } catch (error) {
      this.services.log.warn('The launchers could not be written', error);
      return undefined;
    }
  }

  /** It has no name, so that the tab names the running program. */
  private async options(
    cwd?: string,
  ): Promise<vscode.TerminalOptions | vscode.ExtensionTerminalOptions> {
    await this.services.settings.ready;
    if (this.detached) return this.detached.start(cwd);
    const iconPath = new vscode.ThemeIcon('history');
    const env = { [PROFILE_VARIABLE]: '1', BACKTRAIL_HOME: process.env.BACKTRAIL_HOME };
    const launchers = await this.launchers;
    if (launchers) return { iconPath, env, shellPath: launchers.shell, shellArgs: [] };
    // Without its launcher a terminal still works, or says why not; it just cannot be revived after an update.
    return {
      iconPath,
      env: { ...env, ELECTRON_RUN_AS_NODE: '1' },
      shellPath: process.execPath,
      shellArgs: [installedFile('dist/cli.js'), 'shell'],
    };
  }
}

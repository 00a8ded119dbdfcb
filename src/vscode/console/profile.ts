import * as vscode from 'vscode';
import { installedFile } from '../../base/paths';
import { type Launchers, writeLaunchers } from '../../console/launcher';
import type { Services } from '../shared/services';
import { isConsole, PROFILE_VARIABLE } from '../shared/terminals';

export const TERMINAL_NAME = 'Backtrail';

/** The terminal profile: the relay, run by the extension host's own runtime. */
export class Profile implements vscode.TerminalProfileProvider {
  readonly launchers: Promise<Launchers>;

  constructor(private readonly services: Services) {
    const { globalStorageUri, extension } = services.context;
    this.launchers = writeLaunchers(globalStorageUri.fsPath, extension.extensionPath, extension.id);
    this.launchers.catch((error: Error) =>
      services.log.warn('The launchers could not be written', error),
    );
  }

  async provideTerminalProfile(): Promise<vscode.TerminalProfile> {
    const options = await this.options();
    // "Open in Integrated Terminal" does not wait for an extension's terminal, and would leave it hidden.
    const opened = vscode.window.onDidOpenTerminal((terminal) => {
      opened.dispose();
      if (isConsole(terminal)) terminal.show();
    });
    return new vscode.TerminalProfile(options);
  }

  async open(): Promise<vscode.Terminal> {
    const terminal = vscode.window.createTerminal(await this.options());
    terminal.show();
    return terminal;
  }

  private async options(): Promise<vscode.TerminalOptions> {
    if (process.platform === 'win32') {
      throw new Error(
        vscode.l10n.t(
          'The Backtrail terminal needs Linux or macOS, so on Windows open the folder in WSL, over SSH or in a container. To record ordinary terminals here, turn on backtrail.console.recordOtherTerminals.',
        ),
      );
    }
    await this.services.settings.ready;
    // Without its launcher a terminal still works; it just cannot be revived after an update.
    const { script } = await this.launchers.catch(() => ({ script: installedFile('dist/cli.js') }));
    return {
      name: TERMINAL_NAME,
      iconPath: new vscode.ThemeIcon('history'),
      shellPath: process.execPath,
      shellArgs: [script, 'shell'],
      env: {
        ELECTRON_RUN_AS_NODE: '1',
        [PROFILE_VARIABLE]: '1',
        BACKTRAIL_HOME: process.env.BACKTRAIL_HOME,
      },
    };
  }
}

import * as vscode from 'vscode';
import { installedFile } from '../../base/paths';
import { writeLauncher } from '../../console/launcher';
import type { Services } from '../shared/services';
import { PROFILE_VARIABLE } from '../shared/terminals';

export const TERMINAL_NAME = 'Backtrail';

/** The terminal profile: the relay, run by the extension host's own runtime. */
export class Profile implements vscode.TerminalProfileProvider {
  private readonly entry: Promise<string>;

  constructor(private readonly services: Services) {
    const { globalStorageUri, extension } = services.context;
    this.entry = writeLauncher(
      globalStorageUri.fsPath,
      extension.extensionPath,
      extension.id,
    ).catch((error: Error) => {
      // A terminal still works without it; it just cannot be revived after an update.
      services.log.warn('The launcher could not be written', error);
      return installedFile('dist/cli.js');
    });
  }

  async provideTerminalProfile(): Promise<vscode.TerminalProfile> {
    return new vscode.TerminalProfile(await this.options());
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
    return {
      name: TERMINAL_NAME,
      iconPath: new vscode.ThemeIcon('history'),
      shellPath: process.execPath,
      shellArgs: [await this.entry, 'shell'],
      env: {
        ELECTRON_RUN_AS_NODE: '1',
        [PROFILE_VARIABLE]: '1',
        BACKTRAIL_HOME: process.env.BACKTRAIL_HOME,
      },
    };
  }
}

import * as vscode from 'vscode';
import type { Services } from '../shared/services';

export function registerConsole(services: Services): vscode.Disposable {
  return services.command('backtrail.console.new', () => vscode.window.createTerminal().show());
}

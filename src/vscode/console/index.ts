import * as vscode from 'vscode';
import type { Services } from '../shared/services';

export function registerConsole(_services: Services): vscode.Disposable {
  return vscode.Disposable.from();
}

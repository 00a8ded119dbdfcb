import * as vscode from 'vscode';
import type { Services } from '../shared/services';

export function registerTrail(_services: Services): vscode.Disposable {
  return vscode.Disposable.from();
}

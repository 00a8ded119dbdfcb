import * as vscode from 'vscode';
import type { Services } from '../shared/services';

export function registerClips(_services: Services): vscode.Disposable {
  return vscode.Disposable.from();
}

import * as vscode from 'vscode';

const FLASH_MS = 5000;

let last: vscode.Disposable | undefined;

/** A passing word in the status bar, in place of the one before. */
export function flash(text: string): void {
  last?.dispose();
  last = vscode.window.setStatusBarMessage(text, FLASH_MS);
}

import * as vscode from 'vscode';

/** A quick pick that keeps its rows in the order given, however well their labels match. */
export function createOrderedPick<Item extends vscode.QuickPickItem>(): vscode.QuickPick<Item> {
  // The property works, but is not in the typed API.
  return Object.assign(vscode.window.createQuickPick<Item>(), { sortByLabel: false });
}

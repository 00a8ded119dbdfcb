import * as vscode from 'vscode';

export const allTabs = (): vscode.Tab[] => vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);

/** The documents of one scheme that a tab shows, alone or in a diff. */
export function urisIn({ input }: vscode.Tab, scheme: string): vscode.Uri[] {
  const { uri, original, modified } = (input ?? {}) as Record<string, vscode.Uri | undefined>;
  return [uri, original, modified].filter((each): each is vscode.Uri => each?.scheme === scheme);
}

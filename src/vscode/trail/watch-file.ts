import { unwatchFile, watchFile } from 'node:fs';
import * as vscode from 'vscode';

const POLL_MS = 400;

/** Polls, because that also works for a file or folder that comes and goes, on any file system. */
export function onFileChange(path: string, listener: () => void): vscode.Disposable {
  watchFile(path, { interval: POLL_MS, persistent: false }, listener);
  return new vscode.Disposable(() => unwatchFile(path, listener));
}

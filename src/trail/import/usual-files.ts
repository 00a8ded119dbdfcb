import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import type { Format } from './entry';

export interface HistoryFile {
  format: Format;
  path: string;
  bytes: number;
}

const CLIPBOARD_MANAGER_FILE = 'clipboard.history.json';

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : 0;
  } catch {
    return 0;
  }
}

/** The history files that exist where their programs keep them. `editorFolder` is VS Code's `User`. */
export function findHistoryFiles(editorFolder: string): HistoryFile[] {
  const { XDG_DATA_HOME, ZDOTDIR, APPDATA, HISTFILE = '' } = process.env;
  const home = homedir();
  const data = XDG_DATA_HOME || join(home, '.local/share');
  const powershell = APPDATA
    ? join(APPDATA, 'Microsoft/Windows/PowerShell')
    : join(data, 'powershell');
  const places: [Format, string][] = [
    [/zsh|zhist/.test(basename(HISTFILE)) ? 'zsh' : 'bash', HISTFILE],
    ['bash', join(home, '.bash_history')],
    ['zsh', join(ZDOTDIR || home, '.zsh_history')],
    ['zsh', join(ZDOTDIR || home, '.zhistory')],
    ['zsh', join(home, '.histfile')],
    ['fish', join(data, 'fish/fish_history')],
    ['powershell', join(powershell, 'PSReadLine/ConsoleHost_history.txt')],
    ['powershell', join(powershell, 'PSReadLine/Visual Studio Code Host_history.txt')],
    ['clipboard-manager', join(editorFolder, CLIPBOARD_MANAGER_FILE)],
  ];
  return [...new Map(places.map(([format, path]) => [path, format]))]
    .map(([path, format]) => ({ format, path, bytes: sizeOf(path) }))
    .filter(({ bytes }) => bytes > 0);
}

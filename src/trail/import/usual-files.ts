import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isMac } from '../../base/system';
import { CLIP_INDEX } from './clipboard-manager';
import type { Format } from './entry';
import { formatOf } from './source';

export interface HistoryFile {
  format: Format;
  path: string;
  bytes: number;
}

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : 0;
  } catch {
    return 0;
  }
}

/**
 * The history files that exist where their programs keep them. `editorFolder` is VS Code's `User`.
 * Databases come first: they know more about a command, and the first import of it counts.
 */
export function findHistoryFiles(editorFolder: string): HistoryFile[] {
  const { XDG_CONFIG_HOME, XDG_DATA_HOME, XDG_STATE_HOME, ZDOTDIR, APPDATA } = process.env;
  const home = homedir();
  const data = XDG_DATA_HOME || join(home, '.local/share');
  const state = XDG_STATE_HOME || join(home, '.local/state');
  const config = join(home, isMac ? 'Library/Application Support' : '.config');
  const nushell = join(XDG_CONFIG_HOME || APPDATA || config, 'nushell');
  const powershell = APPDATA
    ? join(APPDATA, 'Microsoft/Windows/PowerShell')
    : join(data, 'powershell');
  const clips = join(editorFolder, 'clipboard.history.json');
  // Without a format, the content decides.
  const places: [string, Format?][] = [
    [process.env.ATUIN_DB_PATH || join(data, 'atuin/history.db'), 'atuin'],
    [join(nushell, 'history.sqlite3'), 'nushell'],
    [process.env.HISTFILE ?? ''],
    [join(home, '.bash_history'), 'bash'],
    [join(state, 'bash/history'), 'bash'],
    [join(ZDOTDIR || home, '.zsh_history'), 'zsh'],
    [join(ZDOTDIR || home, '.zhistory'), 'zsh'],
    [join(home, '.histfile'), 'zsh'],
    [join(state, 'zsh/history'), 'zsh'],
    [join(data, 'fish/fish_history'), 'fish'],
    [join(nushell, 'history.txt'), 'nushell'],
    [join(powershell, 'PSReadLine/ConsoleHost_history.txt'), 'powershell'],
    [join(powershell, 'PSReadLine/Visual Studio Code Host_history.txt'), 'powershell'],
    [join(editorFolder, 'clipboard-history', CLIP_INDEX), 'clipboard-manager'],
    [clips, 'clipboard-manager'],
    [`${clips}.migrated`, 'clipboard-manager'],
  ];
  return [...new Map(places.map(([path, usual]) => [path, usual]))].flatMap(([path, usual]) => {
    const bytes = sizeOf(path);
    if (bytes === 0) return [];
    const found = formatOf(path);
    const format = found?.certain ? found.format : (usual ?? found?.format);
    return format ? [{ format, path, bytes }] : [];
  });
}

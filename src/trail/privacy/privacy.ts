import { realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import picomatch from 'picomatch';
import { expandHome } from '../../base/paths';
import { compilePatterns, trailSettings } from '../settings';
import { holdFrom } from './hold-back';
import type { KnownSecrets } from './known-secrets';
import type { Span } from './secret-rules/finder';
import { applyMask, joinSpans, maskInPieces, secretSpans } from './secrets';

/** The user's rules for what may be stored, as the settings stand now. */
export interface Privacy {
  /** Whether a command, and so its output, stays out of the trail. */
  excludes(command: string, cwd?: string | null): boolean;
  /** Masks a command, or any other whole text. */
  mask(text: string): string;
  /** What to mask in output, in order and without overlaps: secrets, and private commands. */
  outputSpans(text: string): Span[];
  /** Of output that may go on, the offset from which nothing may be stored yet. It starts a line. */
  holdFrom(text: string): number;
  maskInPieces(bytes: Buffer): Iterable<string>;
}

const forward = (path: string): string =>
  process.platform === 'win32' ? path.replaceAll('\\', '/').toLowerCase() : path;

/** The path without symbolic links, by which a shell may have entered a folder. */
function physical(path: string): string {
  try {
    return isAbsolute(path) ? realpathSync(path) : path;
  } catch {
    return path;
  }
}

/** Matches a folder by its path as written, or as a glob; a relative one may lie anywhere. */
function folderMatcher(setting: string): (folder: string) => boolean {
  const path = forward(expandHome(setting)).replace(/(.)\/+$/, '$1');
  const matches = picomatch(/^(\/|[a-z]:|\*\*)/.test(path) ? path : `**/${path}`, { dot: true });
  const spellings = [path, forward(physical(path))];
  return (folder) => spellings.includes(folder) || matches(folder);
}

export function readPrivacy(home?: string, known?: KnownSecrets): Privacy {
  const settings = trailSettings(home);
  const commands = compilePatterns(settings, 'ignoreCommands', 'm');
  const secrets = compilePatterns(settings, 'secretPatterns', 'gm');
  const folders = settings.ignoreFolders.filter(Boolean).map(folderMatcher);

  const isIgnored = (folder: string): boolean =>
    folders.some((matches) => matches(folder)) ||
    (dirname(folder) !== folder && isIgnored(dirname(folder)));

  return {
    excludes: (command, cwd) =>
      command.startsWith(' ') ||
      !command.trim() ||
      commands.some((pattern) => pattern.test(command)) ||
      (!!cwd && folders.length > 0 && [cwd, physical(cwd)].map(forward).some(isIgnored)),
    mask: (text) => applyMask(text, secretSpans(text, secrets, known)),
    outputSpans: (text) =>
      joinSpans(secretSpans(text, secrets, known).concat(known?.findPrivateCommands(text) ?? [])),
    holdFrom: (text) => holdFrom(text, secrets),
    maskInPieces: (bytes) => maskInPieces(bytes, secrets),
  };
}

import { compilePatterns, trailSettings } from '../settings';
import { holdFrom } from './hold-back';
import { isInIgnoredFolder } from './ignored-folders';
import type { KnownSecrets } from './known-secrets';
import type { Span } from './secret-rules/finder';
import { applyMask, joinSpans, secretSpans } from './secrets';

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
}

export function readPrivacy(home?: string, known?: KnownSecrets): Privacy {
  const settings = trailSettings(home);
  const commands = compilePatterns(settings, 'ignoreCommands', 'm');
  const secrets = compilePatterns(settings, 'secretPatterns', 'gm');
  // An import asks about the same few folders many times.
  const ignored = new Map<string, boolean>();

  function isIgnored(folder: string): boolean {
    if (!ignored.has(folder))
      ignored.set(folder, isInIgnoredFolder(folder, settings.ignoreFolders));
    return ignored.get(folder)!;
  }

  return {
    excludes: (command, cwd) =>
      command.startsWith(' ') ||
      !command.trim() ||
      commands.some((pattern) => pattern.test(command)) ||
      (!!cwd && isIgnored(cwd)),
    mask: (text) => applyMask(text, secretSpans(text, secrets, known)),
    outputSpans: (text) =>
      joinSpans(secretSpans(text, secrets, known).concat(known?.findPrivateCommands(text) ?? [])),
    holdFrom: (text) => holdFrom(text, secrets),
  };
}

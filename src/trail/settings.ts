import { readSettings } from '../base/settings';

export const TRAIL_DEFAULTS = {
  ignoreCommands: [] as string[],
  ignoreFolders: [] as string[],
  honorShellIgnore: false,
  secretPatterns: [] as string[],
  maxSizeMB: 1024,
  keepOutputDays: 0,
  keepCommandsDays: 0,
};

export type TrailSettings = typeof TRAIL_DEFAULTS;

export const trailSettings = (home?: string): TrailSettings =>
  readSettings('trail', TRAIL_DEFAULTS, home);

/** A pattern that does not compile is an error: passing over it would store what it should hide. */
export function compilePatterns(
  settings: TrailSettings,
  name: 'ignoreCommands' | 'secretPatterns',
  flags: string,
): RegExp[] {
  return settings[name].filter(Boolean).map((source) => {
    try {
      return new RegExp(source, flags);
    } catch (error) {
      throw new Error(
        `Nothing is stored until the setting backtrail.trail.${name} is mended. ${(error as Error).message}`,
        { cause: error },
      );
    }
  });
}

// Editors that share a data folder (Stable and Insiders, or a fork) have settings of their own. Each
// keeps those that guard privacy and retention in a file of its own, and the safest value holds.

type Combine = (values: never[]) => unknown;

const union = (lists: string[][]): string[] => [...new Set(lists.flat())];
/** For a limit where 0 means none, or where 0 turns capture off and so removes nothing. */
const zeroOrMost = (limits: number[]): number => (limits.includes(0) ? 0 : Math.max(...limits));

export const GUARDED_SETTINGS: Record<string, Combine> = {
  'backtrail.trail.ignoreCommands': union,
  'backtrail.trail.ignoreFolders': union,
  'backtrail.trail.secretPatterns': union,
  'backtrail.trail.honorShellIgnore': (values: boolean[]) => values.includes(true),
  'backtrail.trail.maxSizeMB': zeroOrMost,
  'backtrail.trail.keepOutputDays': zeroOrMost,
  'backtrail.trail.keepCommandsDays': zeroOrMost,
  'backtrail.clips.excludeFiles': union,
  'backtrail.clips.rejectTypes': union,
  'backtrail.clips.maxClips': (limits: number[]) => Math.max(...limits),
  'backtrail.clips.maxClipSize': zeroOrMost,
  'backtrail.clips.maxHistorySize': zeroOrMost,
};

/**
 * The value that holds, from settings.json's and each editor's; undefined stands for unset. An editor
 * that leaves a setting unset asks for the default, unless no editor sets it.
 */
export function safestValue(
  name: string,
  shared: unknown,
  editors: unknown[],
  fallback: unknown,
): unknown {
  if (editors.every((value) => value === undefined)) return shared ?? fallback;
  const values = [shared, ...editors.map((value) => value ?? fallback)];
  return GUARDED_SETTINGS[name](values.filter((value) => value !== undefined) as never[]);
}

/** What settings.json holds once an editor's own value has gone from `before` to `after`. */
export function sharedValue(shared: unknown, before: unknown, after: unknown): unknown {
  if (!Array.isArray(shared)) return after ?? (shared === before ? undefined : shared);
  // Entries that another editor or the user put there stay.
  const others = shared.filter(
    (entry) => !(Array.isArray(before) && before.includes(entry)),
  ) as string[];
  if (Array.isArray(after)) return union([others, after as string[]]);
  return others.length > 0 || before === undefined ? others : undefined;
}

// Which copies the history does not take, and why.
import picomatch from 'picomatch';
import { expandHome } from '../../base/paths';
import { findClip } from '../../trail/clips/clips';
import { areClipsPaused, readUnit } from '../../trail/clips/units';
import { isPaused } from '../../trail/privacy/pause';
import { secretsIn } from '../../trail/privacy/secrets';
import type { Store } from '../../trail/store/store';
import { type Content, sizeOf } from '../content';
import { type ClipSettings, sizeLimit, tooLarge } from '../settings';

/** The last reason to be tried, so a copy with it has passed all the others. */
export const HOLDS_SECRET = 'it looks as if it holds a secret';

/** Why nothing is kept from this file, if so. As in a .gitignore, a glob matches in any folder. */
export function exclusion(path: string | undefined, settings: ClipSettings): string | undefined {
  const matches = (glob: string, file: string): boolean => {
    const pattern = expandHome(glob).replaceAll('\\', '/');
    const anywhere = /^(\/|[a-z]:|\*\*)/i.test(pattern) ? pattern : `**/${pattern}`;
    return picomatch.isMatch(file.replaceAll('\\', '/'), anywhere, { dot: true, nocase: true });
  };
  const glob = path && settings.excludeFiles.find((glob) => glob && matches(glob, path));
  return glob ? `files that match ${glob} are excluded` : undefined;
}

/** The end of the sentence "The copy was skipped because…", if it is to be skipped. */
export function skipReason(
  store: Store,
  unit: number,
  content: Content,
  settings: ClipSettings,
): string | undefined {
  const { minClipSize, acceptTypes, rejectTypes } = settings;
  const size = sizeOf(content);
  const isListed = (types: string[]): boolean =>
    types.some((type) => type.trim().toUpperCase() === content.type.toUpperCase());

  if (isPaused(store.home)) return 'the trail was paused';
  if (areClipsPaused(store)) return 'capture was paused';
  if (readUnit(store, unit).historyLocks > 0) return 'a script had locked the history';
  if (size === 0) return 'it is empty';
  if (size > sizeLimit(settings)) return tooLarge(size, sizeLimit(settings));
  if (size < minClipSize) return `it is under the minimum size of ${minClipSize} bytes`;
  if (isListed(rejectTypes)) return `the type ${content.type} is rejected`;
  if (acceptTypes.length > 0 && !isListed(acceptTypes))
    return `the type ${content.type} is not among those accepted`;
  // What the user has kept in spite of the rules is not doubted again.
  const isDoubtful = content.text && secretsIn(content.text, store.home).length > 0;
  if (isDoubtful && findClip(store, { unit, ...content }) === undefined) return HOLDS_SECRET;
  return undefined;
}

// Reading and writing a unit's clipboard. Unit 0's is a window's; the others are in the store.
import { formatBytes } from '../../base/format';
import { findClip, readClip } from '../../trail/clips/clips';
import { holdClip } from '../../trail/clips/held';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { updateUnit } from '../../trail/clips/units';
import { type Content, type Origin, sizeOf, textContent } from '../content';
import { type Clip, markSystemClipboard, setCurrent, storedClipboard } from '../history/current';
import { addToHistory } from '../history/history';
import { exclusion, skipReason } from '../capture/rules';
import { type ClipRef, type ClipWindow, needWindow, type Session, Warning } from './session';
import { clipSettings, MAX_CLIP_BYTES } from '../settings';
import { fingerprint, RecentCopies } from '../capture/sightings';

const systemClipboard = (session: Session): Promise<ClipWindow> =>
  needWindow(session, 'Unit 0 is the system clipboard; units 1 to 255 need no window.');

async function readClipboard(session: Session, unit: number): Promise<Clip | undefined> {
  if (unit !== SYSTEM_UNIT) return storedClipboard(session.store, unit);
  const seen = textContent(await (await systemClipboard(session)).readText());
  const known = markSystemClipboard(session.store, seen);
  if (!seen.text) return known;
  // The history's twin may have other line ends than the clipboard has now.
  return known?.bytes ? known : { ...known, ...seen };
}

export async function readRef(session: Session, ref: ClipRef): Promise<Clip> {
  const { store } = session;
  const clip =
    'id' in ref
      ? store.read(() => readClip(store, ref.id))
      : await readClipboard(session, ref.unit);
  if (clip) return clip;
  throw new Warning('id' in ref ? 'That clip has been deleted.' : 'The clipboard is empty.');
}

export async function readText(session: Session, ref: ClipRef): Promise<Clip & { text: string }> {
  const { text, ...clip } = await readRef(session, ref);
  if (text === undefined) throw new Warning(`That clip is ${clip.type}, not text.`);
  return { ...clip, text };
}

/** Runs `record` on the store, then hands the content to the system if the unit is 0. */
async function put(session: Session, content: Content, record: () => void): Promise<void> {
  const { store, unit } = session;
  if (unit !== SYSTEM_UNIT) return store.write(record);
  const window = await systemClipboard(session);
  store.write(() => {
    record();
    // Noted first, so that no source takes the write for a new copy.
    new RecentCopies(store).add({ source: 'put', at: Date.now() }, fingerprint(content));
  });
  await (content.text === undefined ? window.offer() : window.writeText(content.text));
}

/** Puts text on the system clipboard for a paste, without its becoming a clip. */
export const lendText = (session: Session, text: string): Promise<void> =>
  put(session, textContent(text), () => setCurrent(session.store, SYSTEM_UNIT, undefined));

/** Puts a clip of the history on the clipboard. The list keeps its order. */
export async function putClip(session: Session, id: number): Promise<void> {
  const clip = await readRef(session, { id });
  await put(session, clip, () => setCurrent(session.store, session.unit, id));
}

/** Puts new content on the clipboard. Returns the reason if the history did not take it too. */
export async function putContent(
  session: Session,
  content: Content,
  origin?: Origin,
): Promise<string | undefined> {
  const { store, unit } = session;
  if (content.text === '' && !content.bytes) {
    await clearClipboard(session);
    return undefined;
  }
  if (sizeOf(content) > MAX_CLIP_BYTES)
    throw new Error(`A clip can hold ${formatBytes(MAX_CLIP_BYTES)} at most.`);
  const settings = clipSettings(store.home);
  const skipped = exclusion(origin?.path, settings) ?? skipReason(store, unit, content, settings);
  await put(session, content, () => {
    updateUnit(store, unit, { current: null, skipped: skipped ?? null });
    const id = skipped
      ? findClip(store, { unit, ...content })
      : addToHistory(store, unit, content, settings, origin).id;
    setCurrent(store, unit, id);
    // The system clipboard keeps its own text.
    if (id === undefined && (unit !== SYSTEM_UNIT || content.text === undefined))
      holdClip(store.home, unit, content);
  });
  return skipped;
}

export function clearClipboard(session: Session): Promise<void> {
  const { store, unit } = session;
  return put(session, textContent(''), () => {
    setCurrent(store, unit, undefined);
    updateUnit(store, unit, { skipped: null });
  });
}

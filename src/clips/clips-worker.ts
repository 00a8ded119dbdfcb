// The thread that does a window's work on clips: the store, the system clipboard and conversions.
import { describeError } from '../base/errors';
import { serveWorker } from '../base/worker';
import { pinClips, readClip } from '../trail/clips/clips';
import { type ClipSummary, readSummary } from '../trail/clips/list';
import { SYSTEM_UNIT } from '../trail/clips/unit-numbers';
import { setClipsPaused, updateUnit } from '../trail/clips/units';
import { exportTrail } from '../trail/export';
import { importHistory } from '../trail/import/import';
import { setPaused } from '../trail/privacy/pause';
import { secretsIn } from '../trail/privacy/secrets';
import { openStore, type Store } from '../trail/store/store';
import { deleteAll, putFile, saveClip, showClip } from './actions/actions';
import { neighbour, readPage, type Step } from './history/browse';
import { listChoices, type Request } from './history/choices';
import { DoubtfulCopies, veil } from './capture/doubtful';
import {
  type ChangeOptions,
  type Copy,
  keepAnyway,
  recordChange,
  recordCopy,
  recordSkip,
} from './capture/capture';
import {
  clearClipboard,
  lendText,
  putClip,
  putContent,
  readRef,
  readText,
} from './actions/clipboard';
import { type Origin, textContent } from './content';
import { markSystemClipboard, storedClipboard } from './history/current';
import { ClipboardLink } from './sources/link';
import { viewableFile } from './formats';
import { eraseClips } from './history/history';
import { runCall, runLine } from './script/run';
import { Cancelled, type ClipRef, type ClipWindow, type Session, Warning } from './actions/session';
import { clipSettings } from './settings';
import type { Sighting } from './capture/sightings';
import { type Status, watchStatus } from './history/status';
import { removeViewerFiles } from './actions/viewer';
import { openSource } from './sources/open';
import type { Change } from './sources/source';

/** What the worker tells whoever started it. */
export interface Listener {
  /** For each copy that the system's events bring. */
  onCopy(copy: Pick<ClipSummary, 'id' | 'type' | 'size'> | { skipped: string }): void;
  onStatus(status: Status): void;
  /** `detail` names the source, or says why there is none. */
  onEvents(working: boolean, detail: string): void;
  onWarning(message: string): void;
  onError(message: string): void;
}

export type Host = Listener & ClipWindow;

/** An editor shows more without trouble, but nobody reads that in a preview. */
const MAX_PREVIEW_CHARS = 200_000;

const doubtful = new DoubtfulCopies();
/** Until a copy has been seen and read, the clipboard may hold a password manager's. */
let mayBeMarked = true;
let opened: Store | undefined;
let changeOptions: ChangeOptions = { keep: false };

const store = (): Store =>
  (opened ??= openStore({ onNotice: (text) => void host.onWarning(text) }));
const reportStatus = watchStatus(store, doubtful, (status) => void host.onStatus(status));
const link = new ClipboardLink(
  (change) => void onChange(change).catch((error) => host.onError(describeError(error))),
  (working, detail) => void host.onEvents(working, detail),
);

const summary = (id: number): ClipSummary | undefined =>
  store().read(() => readSummary(store(), id));

function session(unit: number, folder = store().home): Session {
  return { store: store(), unit, folder, findWindow: () => Promise.resolve(host) };
}

/** The window hears of a change before the call that made it returns. */
async function withStatusReport<T>(work: () => T): Promise<Awaited<T>> {
  try {
    return await work();
  } finally {
    reportStatus();
  }
}

async function onChange(change: Change): Promise<void> {
  mayBeMarked = true;
  const read: Change['read'] = async (maxBytes) => {
    const reading = await change.read(maxBytes);
    if (reading !== 'replaced') mayBeMarked = typeof reading === 'object' && 'skipped' in reading;
    return reading;
  };
  const outcome = await withStatusReport(() =>
    recordChange(store(), { stamp: change.stamp, read }, changeOptions, doubtful),
  );
  if (!outcome || 'skipped' in outcome) return outcome && host.onCopy(outcome);
  const clip = summary(outcome.id);
  if (clip) await host.onCopy({ id: clip.id, type: clip.type, size: clip.size });
}

/** A warning is shown as one, and gives undefined. */
function asUserAction<T>(
  unit: number,
  work: (session: Session) => T,
): Promise<Awaited<T> | undefined> {
  return withStatusReport(() => work(session(unit))).catch((error: unknown) => {
    if (!(error instanceof Warning)) throw error;
    if (!(error instanceof Cancelled)) void host.onWarning(error.message);
    return undefined;
  });
}

const api = {
  start() {
    reportStatus();
    removeViewerFiles(clipSettings(), store().home);
  },

  /** Describes the source that a watch would use, or fails with the reason. */
  async probeClipboard() {
    const source = await openSource();
    source.close();
    return source.description;
  },
  /** Resolves when another call ends this watch. */
  watchClipboard: (isOn: boolean) => link.watch(isOn),
  setChangeOptions: (options: ChangeOptions) => void (changeOptions = options),
  async offer() {
    const clip = storedClipboard(store(), SYSTEM_UNIT);
    if (clip?.bytes) await link.offer(clip);
  },
  recordCopy: (copy: Copy) => withStatusReport(() => recordCopy(store(), copy, doubtful)),
  recordSkip: (seen: Sighting, why: string) =>
    withStatusReport(() => recordSkip(store(), seen, why)),
  noteClipboardText: (text: string) =>
    withStatusReport(() => void markSystemClipboard(store(), textContent(text))),

  runLine: (unit: number, folder: string, line: string) =>
    withStatusReport(() => runLine(session(unit, folder), line)),
  runCall: (unit: number, folder: string, name: string, args?: Record<string, unknown>) =>
    withStatusReport(() => runCall(session(unit, folder), name, args)),

  page: (unit: number, pinned: boolean, limit: number) => readPage(store(), unit, pinned, limit),
  choices: (request: Request) => listChoices(store(), doubtful, request),
  mayBeMarked: () => mayBeMarked,
  /** Of a clip, or of text that is none. Secrets that are not stored are not shown either. */
  previewText(source: number | string): string {
    const unstored =
      typeof source === 'string'
        ? { text: source, spans: secretsIn(source) }
        : doubtful.get(source);
    const text = unstored
      ? veil(unstored)
      : store().read(() => readClip(store(), Number(source))?.text);
    return text?.slice(0, MAX_PREVIEW_CHARS) ?? '';
  },
  neighbour: (unit: number, step: Step) => neighbour(store(), unit, step),
  summary,
  viewable: async (ref: ClipRef) => viewableFile(await readRef(session(SYSTEM_UNIT), ref)),
  text: (ref: ClipRef) =>
    asUserAction(SYSTEM_UNIT, async (session): Promise<{ text: string; origin?: Origin }> =>
      'id' in ref && ref.id < 0 ? doubtful.require(ref.id) : readText(session, ref),
    ),

  putClip: (id: number) =>
    asUserAction(summary(id)?.unit ?? SYSTEM_UNIT, (session) =>
      id < 0 ? lendText(session, doubtful.require(id).text) : putClip(session, id),
    ),
  lend: (text: string) => asUserAction(SYSTEM_UNIT, (session) => lendText(session, text)),
  keepAnyway: (id: number) => asUserAction(SYSTEM_UNIT, () => keepAnyway(store(), doubtful, id)),
  putText: (unit: number, text: string, origin?: Origin) =>
    asUserAction(unit, (session) => putContent(session, textContent(text), origin)),
  copyToUnit: (unit: number, id: number) =>
    asUserAction(unit, async (session) => {
      const { type, text, bytes, origin } = await readRef(session, { id });
      return putContent(session, { type, text, bytes }, origin);
    }),
  putFile: (unit: number) => asUserAction(unit, (session) => putFile(session, {})),
  clear: (unit: number) => asUserAction(unit, clearClipboard),
  show: (ref: ClipRef) => asUserAction(SYSTEM_UNIT, (session) => showClip(session, ref)),
  save: (ref: ClipRef) => asUserAction(SYSTEM_UNIT, (session) => saveClip(session, ref, {})),
  deleteAll: (unit: number) =>
    asUserAction(unit, (session) => deleteAll(session, false).then(() => true)),
  dropDoubtful: () => withStatusReport(() => doubtful.remove()),

  erase: (ids: number[]) =>
    withStatusReport(() => {
      doubtful.remove(ids);
      const stored = ids.filter((id) => id > 0);
      if (stored.length > 0) eraseClips(store(), stored);
    }),
  pin: (ids: number[], pinned: boolean) => withStatusReport(() => pinClips(store(), ids, pinned)),
  select: (id: number) =>
    withStatusReport(() =>
      store().write(() => {
        const clip = summary(id);
        if (clip) updateUnit(store(), clip.unit, { selected: id });
      }),
    ),
  unlock: (unit: number) =>
    withStatusReport(() => updateUnit(store(), unit, { historyLocks: 0, viewLocks: 0 })),
  pause: () => withStatusReport(() => setClipsPaused(store(), true)),
  resume: (trailToo: boolean) =>
    withStatusReport(() => {
      setClipsPaused(store(), false);
      if (trailToo) setPaused(false);
    }),

  exportTo: (path: string) => exportTrail(store(), path, 'clips'),
  importFrom: (path: string, format: 'backtrail' | 'clipboard-manager') =>
    importHistory(store(), format, path),
};

export type ClipsWorker = typeof api;

const host = serveWorker<Host>(api);

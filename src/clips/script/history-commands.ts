import { itemOfClip, placeOfItem, readSummary } from '../../trail/clips/list';
import { readUnit, updateUnit } from '../../trail/clips/units';
import { confirm, deleteAll, saveClip, showClip } from '../actions/actions';
import { putClip, readRef, readText } from '../actions/clipboard';
import { sizeOf } from '../content';
import { textChunks } from '../formats';
import { eraseClips } from '../history/history';
import { type Session, Warning } from '../actions/session';
import type { Commands } from './command';
import type { ValuesOf } from './types';

const NO_SELECTION = 'No clip is selected. Give an ITEM; 0 is the newest.';

/** The clip at `item`, or the selected one. */
export function clipAt({ store, unit }: Session, item: number | undefined): { id: number } {
  const { selected, items } = readUnit(store, unit);
  const id = item === undefined ? selected : store.read(() => placeOfItem(store, unit, item))?.id;
  if (typeof id === 'number') return { id };
  if (items === 0) throw new Warning('The history is empty.');
  throw new Warning(
    item === undefined
      ? NO_SELECTION
      : `There is no item ${item}; they run from 0 to ${items - 1}.`,
  );
}

function selectedItem({ store, unit }: Session): number {
  const { selected } = readUnit(store, unit);
  return selected === null ? -1 : store.read(() => itemOfClip(store, selected));
}

/** Locks nest: each needs an unlock of its own. */
export function changeLocks(
  { store, unit }: Session,
  kind: 'historyLocks' | 'viewLocks',
  by: 1 | -1,
): void {
  store.write(() => {
    const locks = readUnit(store, unit)[kind] + by;
    if (locks < 0) throw new Warning('There is no lock to lift.');
    updateUnit(store, unit, { [kind]: locks });
  });
}

export async function textOf(
  session: Session,
  ref: Parameters<typeof readText>[1],
): Promise<ValuesOf<'GetTextItem'>> {
  const clip = await readText(session, ref);
  return { text: clip.text, clip: textChunks(clip) };
}

export const HISTORY_COMMANDS = {
  HistoryInfo: {
    run({ store, unit }) {
      const { items, size } = readUnit(store, unit);
      return { items, size };
    },
  },
  ItemInfo: {
    template: 'ITEM/N',
    async run(call, { item }) {
      const clip = await readRef(call, clipAt(call, item));
      return { type: clip.type, size: sizeOf(clip), numchrs: textChunks(clip).length };
    },
  },
  GetTextItem: {
    template: 'ITEM/N',
    run: (call, { item }) => textOf(call, clipAt(call, item)),
  },
  GetSelected: { run: (call) => ({ item: selectedItem(call) }) },
  SelectItem: {
    template: 'ITEM/N,RELATIVE/S',
    run(call, { item, relative }) {
      call.store.write(() => {
        const from = relative ? selectedItem(call) : 0;
        if (from < 0) throw new Warning('No clip is selected, so there is none to count from.');
        const { id } = clipAt(call, item === undefined ? undefined : from + item);
        updateUnit(call.store, call.unit, { selected: id });
      });
    },
  },
  PutItem: { template: 'ITEM/N', run: (call, { item }) => putClip(call, clipAt(call, item).id) },
  ShowItem: { template: 'ITEM/N', run: (call, { item }) => showClip(call, clipAt(call, item)) },
  SaveItemAs: {
    template: 'NAME,ITEM/N,REQUEST/S',
    run: (call, args) => saveClip(call, clipAt(call, args.item), args),
  },
  DeleteItem: {
    template: 'ITEM/N,FORCE/S',
    async run(call, { item, force }) {
      const { store } = call;
      const { id } = clipAt(call, item);
      if (!force && store.read(() => readSummary(store, id))?.pinned)
        await confirm(call, 'Delete a pinned clip?', ['Delete']);
      eraseClips(store, [id]);
    },
  },
  DeleteAllItems: { template: 'FORCE/S', run: (call, { force }) => deleteAll(call, !!force) },
  LockHistory: { run: (call) => changeLocks(call, 'historyLocks', 1) },
  UnlockHistory: { run: (call) => changeLocks(call, 'historyLocks', -1) },
} satisfies Partial<Commands>;

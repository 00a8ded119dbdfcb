// Retention: what has expired goes; then, over the size limit, the oldest output, commands and clips.
import { removeOutputs } from '../output/rows';
import type { Kind } from '../search/query';
import type { Store } from '../store/store';
import { removeEntries } from './forget';
import { excessBytes, type Limits } from './limits';
import { oweScrub } from './scrub';
import { noteTidying } from './tidy-due';

export type Pruned = Record<Kind, number>;

/** Pruning aims this far below the limit, so that it is not due again with the next command. */
const HEADROOM = 0.1;
/** What a row costs besides its content, roughly. */
const ROW_BYTES = 40;
const IDS_PER_STEP = 2000;

/** For each kind, in the order in which they go: what may go, with its age and its bytes. */
const REMOVABLE: Record<Kind, string> = {
  output: `SELECT command_id AS id, max(at) AS at, total(length(data) + ${ROW_BYTES}) AS bytes
           FROM chunks GROUP BY command_id`,
  command: `SELECT id, at, length(command) + ${ROW_BYTES} AS bytes FROM commands`,
  clip: `SELECT id, position AS at, size + ${ROW_BYTES} AS bytes FROM clips WHERE NOT pinned`,
};

function remove(store: Store, kind: Kind, source: string, value: number): number {
  const { list } = store.get<{ list: string }>(
    `SELECT json_group_array(id) AS list FROM (${source})`,
    value,
  )!;
  const ids = JSON.parse(list) as number[];
  for (let start = 0; start < ids.length; start += IDS_PER_STEP) {
    noteTidying(store);
    const batch = ids.slice(start, start + IDS_PER_STEP);
    if (kind === 'output') removeOutputs(store, batch);
    else removeEntries(store, batch);
    store.write(() => oweScrub(store));
  }
  return ids.length;
}

const removeOlder = (store: Store, kind: Kind, time: number): number =>
  time > 0
    ? remove(store, kind, `SELECT id FROM (${REMOVABLE[kind]}) WHERE at > 0 AND at < ?`, time)
    : 0;

/** Removes the oldest of the first kind that has any, about enough to free `bytes` of the file. */
function removeOldest(store: Store, bytes: number, pruned: Pruned): boolean {
  const total = (sql: string): number => store.get<{ n: number }>(`SELECT ${sql}`)!.n;
  const kinds = (Object.keys(REMOVABLE) as Kind[]).map((kind) => ({
    kind,
    content: total(`total(bytes) AS n FROM (${REMOVABLE[kind]})`),
    index: total(
      kind === 'output'
        ? 'total(length(data)) AS n FROM postings'
        : `total(length(block)) AS n FROM ${kind}_index_data`,
    ),
  }));
  const first = kinds.find(({ content }) => content > 0);
  if (!first) return false;
  // An entry also takes its share of the index and of the pages' slack.
  const counted = kinds.reduce((sum, { content, index }) => sum + content + index, 0);
  const cost = (1 + first.index / first.content) * (excessBytes(store, 0) / counted);
  pruned[first.kind] += remove(
    store,
    first.kind,
    `SELECT id FROM (SELECT id, total(bytes) OVER (ORDER BY at, id) - bytes AS older
                     FROM (${REMOVABLE[first.kind]})) WHERE older < ?`,
    bytes / cost,
  );
  return true;
}

export const pruneByAge = (store: Store, limits: Limits): Pruned => ({
  command: removeOlder(store, 'command', limits.commandsBefore),
  output: removeOlder(store, 'output', limits.outputBefore),
  clip: 0,
});

/** Removes enough to get under the size limit, as far as can be told before a scrub. */
export function pruneBySize(store: Store, { maxBytes }: Limits, pruned: Pruned): boolean {
  const excess = excessBytes(store, maxBytes);
  return excess > 0 && removeOldest(store, excess + maxBytes * HEADROOM, pruned);
}

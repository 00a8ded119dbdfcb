// Leftmost-longest matching that never reads a byte twice, after the "failure pops" of Song and
// others, "Fast WordPiece Tokenization" (2021).
//
// A state stands for the text since the earliest place where a match may still start. When the next
// byte fits no child, that start is decided: the longest pattern there matches, or its byte is
// passed over. What follows it has been read already, so the outcome depends on the state alone and
// is worked out here: SETTLED holds the matches that become certain, and FAIL the state for the
// text that is still open.
//
// SETTLED is 0 for no match, 1 + a pattern for that pattern at the state's start, or minus the index
// of a join: two such values and the offset of the second. Lists written out in full would take
// room quadratic in a pattern's length.
import { grown } from './grow';
import { BASE, CELL, FAIL, PARENT, ROOT, SETTLED, type Trie } from './trie';

// The fields of a join.
export const FIRST = 0;
export const SECOND = 1;
export const OFFSET = 2;
const JOIN = 3;

/** The states below the root, shallowest first. */
function byDepth({ depths, size }: Trie): Int32Array {
  let deepest = 0;
  for (let state = 0; state < size; state++) deepest = Math.max(deepest, depths[state]);
  const starts = new Int32Array(deepest + 2);
  for (let state = 0; state < size; state++) if (depths[state] > 0) starts[depths[state] + 1]++;
  for (let depth = 1; depth <= deepest; depth++) starts[depth + 1] += starts[depth];
  const states = new Int32Array(starts[deepest + 1]);
  for (let state = 0; state < size; state++)
    if (depths[state] > 0) states[starts[depths[state]]++] = state;
  return states;
}

/** Fills in FAIL and SETTLED, and returns the joins. */
export function linkFailures(trie: Trie): Int32Array {
  const { cells, depths } = trie;
  const states = byDepth(trie);
  let joins: Int32Array = new Int32Array(1024);
  let used = JOIN;
  for (let n = 0; n < states.length; n++) {
    const cell = states[n] * CELL;
    const parent = cells[cell + PARENT];
    cells[cell + FAIL] = ROOT;
    if (parent === ROOT || cells[cell + SETTLED] !== 0) continue;

    // Fail as the parent would, then go on failing until this state's own byte fits.
    const byte = states[n] - cells[parent * CELL + BASE];
    let settled = cells[parent * CELL + SETTLED];
    let open = cells[parent * CELL + FAIL];
    for (; open !== ROOT && trie.child(open, byte) === 0; open = cells[open * CELL + FAIL]) {
      if (cells[open * CELL + SETTLED] === 0) continue;
      joins = grown(joins, used + JOIN);
      joins[used + FIRST] = settled;
      joins[used + SECOND] = cells[open * CELL + SETTLED];
      joins[used + OFFSET] = depths[parent] - depths[open];
      settled = -used;
      used += JOIN;
    }
    cells[cell + FAIL] = trie.child(open, byte) || ROOT;
    cells[cell + SETTLED] = settled;
  }
  return joins;
}

// Leftmost-longest matching that never reads a byte twice, after the "failure pops" of Song and
// others, "Fast WordPiece Tokenization" (2021).
//
// A state stands for the text since the earliest place where a match may still start. When the next
// byte fits no child, that start is decided: the longest pattern there matches, or its byte is
// passed over. What follows it has been read already, so the outcome depends on the state alone and
// is worked out here: Settled holds the matches that become certain, and Fail the state for the
// text that is still open.
//
// Settled is 0 for no match, 1 + a pattern for that pattern at the state's start, or minus the index
// of a join: two such values and the offset of the second. Lists written out in full would take
// room quadratic in a pattern's length.
import { grown } from './grow';
import { Cell, ROOT, type Trie } from './trie';

export enum Join {
  First,
  Second,
  Offset,
  Size,
}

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

/** Fills in Fail and Settled, and returns the joins. */
export function linkFailures(trie: Trie): Int32Array {
  const { cells, depths } = trie;
  const states = byDepth(trie);
  let joins: Int32Array = new Int32Array(1024);
  let used = Join.Size;
  for (let n = 0; n < states.length; n++) {
    const cell = states[n] * Cell.Size;
    const parent = cells[cell + Cell.Parent];
    cells[cell + Cell.Fail] = ROOT;
    if (parent === ROOT || cells[cell + Cell.Settled] !== 0) continue;

    // Fail as the parent would, then go on failing until this state's own byte fits.
    const byte = states[n] - cells[parent * Cell.Size + Cell.Base];
    let settled = cells[parent * Cell.Size + Cell.Settled];
    let open = cells[parent * Cell.Size + Cell.Fail];
    for (
      ;
      open !== ROOT && trie.child(open, byte) === 0;
      open = cells[open * Cell.Size + Cell.Fail]
    ) {
      if (cells[open * Cell.Size + Cell.Settled] === 0) continue;
      joins = grown(joins, used + Join.Size);
      joins[used + Join.First] = settled;
      joins[used + Join.Second] = cells[open * Cell.Size + Cell.Settled];
      joins[used + Join.Offset] = depths[parent] - depths[open];
      settled = -used;
      used += Join.Size;
    }
    cells[cell + Cell.Fail] = trie.child(open, byte) || ROOT;
    cells[cell + Cell.Settled] = settled;
  }
  return joins;
}

import { viewOf } from '../../base/bytes';
import { Join, linkFailures } from './failure-links';
import { grown } from './grow';
import { StartFilter } from './start-filter';
import { Cell, type Patterns, ROOT, Trie } from './trie';

export interface Automaton {
  cells: Int32Array;
  depths: Int32Array;
  joins: Int32Array;
  starts: Int32Array;
  filter: StartFilter;
}

export function buildAutomaton(patterns: Patterns): Automaton {
  const trie = new Trie(patterns);
  const joins = linkFailures(trie);
  const { cells, depths } = trie;
  return { cells, depths, joins, starts: patterns.starts, filter: new StartFilter(patterns) };
}

/** Numbers for each match in `Scanner.matches`: its start, its end and its pattern. */
export const MATCH = 3;

/** Finds the earliest, then longest, matches in a stream, in time linear in its length. */
export class Scanner {
  matches: Int32Array = new Int32Array(0);
  /** How many numbers of `matches` the last scan filled. */
  filled = 0;
  private state = ROOT;
  private readonly stack: number[] = [];

  constructor(private readonly automaton: Automaton) {}

  /** How many of the last bytes may yet be part of a match. */
  get open(): number {
    return this.automaton.depths[this.state];
  }

  /** Reads `bytes` up to `end`. They start with the `open` bytes of the scan before. */
  scan(bytes: Uint8Array, end: number, last: boolean): void {
    const { cells, depths } = this.automaton;
    this.matches = grown(this.matches, end * MATCH);
    this.filled = 0;
    this.run(bytes, viewOf(bytes), end);
    for (; last && this.state !== ROOT; this.state = cells[this.state * Cell.Size + Cell.Fail])
      this.unfold(cells[this.state * Cell.Size + Cell.Settled], end - depths[this.state]);
  }

  private run(bytes: Uint8Array, view: DataView, end: number): void {
    const { cells, depths, filter } = this.automaton;
    const root = ROOT;
    let { state } = this;
    let at = depths[state];
    let start = 0;
    while (at < end) {
      if (state === root) start = at = filter.next(view, at, end);
      const next = cells[state * Cell.Size + Cell.Base] + bytes[at];
      if (cells[next * Cell.Size + Cell.Parent] === state) {
        state = next;
        at++;
      } else if (state === root) {
        at++;
      } else {
        const settled = cells[state * Cell.Size + Cell.Settled];
        if (settled > 0) this.add(settled - 1, start);
        else if (settled < 0) this.unfold(settled, start);
        state = cells[state * Cell.Size + Cell.Fail];
        start = at - depths[state];
      }
    }
    this.state = state;
  }

  private add(pattern: number, start: number): void {
    const { matches, filled } = this;
    const { starts } = this.automaton;
    matches[filled] = start;
    matches[filled + 1] = start + starts[pattern + 1] - starts[pattern];
    matches[filled + 2] = pattern;
    this.filled = filled + MATCH;
  }

  /** Adds the matches of a Settled value in order. Joins can nest too deeply for recursion. */
  private unfold(settled: number, start: number): void {
    const { stack } = this;
    const { joins } = this.automaton;
    for (let top = 0; ;) {
      for (; settled < 0; settled = joins[Join.First - settled]) {
        stack[top++] = joins[Join.Second - settled];
        stack[top++] = start + joins[Join.Offset - settled];
      }
      if (settled > 0) this.add(settled - 1, start);
      if (top === 0) return;
      start = stack[--top];
      settled = stack[--top];
    }
  }
}

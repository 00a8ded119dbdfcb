import { FIRST, linkFailures, OFFSET, SECOND } from './failure-links';
import { grown, viewOf } from './grow';
import { StartFilter } from './start-filter';
import { BASE, CELL, FAIL, PARENT, type Patterns, ROOT, SETTLED, Trie } from './trie';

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
    for (; last && this.state !== ROOT; this.state = cells[this.state * CELL + FAIL])
      this.unfold(cells[this.state * CELL + SETTLED], end - depths[this.state]);
  }

  private run(bytes: Uint8Array, view: DataView, end: number): void {
    const { cells, depths, filter } = this.automaton;
    let { state } = this;
    let at = depths[state];
    let start = 0;
    while (at < end) {
      if (state === ROOT) start = at = filter.next(view, at, end);
      const next = cells[state * CELL + BASE] + bytes[at];
      if (cells[next * CELL + PARENT] === state) {
        state = next;
        at++;
      } else if (state === ROOT) {
        at++;
      } else {
        const settled = cells[state * CELL + SETTLED];
        if (settled > 0) this.add(settled - 1, start);
        else if (settled < 0) this.unfold(settled, start);
        state = cells[state * CELL + FAIL];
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

  /** Adds the matches of a SETTLED value in order. Joins can nest too deeply for recursion. */
  private unfold(settled: number, start: number): void {
    const { stack } = this;
    const { joins } = this.automaton;
    for (let top = 0; ;) {
      for (; settled < 0; settled = joins[FIRST - settled]) {
        stack[top++] = joins[SECOND - settled];
        stack[top++] = start + joins[OFFSET - settled];
      }
      if (settled > 0) this.add(settled - 1, start);
      if (top === 0) return;
      start = stack[--top];
      settled = stack[--top];
    }
  }
}

// The order of Run Recent Command: exact matches first, then by folder, frequency and recency.
import type { Store } from '../store/store';
import { type Command, readCommand } from './list';

/** About a year of commands. Search reaches the rest. */
const MAX_SCANNED_RUNS = 20_000;
/** A run this many commands ago counts half as much as the latest. */
const HALF_WEIGHT_RUNS = 100;
/** Letters scattered through a long command match almost anything. */
const MIN_SHARE_OF_BEST_SCORE = 0.6;
/** Fuzzy matching takes time by the length of both. */
const MAX_FUZZY_CHARS = { command: 300, query: 64 };

export interface RecallQuery {
  text: string;
  folder?: string;
  withAgents: boolean;
}

interface Candidate {
  /** Of its latest run in the folder, or else anywhere. */
  id: number;
  /** How many commands have run since that one. */
  age: number;
  text: string;
  isHere: boolean;
  weight: number;
}

/** Each command once, newest first. */
function readCandidates(store: Store, { folder, withAgents }: RecallQuery): Candidate[] {
  const runs = store.read(() =>
    store.all<{ id: number; command: string; cwd: string | null }>(
      `SELECT id, command, cwd FROM full_commands WHERE ? OR source IS NOT 'agent'
       ORDER BY at DESC, id DESC LIMIT ${MAX_SCANNED_RUNS}`,
      Number(withAgents),
    ),
  );
  const byText = new Map<string, Candidate>();
  runs.forEach(({ id, command: text, cwd }, age) => {
    const candidate = byText.get(text) ?? { id, age, text, isHere: false, weight: 0 };
    if (cwd === folder && !candidate.isHere) Object.assign(candidate, { id, age, isHere: true });
    candidate.weight += HALF_WEIGHT_RUNS / (HALF_WEIGHT_RUNS + age);
    byText.set(text, candidate);
  });
  return [...byText.values()];
}

async function fuzzyMatches(candidates: Candidate[], query: string): Promise<Candidate[]> {
  if (query.length > MAX_FUZZY_CHARS.query) return [];
  const { Fzf } = await import('fzf');
  const selector = ({ text }: Candidate): string => text.slice(0, MAX_FUZZY_CHARS.command);
  const found = new Fzf(candidates, { selector, casing: 'case-insensitive' }).find(query);
  return found
    .filter(({ score }) => score >= found[0].score * MIN_SHARE_OF_BEST_SCORE)
    .map(({ item }) => item);
}

const byFolder = (left: Candidate, right: Candidate): number =>
  Number(right.isHere) - Number(left.isHere);
const byRecency = (left: Candidate, right: Candidate): number =>
  byFolder(left, right) || left.age - right.age;
const byHabit = (left: Candidate, right: Candidate): number =>
  byFolder(left, right) || right.weight - left.weight;

async function rank(candidates: Candidate[], text: string, limit: number): Promise<Candidate[]> {
  const query = text.trim().toLowerCase();
  // With nothing typed, the last command is the likeliest.
  if (!query) return candidates.sort(byRecency);
  const words = query.split(/\s+/);
  const tiers: Candidate[][] = [[], [], [], []];
  for (const candidate of candidates) {
    const folded = candidate.text.toLowerCase();
    const tests = [
      folded === query,
      folded.includes(query),
      words.every((word) => folded.includes(word)),
      true,
    ];
    tiers[tests.indexOf(true)].push(candidate);
  }
  const others = tiers.pop()!;
  if (tiers.flat().length < limit) tiers.push(await fuzzyMatches(others, words.join('')));
  return tiers.flatMap((tier) => tier.sort(byHabit));
}

export async function recallCommands(
  store: Store,
  query: RecallQuery,
  limit: number,
): Promise<Command[]> {
  const ranked = await rank(readCandidates(store, query), query.text, limit);
  return ranked.slice(0, limit).flatMap(({ id }) => readCommand(store, id) ?? []);
}

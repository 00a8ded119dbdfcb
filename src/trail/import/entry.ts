import type { NewClip } from '../clips/clips';
import type { Origin } from '../commands/record';
import type { RichText } from '../output/rich-text';

export const FORMATS = [
  'bash',
  'zsh',
  'fish',
  'powershell',
  'nushell',
  'atuin',
  'clipboard-manager',
  'backtrail',
] as const;
export type Format = (typeof FORMATS)[number];

export interface ImportedCommand extends Origin {
  command: string;
  /** Epoch milliseconds. */
  startedAt?: number;
  /** Where a command without a time belongs in the order; by default after the one before it. */
  after?: number;
  durationMs?: number;
  cwd?: string;
  shell?: string;
  exitCode?: number;
  interrupted?: boolean;
  output?: RichText;
}

export interface Problem {
  /** Such as `line 7`. */
  place: string;
  problem: string;
}

/** What an importer makes of each entry of a file. */
export type Entry = ImportedCommand | { clip: NewClip } | Problem;

export const badLine = (line: number, problem: string): Problem => ({
  place: `line ${line}`,
  problem,
});

/** Another machine's clock may be ahead by a time zone, but not by more. */
const MAX_FUTURE_MS = 2 * 24 * 60 * 60 * 1000;

/** A time in epoch ms, or undefined if it is absurd: its entry then goes in without one. */
export const saneTime = (ms: unknown): number | undefined =>
  typeof ms === 'number' && ms >= 1 && ms < Date.now() + MAX_FUTURE_MS ? Math.round(ms) : undefined;

export const wholeNumber = (value: unknown): number | undefined =>
  Number.isSafeInteger(value) ? (value as number) : undefined;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

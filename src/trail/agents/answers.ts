// What coding agents and other extensions ask of the trail, and what they get. docs/agents.md describes it.

/** An answer fits easily in a model's context. */
export const MAX_ANSWER_CHARS = 24_000;
export const MAX_LINE_CHARS = 1000;
export const DEFAULT_ENTRIES = 20;
export const MAX_ENTRIES = 100;
export const DEFAULT_LINES = 100;
export const MAX_LINES = 1000;

export interface Scope {
  /** Only what ran in, or was copied from, these folders or one below. Undefined for all. */
  folders?: string[];
  clips: boolean;
}

export interface ListRequest {
  limit?: number;
  failed?: boolean;
}

export interface SearchRequest extends ListRequest {
  query: string;
}

/** Lines count from 1. With no range, it is the tail. */
export interface OutputRequest {
  id: number;
  from?: number;
  to?: number;
  tail?: number;
}

export interface CommandFacts {
  id: number;
  command: string;
  cwd: string | null;
  exitCode: number | null;
  startedAt: string | null;
  durationMs: number | null;
  state: 'running' | 'finished' | 'interrupted';
}

export interface Match extends Partial<CommandFacts> {
  kind: 'command' | 'output' | 'clip';
  id: number;
  line?: number;
  text: string;
}

interface Bounded {
  /** What the answer does not hold, and how to get it. Empty if it is whole. */
  leftOut: string[];
}

export interface SearchAnswer extends Bounded {
  hits: Match[];
}

export interface ListAnswer extends Bounded {
  commands: CommandFacts[];
}

export interface OutputAnswer extends Bounded, Partial<CommandFacts> {
  id: number;
  totalLines: number;
  firstLine: number;
  lines: string[];
}

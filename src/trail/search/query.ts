import { sep } from 'node:path';
import { UsageError } from '../../base/errors';
import type { Command } from '../commands/list';
import { fold } from '../search-index/fold';
import type { Kind } from '../search-index/tables';

export interface Query {
  /** Words, all of which must occur. With none, every command and clip matches. */
  text: string;
  kind?: Kind;
  /** Only what ran in, or was copied from, one of these folders or a folder below. */
  folders?: string[];
  failed?: boolean;
  /** Epoch milliseconds. */
  since?: number;
}

export interface ParsedQuery extends Query {
  /** Folded, longest first. */
  words: string[];
}

export interface Hit {
  kind: Kind;
  /** The id of the clip or the command, also for a hit in its output. */
  id: number;
  at: number;
  /** The command, a short clip, or the line of an output or a long clip that matches best. */
  text: string;
  /** Where that line is, and the first word in it, counted from 0; and where that is in `text`. */
  match?: { line: number; column: number; length: number; textColumn: number };
  command?: Command;
}

/** A source of hits offers these newest first. One without `check` only says how far it has got. */
export interface Candidate {
  at: number;
  check?: () => Hit | undefined;
}

/** Each word is a look-up in the index, and nobody types more. */
const MAX_QUERY_WORDS = 64;
const MAX_QUERY_CHARS = 4096;

/** The folded words of a query, longest first. */
export function queryWords(text: string): string[] {
  const words = [...new Set(fold(text.slice(0, MAX_QUERY_CHARS)).split(/[\0- ]+/))].filter(Boolean);
  if (text.length > MAX_QUERY_CHARS || words.length > MAX_QUERY_WORDS) {
    throw new UsageError(
      `A search takes up to ${MAX_QUERY_WORDS} words and ${MAX_QUERY_CHARS} characters. Shorten it.`,
    );
  }
  return words.sort((a, b) => b.length - a.length);
}

export function isInFolders(path: string | null | undefined, folders: string[]): boolean {
  const comparable = (text: string): string =>
    (process.platform === 'win32' ? text.toLowerCase() : text) + (text.endsWith(sep) ? '' : sep);
  return !!path && folders.some((folder) => comparable(path).startsWith(comparable(folder)));
}

/** Whether a command, and so its output, passes the filters for folder and failure. */
export const passesFilters = (command: Command, { folders, failed }: Query): boolean =>
  (!failed || !!command.exitCode) && (!folders || isInFolders(command.cwd, folders));

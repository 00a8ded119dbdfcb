// What `activate` returns. docs/scripting.md describes it.
import type { Event } from 'vscode';
import type { ArgsOf, CommandName, Result, ValuesOf } from '../../clips/script/types';
import type { TrailReadsApi } from '../agents/api';

export interface ClipOptions {
  /** 0, the system clipboard, unless given. */
  unit?: number;
}

/** A unit whose history or clipboard has changed, in any window or script. */
export interface ClipChange {
  unit: number;
  items: number;
  size: number;
}

export interface ClipsApi {
  /** Runs a script command with its arguments by name. Failure is a code, never a rejection. */
  call<Name extends CommandName>(
    name: Name,
    args?: ArgsOf<Name>,
    options?: ClipOptions,
  ): Promise<Result<ValuesOf<Name>>>;
  /** Runs a script command given as one line. */
  run(line: string, options?: ClipOptions): Promise<Result>;
  readonly onDidChange: Event<ClipChange>;
}

export interface BacktrailApi {
  readonly clips: ClipsApi;
  readonly trail: TrailReadsApi;
}

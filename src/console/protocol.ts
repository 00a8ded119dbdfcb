import type { BufferChange } from './buffer/options';
import type { HistoryAnswer } from './history/entries';

export interface BufferStatus {
  lines: number;
  limit: number;
  stamps: boolean;
  hardcopy?: string;
  updateLines: number;
}

export interface FileStatus {
  /** The recorder's and the hardcopy's files, while they are being written. */
  recording?: string;
  hardcopy?: string;
}

export interface ConsoleStatus extends FileStatus {
  relayPid: number;
  /** The relay's parent: the terminal's own shell, where `backtrail shell` was typed. */
  parentPid: number;
  shellPid: number;
  displayMode: boolean;
  atPrompt: boolean;
  /** Why commands are not being recorded, with the cure. */
  unrecorded?: string;
}

export interface PromptState {
  /** What has been typed so far, up to the cursor. */
  typed: string;
  takesPaste: boolean;
  /** The name of the shell, and its folder. */
  shell: string;
  cwd?: string;
}

/** For a shell that runs on the console's own terminal. */
export interface Invitation {
  nonce: string;
  /** Shell code for after its rc files. */
  setup: string;
  /** Whether no shell has reached a prompt yet. */
  isStarting: boolean;
}

/** What a console answers on its socket. Paths are absolute. */
export interface ConsoleApi {
  /** With `known`, waits until the status differs from it. */
  status(known?: ConsoleStatus): ConsoleStatus;
  /** Whether the shell is at its prompt and takes bracketed pastes. */
  takesPaste(): boolean;
  /** Undefined unless a shell with hooks is waiting for a command. */
  prompt(): PromptState | undefined;
  /** Undefined unless `device` is the number of the console's terminal. */
  join(device: number, shell: string): Invitation | undefined;
  /** Keeps no more of the running command's output, which is that of a private one. */
  withholdOutput(): void;
  /** Whether the running command is private. */
  isPrivate(): boolean;

  push(lines: string[]): void;
  queue(lines: string[]): void;
  /** Returns how many lines it dropped. */
  dropStack(): number;

  /** Throws what `changeBuffer` would, and changes nothing. */
  checkBuffer(change: BufferChange): void;
  changeBuffer(change: BufferChange): BufferStatus;
  bufferText(): string;
  /** Waits until there has been output since `seen`, and returns the value to give next time. */
  nextOutput(seen: number): number;
  /** Returns when the user leaves display mode. */
  displayBuffer(): void;

  /** Returns the backup that was made of an existing file. */
  startRecorder(path: string, append: boolean): string | undefined;
  /** Returns the file that it ended. */
  stopRecorder(): string;

  /** Has the shell carry out `history ARGS` at its prompt, unseen. */
  history(args: string[]): HistoryAnswer;
  /** The other side of `history`, called from the shell's hook. */
  takeHistoryRequest(): string[] | undefined;
  answerHistoryRequest(answer: HistoryAnswer): void;
  /** The entries as fish last listed them, by number; see `history/plan.ts`. */
  rememberListing(entries: [number, string][]): void;
  recallListing(first: number, count: number): [number, string][];
}

export interface ConsoleRequest {
  name: string;
  args: unknown[];
}

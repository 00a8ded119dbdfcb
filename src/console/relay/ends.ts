// A relay's two ends: the terminal in front of it, and the pty behind it.
import type { Launch } from '../shells/launch';

export interface Size {
  columns: number;
  rows: number;
}

export interface TerminalListener {
  input(bytes: Buffer): void;
  inputEnded(): void;
  resized(): void;
  closed(): void;
  /** From a terminal whose `write` cannot block: whether output must wait for it. */
  behind?(isBehind: boolean): void;
}

export interface Terminal {
  readonly size: Size;
  attach(listener: TerminalListener): void;
  holdInput?(hold: boolean): void;
  write(data: Buffer | string): void;
  /** The relay's last call. */
  finish(exitCode: number): void | Promise<void>;
}

export interface PtyListener {
  /** The bytes are valid only during the call. */
  output(bytes: Buffer): void;
  /** Comes after the last output. `signal` is 0 unless one ended the program. */
  exit(code: number, signal: number): void;
  /** Says whether so much input is waiting that no more should be read. */
  inputFull(full: boolean): void;
}

export interface ConsolePty {
  readonly pid: number;
  /** The program's side, by name and as a descriptor. Windows has no such device. */
  readonly path?: string;
  readonly slave?: number;
  readonly foregroundProgram?: string;
  /** Output waits while any reason holds it. */
  hold(reason: string, hold: boolean): void;
  write(bytes: Buffer): void;
  resize(columns: number, rows: number): void;
  hangUp(): void;
}

export type StartPty = (launch: Launch, size: Size, listener: PtyListener) => ConsolePty;

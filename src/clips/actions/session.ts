// What an action on clips works with, whether it runs in a window or in a shell.
import type { Store } from '../../trail/store/store';

/** A clip of the history, or whatever is on a unit's clipboard. */
export type ClipRef = { id: number } | { unit: number };

export interface Question {
  message: string;
  detail?: string;
  buttons: string[];
  /** The label for closing the dialog, where that is not plain Cancel. */
  close?: string;
}

export interface FileRequest {
  save: boolean;
  title?: string;
  folder?: string;
  name?: string;
  extensions?: string[];
}

export type ViewAction = 'show' | 'focus' | 'hide' | 'zoom' | 'unzoom';

/** What only a VS Code window can do. Scripts reach it through the port. */
export interface ClipWindow {
  /** Answers once the window itself has; its extension host can outlive it by hours. */
  ping(): Promise<void>;
  readText(): Promise<string>;
  writeText(text: string): Promise<void>;
  /** Puts unit 0's stored picture or sound on the system clipboard, where that can be done. */
  offer(): Promise<void>;
  show(ref: ClipRef): Promise<void>;
  /** The index of the button, or -1 if the dialog was closed. */
  ask(question: Question): Promise<number>;
  chooseFile(request: FileRequest): Promise<string | undefined>;
  view(action: ViewAction): Promise<void>;
  isViewOpen(): Promise<boolean>;
  saveSetting(name: string, value: unknown): Promise<void>;
  quit(): Promise<void>;
}

export interface Session {
  store: Store;
  unit: number;
  /** Undefined when no window is open. */
  findWindow(): Promise<ClipWindow | undefined>;
  /** Where relative file names start. */
  folder: string;
  /** What the file name `-` reads. */
  input?: () => AsyncIterable<Buffer>;
}

/** Nothing was done, and nothing is broken: a script gets the return code 5. */
export class Warning extends Error {}

export class Cancelled extends Warning {
  constructor() {
    super('Cancelled.');
  }
}

/** `wayOut` is a sentence on how to do without one. */
export async function needWindow(session: Session, wayOut = ''): Promise<ClipWindow> {
  const window = await session.findWindow();
  if (window) return window;
  throw new Warning(`This needs an open VS Code window, and none answers. ${wayOut}`.trim());
}

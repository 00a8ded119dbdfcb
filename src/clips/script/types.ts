// The script commands as types. This file imports nothing, so other extensions can copy it.

type None = Record<string, never>;
/** Item 0 is the newest. Without one, the selected clip is meant. */
type Item = { item?: number };
type File = { name?: string; request?: boolean };
/** `left` and `top` are short for the two edges. */
type Corner = { leftedge?: number; topedge?: number; left?: number; top?: number };
type Size = { width?: number; height?: number };
/** `clip` is the text as its CHRS chunks, of which plain text has one. */
type Text = { text: string; clip: string[] };

/** Each command's arguments and results, by their names in lower case. */
export interface ClipCommands {
  HistoryInfo: [None, { items: number; size: number }];
  ItemInfo: [Item, { type: string; size: number; numchrs: number }];
  GetTextItem: [Item, Text];
  GetSelected: [None, { item: number }];
  SelectItem: [Item & { relative?: boolean }, void];
  PutItem: [Item, void];
  ShowItem: [Item, void];
  SaveItemAs: [File & Item, void];
  DeleteItem: [Item & { force?: boolean }, void];
  DeleteAllItems: [{ force?: boolean }, void];
  LockHistory: [None, void];
  UnlockHistory: [None, void];

  PutText: [{ text: string }, void];
  PutFile: [File, void];
  GetTextClip: [None, Text];
  SaveClipAs: [File & Item, void];
  ShowClip: [None, void];
  ClearClipboard: [None, void];

  About: [None, { name: string; version: string; items: number; size: number }];
  CxActivate: [None, void];
  CxInactivate: [None, void];
  GetPrefs: [{ prefs: string }, { value: number }];
  SetPrefs: [{ prefs: string; value: number }, void];
  LockGUI: [None, void];
  UnlockGUI: [None, void];
  Quit: [None, void];

  RequestFile: [
    { title?: string; path?: string; file?: string; pattern?: string },
    { file: string },
  ];
  RequestNotify: [{ prompt: string }, void];
  RequestResponse: [{ title?: string; prompt: string; gadgets?: string }, { response: number }];
  Show: [{ pubscreen?: string }, void];
  ActivateWindow: [None, void];
  WindowToFront: [None, void];
  Hide: [None, void];
  WindowToBack: [None, void];
  IsOpen: [None, { open: number }];
  ZoomWindow: [None, void];
  UnZoomWindow: [None, void];
  ChangeWindow: [Corner & Size, void];
  MoveWindow: [Corner, void];
  SizeWindow: [Size, void];
}

export type CommandName = keyof ClipCommands;
export type ArgsOf<Name extends CommandName> = ClipCommands[Name][0];
export type ValuesOf<Name extends CommandName> = ClipCommands[Name][1];

export interface Result<Values = Record<string, string | number | string[]>> {
  /** 0 is success, 5 a warning and 10 an error. `RequestResponse` gives its answer here. */
  code: number;
  values?: Values;
  /** The cause of a warning or an error, or a remark on a success. */
  message?: string;
}

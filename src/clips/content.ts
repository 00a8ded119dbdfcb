/** What a clip holds: text, bytes, or both for an IFF file with text in it. */
export interface Content {
  /** FTXT, ILBM, 8SVX, PNG… */
  type: string;
  text?: string;
  bytes?: Uint8Array;
}

/** Where a clip was copied in an editor. */
export interface Origin {
  uri?: string;
  /** For a file on this machine; the search's folder filter reads it. */
  path?: string;
  /** Start line and character, then end line and character, counted from 0. */
  range?: [number, number, number, number];
  language?: string;
  /** For a copy from several cursors: how many lines each gave. */
  cursorLines?: number[];
}

export const textContent = (text: string): Content => ({ type: 'FTXT', text });
export const pngContent = (bytes: Uint8Array): Content => ({ type: 'PNG', bytes });

export const sizeOf = ({ text, bytes }: Content): number =>
  bytes?.length ?? Buffer.byteLength(text ?? '');

export const withLf = (text: string): string => text.replaceAll('\r\n', '\n');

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
  /** It was copied with nothing selected, and so pastes above the cursor's line. */
  wholeLine?: boolean;
}

export const textContent = (text: string): Content => ({ type: 'FTXT', text });
export const pngContent = (bytes: Uint8Array): Content => ({ type: 'PNG', bytes });

export const sizeOf = ({ text, bytes }: Content): number =>
  bytes?.length ?? Buffer.byteLength(text ?? '');

export const withLf = (text: string): string => text.replaceAll('\r\n', '\n');

/** A line end at the very end starts no line. */
export function countLines(text: string): number {
  let lines = 1;
  for (
    let at = text.indexOf('\n');
    at >= 0 && at < text.length - 1;
    at = text.indexOf('\n', at + 1)
  )
    lines++;
  return lines;
}

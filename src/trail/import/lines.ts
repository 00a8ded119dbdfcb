// A history file as lines of bytes. One file can mix encodings, and zsh escapes single bytes, so
// each entry is decoded by itself once it has been cut out.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { blame, errorCode } from '../../base/errors';
import { decode, SNIFF_BYTES, sniffEncoding } from '../../base/text-file';

/** A string with one character for each byte. */
export type Bytes = string;

export interface Line {
  number: number;
  /** Without the line end; undefined if the line is over the limit. */
  bytes: Bytes | undefined;
}

export const STANDARD_INPUT = '-';
const PIPE_WAIT_MS = 10;

/** Standard input may have been left non-blocking, and on Windows its end is an error. */
function readSome(file: number, block: Buffer, at: number): number {
  for (;;) {
    try {
      return readSync(file, block, at, block.length - at, null);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
    }
  }
}

/** Full blocks but for the last, also from a pipe. */
export function* readBlocks(path: string): Generator<Buffer> {
  const file = path === STANDARD_INPUT ? 0 : openSync(path, 'r');
  try {
    for (let size = SNIFF_BYTES; size === SNIFF_BYTES;) {
      const block = Buffer.allocUnsafe(SNIFF_BYTES);
      size = 0;
      for (let got = 1; got > 0 && size < SNIFF_BYTES; size += got)
        got = readSome(file, block, size);
      if (size > 0) yield block.subarray(0, size);
    }
  } catch (error) {
    throw blame(path, error);
  } finally {
    if (path !== STANDARD_INPUT) closeSync(file);
  }
}

/** The file as a whole is not of the format, so nothing of it is imported. */
export class WrongFile extends Error {}

/** A crash leaves runs of NUL at the starts of lines; a binary file has them anywhere. */
function isBinary(head: Buffer): boolean {
  const text = head.toString('latin1');
  const strays = text.match(/[^\0\n]\0|[\x01-\x06\x0e-\x19]/g)?.length ?? 0;
  return !/[^\0]/.test(text) || strays > Math.max(2, text.replaceAll('\0', '').length / 100);
}

/** The file's blocks without a byte-order mark, and with UTF-16 turned into UTF-8. */
export function* textBlocks(blocks: Iterable<Buffer>): Generator<Bytes> {
  let convert: ((block: Buffer) => Buffer) | undefined;
  for (let block of blocks) {
    if (!convert) {
      const { encoding, bomBytes, binary } = sniffEncoding(block);
      if (binary && isBinary(block)) throw new WrongFile('it is not a text file');
      block = block.subarray(bomBytes);
      const utf16 = encoding.startsWith('utf-16') && new TextDecoder(encoding);
      convert = (bytes) => (utf16 ? Buffer.from(utf16.decode(bytes, { stream: true })) : bytes);
    }
    yield convert(block).toString('latin1');
  }
}

export function* readLines(blocks: Iterable<Buffer>, maxBytes: number): Generator<Line> {
  let lineEnd: string | undefined;
  let number = 0;
  let open: Bytes | undefined = '';
  const extend = (part: Bytes): Bytes | undefined =>
    open === undefined || open.length + part.length > maxBytes ? undefined : open + part;
  const line = (bytes: Bytes | undefined): Line => ({
    number: ++number,
    // Files joined with `cat` have marks in the middle.
    bytes: (bytes?.endsWith('\r') ? bytes.slice(0, -1) : bytes)?.replace(
      /^(?:\0+|\xef\xbb\xbf)/,
      '',
    ),
  });
  for (const block of textBlocks(blocks)) {
    lineEnd ??= !block.includes('\n') && /\r./.test(block) ? '\r' : '\n';
    const parts = block.split(lineEnd);
    const rest = parts.pop()!;
    for (const part of parts) {
      yield line(extend(part));
      open = '';
    }
    open = extend(rest);
  }
  if (open !== '') yield line(open);
}

/** UTF-8, with any damaged bytes replaced; or Windows-1252 where it is not UTF-8 at all. */
export function decodeBytes(bytes: Bytes): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  const legacy = !isUtf8(buffer) && sniffEncoding(buffer).encoding !== 'utf-8';
  return decode(buffer, legacy ? 'windows-1252' : 'utf-8');
}

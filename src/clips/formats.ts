// Clips from the bytes of files, and as the bytes of files.
import { asBuffer } from '../base/bytes';
import { decode, decodeText } from '../base/text-file';
import {
  type Chunk,
  describeProblem,
  formsOf,
  type Group,
  type IffProblem,
  isProblem,
  looksLikeIff,
  readIff,
} from '../iff/chunks';
import { ilbmToPng, svxToWav } from '../iff/convert';
import { readChrs, readFtxt, writeFtxt } from '../iff/ftxt';
import { type Content, pngContent, textContent } from './content';

const PNG_SIGNATURE = '89504e470d0a1a0a';
/** By the extension of the file that each makes. */
const CONVERTERS = {
  png: { type: 'ILBM', convert: ilbmToPng },
  wav: { type: '8SVX', convert: svxToWav },
};

export interface ClipFile {
  extension: string;
  bytes: Uint8Array;
}

function orThrow<T>(result: T | IffProblem, context: string): T {
  if (isProblem(result)) throw new Error(`${context}: ${describeProblem(result)}.`);
  return result;
}

/** IFF and PNG as they are, and anything else as text. `name` is for messages. */
export function contentOfFile(bytes: Buffer, name: string): Content {
  if (bytes.toString('hex', 0, 8) === PNG_SIGNATURE) return pngContent(bytes);
  if (!looksLikeIff(bytes)) return textContent(decodeText(bytes) ?? decode(bytes, 'windows-1252'));
  const root = orThrow(readIff(bytes), `${name} is a damaged IFF file`);
  if (root.type === 'EMTY') return textContent('');
  // A LIST or CAT of mixed contents has a blank type.
  const [first] = formsOf(root);
  const type = (root.type.trim() || (first?.type ?? root.id)).trim();
  return { type, bytes, text: readFtxt(root) };
}

/** A clip's text as its CHRS chunks. Plain text counts as one. */
export function textChunks({ text, bytes }: Content): string[] {
  if (text === undefined) return [];
  const root = bytes && readIff(asBuffer(bytes));
  return root && !isProblem(root) ? readChrs(root) : [text];
}

/** The clip as it came, or its text as UTF-8 or FTXT. */
export function plainFile({ type, text = '', bytes }: Content, textAsIff: boolean): ClipFile {
  if (bytes) return { extension: type === 'PNG' ? 'png' : 'iff', bytes };
  return textAsIff
    ? { extension: 'iff', bytes: writeFtxt(text) }
    : { extension: 'txt', bytes: Buffer.from(text) };
}

/** An IFF clip as PNG or WAV, if that is what the extension asks for. */
export function convertedFile({ bytes }: Content, extension: string): ClipFile | undefined {
  if (extension !== 'png' && extension !== 'wav') return undefined;
  if (!bytes || !looksLikeIff(asBuffer(bytes))) return undefined;
  const converted = CONVERTERS[extension].convert(asBuffer(bytes));
  return {
    extension,
    bytes: orThrow(converted, `The clip cannot become ${extension.toUpperCase()}`),
  };
}

function outline(chunk: Chunk | Group, indent = ''): string {
  const isGroup = 'children' in chunk;
  const line = `${indent}${chunk.id}${isGroup ? ` ${chunk.type}` : ''}  ${chunk.data.length} bytes\n`;
  return line + (isGroup ? chunk.children.map((c) => outline(c, `${indent}  `)).join('') : '');
}

/** What VS Code's own viewers can open: text, a picture, a sound, or else the list of chunks. */
export function viewableFile(content: Content): ClipFile {
  const { type, text, bytes } = content;
  if (text !== undefined || !bytes) return plainFile(textContent(text ?? ''), false);
  if (type === 'PNG') return plainFile(content, false);
  const [extension] = Object.entries(CONVERTERS).find(([, kind]) => kind.type === type) ?? [''];
  return (
    convertedFile(content, extension) ??
    viewableFile(textContent(outline(orThrow(readIff(asBuffer(bytes)), 'The clip is damaged'))))
  );
}

/** For the system clipboard, by MIME type. */
export function offeredFormats(content: Content): Record<string, Uint8Array> {
  const { type, bytes = new Uint8Array() } = content;
  if (type === 'PNG') return { 'image/png': bytes };
  const png = type === 'ILBM' ? ilbmToPng(asBuffer(bytes)) : undefined;
  return { 'application/x-iff': bytes, ...(png && !isProblem(png) && { 'image/png': png }) };
}

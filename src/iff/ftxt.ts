// FORM FTXT, the Amiga clipboard's text.
import { type Chunk, formsOf, type Group, writeChunk, writeGroup } from './chunks';

/** CSET holds an IANA character set number. 106 is UTF-8, and MorphOS writes 1 for it. */
const UTF8_CHARSETS = [106, 1];

/** ISO 6429: a control sequence, a control string, a single shift, or another escape sequence. */
const FORMATTING =
  /(?:\x9b|\x1b\[)[0-?]*[ -/]*[@-~]?|(?:[\x90\x9d-\x9f]|\x1b[P\]^_])[^\x1b\x9c]*(?:\x9c|\x1b\\)?|(?:[\x8e\x8f]|\x1b[NO])[^]?|\x1b[ -/]*[0-~]?/g;
/** What CHRS cannot carry: anything past Latin-1, and what a reader would take for formatting. */
const NOT_PLAIN_LATIN1 = /[^\x01-\x1a\x1c-\x7f\xa0-\xff]/gu;

const named = (chunks: Chunk[], name: string): Chunk[] => chunks.filter(({ id }) => id === name);
const joined = (chunks: Chunk[]): Buffer => Buffer.concat(chunks.map(({ data }) => data));

function textOfForm({ children }: Group): string {
  const utf8 = named(children, 'UTF8');
  if (utf8.length > 0) return joined(utf8).toString();
  return decodeChrs(joined(named(children, 'CHRS')), children);
}

function decodeChrs(bytes: Buffer, children: Chunk[]): string {
  const charset = named(children, 'CSET').at(-1)?.data;
  const isUtf8 = charset && charset.length >= 4 && UTF8_CHARSETS.includes(charset.readUInt32BE());
  // Programs written in C often leave their string's terminator in the chunk.
  return bytes
    .toString(isUtf8 ? 'utf8' : 'latin1')
    .replace(FORMATTING, '')
    .replaceAll('\0', '');
}

/** The text of every FTXT form in a file, or undefined if it has none. */
export function readFtxt(root: Group): string | undefined {
  const forms = [...formsOf(root)].filter(({ type }) => type === 'FTXT');
  return forms.length > 0 ? forms.map(textOfForm).join('') : undefined;
}

/** The text of each CHRS chunk. A UTF8 chunk stands for all those of its form. */
export function readChrs(root: Group): string[] {
  return [...formsOf(root)]
    .filter(({ type }) => type === 'FTXT')
    .flatMap((form) =>
      named(form.children, 'UTF8').length > 0
        ? [textOfForm(form)]
        : named(form.children, 'CHRS').map(({ data }) => decodeChrs(data, form.children)),
    );
}

/** CHRS for every reader, and UTF8 as well where CHRS would lose something. */
export function writeFtxt(text: string): Buffer {
  const latin1 = text.replace(NOT_PLAIN_LATIN1, '?');
  const chunks = [writeChunk('CHRS', Buffer.from(latin1, 'latin1'))];
  if (latin1 !== text) chunks.push(writeChunk('UTF8', Buffer.from(text)));
  return writeGroup('FORM', 'FTXT', chunks);
}

// The EA IFF 85 container: big-endian chunks, padded to an even length, inside groups.

/** What is wrong with a file, and at which byte. */
export interface IffProblem {
  problem: string;
  offset: number;
}

export interface Chunk {
  id: string;
  /** Where the chunk's header starts in the file. */
  offset: number;
  data: Buffer;
}

/** A FORM, LIST, CAT or PROP. */
export interface Group extends Chunk {
  type: string;
  children: (Chunk | Group)[];
}

/** Real files nest three or four groups; the cap keeps the reader's recursion shallow. */
export const MAX_GROUP_DEPTH = 32;
/** A long animation has some ten thousand chunks; the cap bounds the memory of the parsed tree. */
export const MAX_CHUNKS = 200_000;

export const HEADER_BYTES = 8;
const ID_BYTES = 4;
const OUTER_IDS = ['FORM', 'LIST', 'CAT '];
const GROUP_IDS = [...OUTER_IDS, 'PROP'];
const VALID_ID = /^[ -~]{4}$/;

export const isProblem = (value: unknown): value is IffProblem =>
  typeof value === 'object' && value !== null && 'problem' in value;
export const describeProblem = ({ problem, offset }: IffProblem): string =>
  `${problem} (at offset ${offset})`;

const isGroup = (chunk: Chunk): chunk is Group => 'children' in chunk;
const idAt = (file: Buffer, at: number): string => file.toString('latin1', at, at + ID_BYTES);

/**
 * Tells IFF from text that merely starts with "FORM" or "LIST". Read as a size, any four letters
 * are over 144 MB, so a real size starts with a byte below the tab.
 */
export function looksLikeIff(file: Buffer): boolean {
  return OUTER_IDS.includes(idAt(file, 0)) && file[ID_BYTES] < 0x09;
}

/** Reads a whole file. Bytes after the outermost group are padding, and are ignored. */
export function readIff(file: Buffer): Group | IffProblem {
  let count = 0;

  function readChunk(offset: number, end: number, depth: number): Chunk | IffProblem {
    const within = depth === 0 ? 'the file' : 'its group';
    if (end - offset < HEADER_BYTES)
      return { problem: `a chunk header is cut off by the end of ${within}`, offset };
    const id = idAt(file, offset);
    if (!VALID_ID.test(id)) return { problem: 'no chunk name where one should start', offset };
    if (++count > MAX_CHUNKS) return { problem: `more than ${MAX_CHUNKS} chunks`, offset };
    const start = offset + HEADER_BYTES;
    const size = file.readUInt32BE(offset + ID_BYTES);
    const left = end - start;
    // Some writers count the last pad byte in a group's size, and then leave it out.
    const lacksPad = GROUP_IDS.includes(id) && size === left + 1 && size % 2 === 0;
    const cut = { problem: `${id} claims ${size} bytes, but ${within} has ${left} left`, offset };
    if (size > left && !lacksPad) return cut;
    const chunk = { id, offset, data: file.subarray(start, start + Math.min(size, left)) };
    if (!GROUP_IDS.includes(id)) return chunk;
    const group = readGroup(chunk, depth + 1);
    return lacksPad && isProblem(group) ? cut : group;
  }

  function readGroup(chunk: Chunk, depth: number): Group | IffProblem {
    const { id, offset, data } = chunk;
    if (depth > MAX_GROUP_DEPTH)
      return { problem: `groups nested more than ${MAX_GROUP_DEPTH} deep`, offset };
    const type = idAt(data, 0);
    if (!VALID_ID.test(type)) return { problem: `${id} has no type`, offset };
    const end = offset + HEADER_BYTES + data.length;
    const children: Chunk[] = [];
    for (let at = offset + HEADER_BYTES + ID_BYTES; at < end;) {
      const child = readChunk(at, end, depth);
      if (isProblem(child)) return child;
      children.push(child);
      at += HEADER_BYTES + child.data.length + (child.data.length % 2);
    }
    return { ...chunk, type, children };
  }

  if (!OUTER_IDS.includes(idAt(file, 0)))
    return { problem: 'an IFF file starts with FORM, LIST or CAT', offset: 0 };
  return readChunk(0, file.length, 0) as Group | IffProblem;
}

/** The PROPs of a LIST, and of the LISTs around it. */
interface Shared {
  props: Group[];
  outer?: Shared;
}

export interface Form extends Group {
  shared?: Shared;
}

/** Every FORM in a file, in order. */
export function* formsOf(group: Group, shared?: Shared): Generator<Form> {
  if (group.id === 'FORM') yield { ...group, shared };
  const inner = group.children.filter(isGroup);
  const props = inner.filter(({ id }) => id === 'PROP');
  const inherited = props.length > 0 ? { props, outer: shared } : shared;
  for (const child of inner) if (child.id !== 'PROP') yield* formsOf(child, inherited);
}

/** A form's own chunk of that name, or else the one that the nearest LIST shares with it. */
export function findChunk(form: Form, id: string): Chunk | undefined {
  const within = (group?: Group): Chunk | undefined =>
    group?.children.findLast((child) => child.id === id);
  let chunk = within(form);
  for (let list = form.shared; list && !chunk; list = list.outer)
    chunk = within(list.props.find(({ type }) => type === form.type));
  return chunk;
}

export function writeChunk(id: string, data: Uint8Array): Buffer {
  const chunk = Buffer.alloc(HEADER_BYTES + data.length + (data.length % 2));
  chunk.write(id, 'latin1');
  chunk.writeUInt32BE(data.length, ID_BYTES);
  chunk.set(data, HEADER_BYTES);
  return chunk;
}

export function writeGroup(
  id: 'FORM' | 'LIST' | 'CAT ' | 'PROP',
  type: string,
  chunks: Uint8Array[],
): Buffer {
  return writeChunk(id, Buffer.concat([Buffer.from(type, 'latin1'), ...chunks]));
}

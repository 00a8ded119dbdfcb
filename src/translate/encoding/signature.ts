/** These can be printable throughout, yet hold offsets that any change of length breaks. */
const PRINTABLE_FORMATS = /^\s*%[PF]DF-\d|^!<(arch|thin)>\n/;
/** Text has bells, backspaces, page breaks and escapes, but none of these. */
const NOT_IN_TEXT = /[\x01-\x06\x10-\x19\x1c-\x1f]/;
/** Every signature lies within this. */
const SIGNATURE_BYTES = 4100;

/** Whether a file with no NUL byte starts like a known binary format. */
export async function hasBinarySignature(start: Buffer): Promise<boolean> {
  const head = start.subarray(0, SIGNATURE_BYTES);
  const text = head.toString('latin1');
  if (PRINTABLE_FORMATS.test(text)) return true;
  // A signature alone is not enough: "BMW" starts like a bitmap, and "GIF files" like a GIF.
  if (!NOT_IN_TEXT.test(text)) return false;
  const { fileTypeFromBuffer } = await import('file-type');
  const type = await fileTypeFromBuffer(head).catch(() => undefined);
  return type !== undefined && !/^text\/|xml|rtf/.test(type.mime);
}

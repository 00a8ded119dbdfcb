/** For ASCII, dashes, arrows, box drawing, dingbats and Chinese, lower case is all it takes. */
const NOT_SIMPLE = /[^\0-\x7f\u2010-\u2027\u2190-\u2199\u2500-\u27bf\u4e00-\u9fff]/;

/** Text in the form that searches compare: without case, and with accents composed. */
export function fold(text: string): string {
  if (!NOT_SIMPLE.test(text)) return text.toLowerCase();
  // Through upper case, ß meets ss and ı meets i; lower case spells σ and İ by their context.
  const lower = text.toLowerCase().toUpperCase().toLowerCase();
  return lower.replaceAll('ς', 'σ').replaceAll('i\u0307', 'i').normalize('NFC');
}

/** The UTF-8 of all but ASCII, punctuation, arrows, box drawing, dingbats, Chinese and emoji. */
const MAY_TOUCH_ASCII = /[\xc2-\xe1\xe3\xea-\xef]|\xe2[^\x80\x86\x94-\x9e]|\xf0[^\x9f]/;

/**
 * A text with the same lines as the folded UTF-8, and with `words` in the same ones. Where only
 * ASCII matters, that is had without decoding, which takes longer than the rest of a search.
 */
export function foldForWords(bytes: Buffer, words: string[]): string {
  const raw = /^[ -~]*$/.test(words.join('')) ? bytes.toString('latin1') : undefined;
  return raw && !MAY_TOUCH_ASCII.test(raw) ? raw.toLowerCase() : fold(bytes.toString());
}

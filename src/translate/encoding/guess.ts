// Text that is not Unicode is read as Windows-1252. This finds out when that is likely to be wrong,
// by how much of the text reads as words of one language in each encoding.
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { decode } from '../../base/text-file';
import { DOUBLE_BYTE, LATIN, OTHER_SCRIPTS, WESTERN } from './languages';

/** Enough words to judge by. */
const SAMPLE_BYTES = 8192;
const CONTEXT_BYTES = 16;
/** A reading that explains this share of the text needs no second opinion. */
const GOOD_FIT = 0.95;
/** A rival must explain this much, and this much more than the usual reading. */
const LEAST_FIT = 0.6;
const LEAST_LEAD = 0.05;
/** Rivals this close to the best are as likely. */
const CLOSE = 0.08;
const MAX_RIVALS = 3;
/** Fewer are a word in some script by chance. */
const FEWEST_LETTERS = 3;
/** So many do not all fit one alphabet by chance. */
const MANY_LETTERS = 20;

/** The words that are not plain ASCII. A blank is no part of a character in any of the encodings. */
function sampleOf(bytes: Buffer): Buffer {
  const words: Buffer[] = [];
  for (let at = 0, done = 0, size = 0; at < bytes.length && size < SAMPLE_BYTES; at++) {
    if (bytes[at] < 0x80) continue;
    let start = at;
    while (start > done && at - start < CONTEXT_BYTES && bytes[start - 1] > 0x20) start--;
    for (let high = at; bytes[at] > 0x20 && at - high < CONTEXT_BYTES; at++) {
      if (at - start >= SAMPLE_BYTES) break;
      if (bytes[at] >= 0x80) high = at;
    }
    words.push(bytes.subarray(start, at), Buffer.from(' '));
    size += at - start;
    done = at--;
  }
  return Buffer.concat(words);
}

const L = String.raw`[\p{L}\p{M}]`;
/** Signs where people write them: quotes beside a word, "™" after one, "¿" before, "©" apart. */
const SIGN_IN_PLACE = new RegExp(
  [
    String.raw`[’–—\xa0\xad،؛؟־]`,
    String.raw`(?<=[\0-\x7f])[‘´·…](?=[\0-\x7f])`,
    String.raw`(?<!${L})[‘“”„‚«»‹›…¿¡]`,
    String.raw`[‘“”«»‹›…®™°ºª²©€](?!${L})`,
    String.raw`(?<=\bc?m)³|(?<![a-z])[°µ](?=[a-zA-Z])`,
    String.raw`(?<=^|[\0-@[-\`{-\x7f\xa0])([^\p{L}\p{C}\ufffd]|µ)\1*(?=[\0-@[-\`{-\x7f\xa0])`,
  ]
    .join('|')
    .replaceAll('\\`', '`'),
  'gu',
);

const countHigh = (text: string): number => text.replace(/[\0-\x7f]+/g, '').length;

/** The letters beyond ASCII that stand in words which `isWord` takes, and the signs in place. */
function readWords(text: string, isWord: (word: string) => boolean): [string[], number] {
  let signs = 0;
  const rest = text.replace(SIGN_IN_PLACE, (found) => {
    signs += found.length;
    return ' ';
  });
  const words = (rest.match(/[\p{L}\p{M}]+/gu) ?? []).filter(isWord);
  const inPlace = words.join(' ').replace(/(?<=\p{Ll})[^\P{Lu}A-Z]|(?<=[^\P{Ll}a-zß])\p{Lu}/gu, '');
  const letters = inPlace.replace(/[\0-\x7f]+/g, '').replaceAll('İ', 'ı');
  return [[...letters.toLowerCase()], signs];
}

const isLatinWord = (word: string): boolean =>
  /[a-z]/i.test(word) ? !/[^\0-\x7f]{5}/.test(word) : word.length === 1 || /^(þ.|.ð)$/i.test(word);

const countIn = (letters: string[], alphabet: string): number =>
  letters.filter((letter) => alphabet.includes(letter)).length;

function latinFit(text: string, alphabets: string[]): number {
  const [letters, signs] = readWords(text, isLatinWord);
  const best = Math.max(...alphabets.map((alphabet) => countIn(letters, alphabet)));
  return (best + signs) / countHigh(text);
}

/** Nearly any bytes are letters in these, so a share of them must be the commonest ones. */
function scriptFit(text: string, commonest: string): number {
  const [letters, signs] = readWords(
    text,
    (word) => !/[a-z][^\0-\x7f]+[a-z]|^[a-z]+.$/i.test(word),
  );
  if (letters.length < FEWEST_LETTERS) return 0;
  const typical = Math.min(1, 0.4 + countIn(letters, commonest) / Math.max(1, letters.length));
  return (letters.length * typical + signs) / countHigh(text);
}

function doubleByteFit(sample: Buffer, common: RegExp): number {
  const characters = sample.toString('latin1').match(/[\x80-\xff][^\0-\x3f]?/g) ?? [];
  return characters.filter((character) => common.test(character)).length / characters.length;
}

function fits(sample: Buffer): [string, number][] {
  const each = <T>(
    table: Record<string, T>,
    fit: (name: string, facts: T) => number,
  ): [string, number][] =>
    Object.entries(table).map(([name, facts]): [string, number] => [name, fit(name, facts)]);
  return [
    ...each(LATIN, (name, alphabets) => latinFit(iconv.decode(sample, name), alphabets)),
    ...each(DOUBLE_BYTE, (_, common) => doubleByteFit(sample, common)),
    ...each(OTHER_SCRIPTS, (name, letters) => scriptFit(iconv.decode(sample, name), letters)),
  ];
}

/** Names from several Western languages can happen to fit one alphabet of the East. */
async function seemsWestern(bytes: Buffer): Promise<boolean> {
  const { analyse } = await import('chardet');
  const first = bytes.findIndex((byte) => byte >= 0x80);
  const matches = analyse(bytes.subarray(Math.max(0, first - SAMPLE_BYTES), first + SAMPLE_BYTES));
  const latin = matches.find(({ name }) => /^(ISO-8859-[129]|windows-125[0247])$/.test(name));
  return !latin || /-1$|1252/.test(latin.name);
}

/** The encodings that fit `bytes` clearly better than `assumed` does, the likeliest first. */
export async function likelierEncodings(bytes: Buffer, assumed: string): Promise<string[]> {
  if (isUtf8(bytes)) return [];
  const sample = sampleOf(bytes);
  const text = decode(sample, assumed === 'utf-8' ? 'utf-8' : 'windows-1252');
  const usual =
    assumed === 'utf-8'
      ? countHigh(text.replaceAll('\ufffd', '')) / countHigh(text)
      : latinFit(text, WESTERN);
  if (usual >= GOOD_FIT) return [];
  // Text that is not UTF-8 hardly ever forms its sequences, so more proof is needed against it.
  const least = assumed === 'utf-8' ? GOOD_FIT : LEAST_FIT;
  const better = fits(sample)
    .filter(([, fit]) => fit >= Math.max(least, usual + LEAST_LEAD))
    .sort((a, b) => b[1] - a[1]);
  if (better.length === 0) return [];
  const allWestern = assumed !== 'utf-8' && latinFit(text, [WESTERN.join('')]) >= GOOD_FIT;
  const beyondChance = countHigh(text) >= MANY_LETTERS && better[0][1] >= 0.98;
  if (allWestern && !beyondChance && (await seemsWestern(bytes))) return [];
  return better
    .filter(([, fit]) => fit >= better[0][1] - CLOSE)
    .slice(0, MAX_RIVALS)
    .map(([name]) => name);
}

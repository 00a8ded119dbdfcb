// What completion and hover say of each variable and escape.
import * as vscode from 'vscode';
import type { Options } from '../../../translate/rules/model';

export interface Term {
  meaning: string;
  /** The usual values of a variable. */
  values?: string[];
  /** What completion inserts, if not the term itself. */
  snippet?: string;
}

const ENCODINGS = [
  ...['utf-8', 'utf-8-bom', 'utf-16le', 'utf-16be', 'windows-1252', 'iso-8859-1', 'ascii'],
  ...['cp437', 'macintosh', 'windows-1251', 'shift_jis', 'gb18030', 'big5', 'euc-kr'],
];

export const variables = (): Record<`$${keyof Options | 'assign' | 'include'}`, Term> => ({
  $line: {
    meaning: vscode.l10n.t('Wraps the output at blanks to this many columns. 0 does not wrap.'),
    values: ['72', '80', '0'],
  },
  $word: {
    meaning: vscode.l10n.t('With "on", a match never starts or ends inside a word.'),
    values: ['on', 'off'],
  },
  $case: {
    meaning: vscode.l10n.t(
      '"ignore" matches any case. "preserve" also carries lower, Capitalised, camelCase and UPPER over to the replacement.',
    ),
    values: ['preserve', 'ignore', 'exact'],
  },
  $eol: { meaning: vscode.l10n.t('The line ends of the output.'), values: ['lf', 'crlf', 'cr'] },
  $from: {
    meaning: vscode.l10n.t('The encoding of the input. Without it, the encoding is detected.'),
    values: ENCODINGS,
  },
  $to: {
    meaning: vscode.l10n.t('The encoding of the output. Without it, that of the input is kept.'),
    values: ENCODINGS,
  },
  $include: {
    meaning: vscode.l10n.t(
      'Adds the rules of a table or of another rule file. After FILE may come reverse, no-header or columns FROM,TO.',
    ),
    snippet: '\\$include "${1:FILE}"',
  },
  $assign: {
    meaning: vscode.l10n.t('Defines a volume, so that NAME:file in the file list is in FOLDER.'),
    snippet: '\\$assign ${1:NAME} "${2:FOLDER}"',
  },
});

/** By the first two characters of each. */
export const escapes = (): Record<string, Term> => ({
  '\\_': { meaning: vscode.l10n.t('Separates FROM from TO.') },
  '\\n': {
    meaning: vscode.l10n.t(
      'A line end: LF, CRLF or CR, as the file has them. Only LF if any rule mentions a carriage return.',
    ),
  },
  '\\r': { meaning: vscode.l10n.t('A carriage return. All rules then match line ends literally.') },
  '\\t': { meaning: vscode.l10n.t('A tab.') },
  '\\ ': { meaning: vscode.l10n.t('A space that counts, even at the start or end of a side.') },
  '\\\\': { meaning: vscode.l10n.t('A backslash.') },
  '\\#': { meaning: vscode.l10n.t('A # that does not start a comment.') },
  '\\$': { meaning: vscode.l10n.t('A $ that does not start a variable.') },
  '\\x': {
    meaning: vscode.l10n.t('The character with this two-digit hexadecimal code.'),
    snippet: '\\\\x${1:A0}',
  },
  '\\u': {
    meaning: vscode.l10n.t('The Unicode character with this hexadecimal code.'),
    snippet: '\\\\u{${1:2014}}',
  },
});

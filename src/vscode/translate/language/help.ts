import * as vscode from 'vscode';
import { visible } from '../../../base/format';
import { readEscape } from '../../../translate/rules/escapes';
import { kindOfLine } from '../../../translate/rules/lines';
import { LANGUAGE } from '../documents';
import { escapes, type Term, variables } from './terms';

const { Constant, EnumMember, Variable } = vscode.CompletionItemKind;
const SUGGEST = { title: '', command: 'editor.action.triggerSuggest' };

const variableNamed = (name: string): Term | undefined =>
  (variables() as Record<string, Term>)[name.toLowerCase()];

/** The items are listed in the order of the table, and replace the `typed` text before the cursor. */
function itemsFor(
  terms: [string, Partial<Term>][],
  kind: vscode.CompletionItemKind,
  position: vscode.Position,
  typed: string,
): vscode.CompletionItem[] {
  return terms.map(([name, { meaning, snippet, values }], n) => ({
    label: { label: name, description: meaning },
    kind,
    documentation: meaning,
    range: new vscode.Range(position.translate(0, -typed.length), position),
    insertText: snippet ? new vscode.SnippetString(snippet) : values ? `${name} ` : name,
    command: values && SUGGEST,
    sortText: String(n).padStart(2, '0'),
  }));
}

function complete(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.CompletionItem[] {
  const before = document.lineAt(position).text.slice(0, position.character);
  if (/^(\$\w*)?$/.test(before))
    return itemsFor(Object.entries(variables()), Variable, position, before);
  const setting = /^(\$\w+)[ \t]+(\S*)$/.exec(before);
  if (setting) {
    const values = variableNamed(setting[1])?.values ?? [];
    return itemsFor(
      values.map((value) => [value, {}]),
      EnumMember,
      position,
      setting[2],
    );
  }
  const escaping = before.replaceAll('\\\\', '').endsWith('\\') && !/^[#$]/.test(before);
  return escaping ? itemsFor(Object.entries(escapes()), Constant, position, '\\') : [];
}

/** The meaning of the escape at `column`, with its start and length. */
function escapeAt(text: string, column: number): [string, number, number] | undefined {
  for (let at = text.indexOf('\\'); at >= 0 && at <= column;) {
    const escape = readEscape(text, at);
    if (column < at + escape.length) {
      const term = escapes()[text.slice(at, at + 2).padEnd(2)] as Term | undefined;
      if (!term?.snippet || !('text' in escape)) return term && [term.meaning, at, escape.length];
      const code = escape.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
      const meaning = vscode.l10n.t('The character U+{0}: {1}', code, visible(escape.text));
      return [meaning, at, escape.length];
    }
    at = text.indexOf('\\', at + escape.length);
  }
  return undefined;
}

function hover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
  const { text } = document.lineAt(position);
  const name = /^\$\w+/.exec(text)?.[0];
  const variable = name && position.character <= name.length && variableNamed(name);
  const found = variable
    ? ([variable.meaning, 0, name.length] as const)
    : kindOfLine(text) === 'rule' && escapeAt(text, position.character);
  if (!found) return undefined;
  const [meaning, start, length] = found;
  const range = new vscode.Range(position.line, start, position.line, start + length);
  return new vscode.Hover(new vscode.MarkdownString().appendText(meaning), range);
}

/** Completion and hover for variables and escapes. */
export function registerHelp(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(
      LANGUAGE,
      { provideCompletionItems: complete },
      '$',
      '\\',
    ),
    vscode.languages.registerHoverProvider(LANGUAGE, { provideHover: hover }),
  );
}

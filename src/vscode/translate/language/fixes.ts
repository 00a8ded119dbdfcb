import * as vscode from 'vscode';
import type { Fix, Problem } from '../../../translate/rules/model';
import { LANGUAGE } from '../documents';
import { diagnosticOf, rangeOf, type RuleChecker } from './checker';

const titles = (): Record<Fix['kind'], string> => ({
  'make-rule': vscode.l10n.t('Make this line a rule'),
  'keep-comment': vscode.l10n.t('Keep this line a comment'),
  'move-comment': vscode.l10n.t('Move the comment to the line above'),
  'keep-text': vscode.l10n.t('Keep it in the replacement'),
  'add-rule': vscode.l10n.t('Add a rule'),
});

function actionsFor(uri: vscode.Uri, problem: Problem): vscode.CodeAction[] {
  return (problem.fixes ?? []).map(({ kind, span, text }, n) => {
    const action = new vscode.CodeAction(titles()[kind], vscode.CodeActionKind.QuickFix);
    action.edit = new vscode.WorkspaceEdit();
    action.edit.replace(uri, rangeOf(span), text);
    action.diagnostics = [diagnosticOf(problem)];
    action.isPreferred = n === 0;
    return action;
  });
}

export function registerFixes(checker: RuleChecker): vscode.Disposable {
  return vscode.languages.registerCodeActionsProvider(
    LANGUAGE,
    {
      provideCodeActions: async (document, { start, end }) =>
        (await checker.check(document))?.problems
          .filter(({ line }) => line > start.line && line <= end.line + 1)
          .flatMap((problem) => actionsFor(document.uri, problem)),
    },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}

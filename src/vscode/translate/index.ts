import * as vscode from 'vscode';
import type { Services } from '../shared/services';
import { Commands } from './commands';
import { DiffView } from './diff-view';
import { Drafts } from './drafts';
import { RuleChecker } from './language/checker';
import { registerHelp } from './language/help';
import { registerFileList } from './language/file-list';
import { registerFixes } from './language/fixes';
import { LastRun } from './last-run';
import { Runner } from './runner';
import { convertTable } from './tables';

export function registerTranslate(services: Services): vscode.Disposable {
  const view = new DiffView();
  const lastRun = new LastRun(services);
  const drafts = new Drafts();
  const commands = new Commands(services, new Runner(services, view, lastRun), drafts);
  const checker = new RuleChecker(services);
  return vscode.Disposable.from(
    view,
    lastRun,
    checker,
    registerFileList(checker),
    drafts,
    registerFixes(checker),
    registerHelp(),
    services.command('backtrail.translate.files', commands.files.bind(commands)),
    // The editor's menu passes the document's address, which is not a choice of rules.
    services.command('backtrail.translate.editor', (_document: unknown, rules?: vscode.Uri) =>
      commands.editor(rules instanceof vscode.Uri ? rules : undefined),
    ),
    services.command('backtrail.translate.text', commands.text.bind(commands)),
    services.command('backtrail.translate.run', commands.fileList.bind(commands)),
    services.command('backtrail.translate.apply', () => view.answer('apply')),
    services.command('backtrail.translate.chooseFiles', () => view.answer('choose')),
    services.command('backtrail.translate.discard', () => view.answer('discard')),
    services.command('backtrail.translate.undo', () => lastRun.undo()),
    services.command('backtrail.translate.newRuleFile', () => drafts.create()),
    services.command('backtrail.translate.runDraft', (rules: vscode.Uri) =>
      drafts.purposeOf(rules)?.run(rules),
    ),
    services.command('backtrail.translate.convertTable', (table?: vscode.Uri) =>
      convertTable(services, table),
    ),
  );
}

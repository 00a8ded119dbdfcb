import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { oneLine } from '../../base/format';
import { MAX_DIFF_BYTES, MAX_DIFF_FILES } from '../../translate/limits';
import { notice } from '../shared/plain-text';
import { allTabs } from '../shared/tabs';

const SCHEME = 'backtrail-translate';
const PREVIEWING = 'backtrail.translate.previewing';

export type DiffSide = () => Promise<{ text: string; cut: boolean }>;

export interface DiffItem {
  name: string;
  before: DiffSide;
  after: DiffSide;
}

export const textSide =
  (text: string): DiffSide =>
  () =>
    Promise.resolve({ text: text.slice(0, MAX_DIFF_BYTES), cut: text.length > MAX_DIFF_BYTES });

interface Question {
  title: string;
  sides: Map<string, DiffSide>;
  answer(apply: boolean): void;
  /** Its notification is still open. */
  offered?: boolean;
}

/** Shows changes in the diff editor and asks whether to apply them, one question at a time. */
export class DiffView implements vscode.Disposable {
  private question: Question | undefined;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: async ({ query }) => {
      const side = await this.question?.sides.get(query)?.();
      if (!side) return vscode.l10n.t('This preview is over. Translate again to see the changes.');
      if (!side.cut) return side.text;
      return `${side.text}\n${vscode.l10n.t('… The rest is too long to show, and is translated too.')}`;
    },
  });

  /** True on Apply. Closing the diff, or asking another question, is Discard. */
  async ask(heading: string, items: DiffItem[], message: string): Promise<boolean> {
    await this.answer(false);
    const title = oneLine(heading);
    const sides = new Map<string, DiffSide>();
    const uriOf = (name: string, side: DiffSide): vscode.Uri => {
      const query = randomUUID();
      sides.set(query, side);
      return vscode.Uri.from({ scheme: SCHEME, path: name.replace(/^\/*/, '/'), query });
    };
    const pairs = items
      .slice(0, MAX_DIFF_FILES)
      .map(({ name, before, after }) => [uriOf(name, before), uriOf(name, after)]);
    const answered = new Promise<boolean>((answer) => (this.question = { title, sides, answer }));
    const question = this.question!;

    const closing = vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      const wasClosed = closed.some((tab) => shows(tab, question)) && tabsOf(question).length === 0;
      if (wasClosed && this.question === question) void this.answer(false);
    });
    try {
      await vscode.commands.executeCommand('setContext', PREVIEWING, true);
      await openDiff(title, pairs);
      if (items.length > pairs.length)
        message += ' ' + vscode.l10n.t('The diff shows the first {0}.', pairs.length);
      // It may have been answered while the diff was opening.
      if (this.question === question) void this.offer(question, message);
      else await vscode.window.tabGroups.close(tabsOf(question));
      return await answered;
    } finally {
      closing.dispose();
    }
  }

  async answer(apply: boolean): Promise<void> {
    const { question } = this;
    if (!question) return;
    this.question = undefined;
    // An extension cannot close its own notification, whose buttons now mean nothing.
    if (question.offered) await vscode.commands.executeCommand('notifications.hideToasts');
    await vscode.commands.executeCommand('setContext', PREVIEWING, false);
    await vscode.window.tabGroups.close(tabsOf(question));
    question.answer(apply);
  }

  /** Dismissing the notification decides nothing: the diff has the same two buttons. */
  private async offer(question: Question, message: string): Promise<void> {
    const [apply, discard] = [vscode.l10n.t('Apply'), vscode.l10n.t('Discard')];
    question.offered = true;
    const choice = await vscode.window.showInformationMessage(notice(message), apply, discard);
    question.offered = false;
    if (choice && this.question === question) await this.answer(choice === apply);
    else if (choice === apply)
      void vscode.window.showWarningMessage(
        vscode.l10n.t('That preview is over. Translate again.'),
      );
  }

  dispose(): void {
    this.question?.answer(false);
    this.registration.dispose();
  }
}

/** The tab is pinned: as a preview tab, a look at any file would close it and so discard. */
async function openDiff(title: string, pairs: vscode.Uri[][]): Promise<void> {
  if (pairs.length === 1) {
    const label = `${oneLine(posix.basename(pairs[0][0].path))} — ${title}`;
    await vscode.commands.executeCommand('vscode.diff', ...pairs[0], label, { preview: false });
  } else {
    const rows = pairs.map(([before, after]) => [after, before, after]);
    await vscode.commands.executeCommand('vscode.changes', title, rows);
    await vscode.commands.executeCommand('workbench.action.keepEditor');
  }
}

/** The API has no type for the tab of a diff of many files, so that one is known by its title. */
const shows = ({ input, label }: vscode.Tab, { title, sides }: Question): boolean =>
  input instanceof vscode.TabInputTextDiff
    ? sides.has(input.modified.query)
    : !(input instanceof vscode.TabInputText) && label.startsWith(title);

const tabsOf = (question: Question): vscode.Tab[] =>
  allTabs().filter((tab) => shows(tab, question));

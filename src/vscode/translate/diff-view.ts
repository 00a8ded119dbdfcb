import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { oneLine } from '../../base/format';
import { MAX_DIFF_BYTES, MAX_DIFF_FILES } from '../../translate/limits';
import { notice } from '../shared/plain-text';
import { allTabs } from '../shared/tabs';

const SCHEME = 'backtrail-translate';
const PREVIEWING = 'backtrail.translate.previewing';
const CAN_CHOOSE = 'backtrail.translate.canChooseFiles';

export type Answer = 'apply' | 'discard' | 'choose';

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
  answer(answer: Answer): void;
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

  /** Closing the diff, or asking another question, is Discard. */
  async ask(
    heading: string,
    items: DiffItem[],
    message: string,
    canChoose = false,
  ): Promise<Answer> {
    await this.answer('discard');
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
    const answered = new Promise<Answer>((answer) => (this.question = { title, sides, answer }));
    const question = this.question!;

    const closing = vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      const wasClosed = closed.some((tab) => shows(tab, question)) && tabsOf(question).length === 0;
      if (wasClosed && this.question === question) void this.answer('discard');
    });
    try {
      await vscode.commands.executeCommand('setContext', PREVIEWING, true);
      await vscode.commands.executeCommand('setContext', CAN_CHOOSE, canChoose);
      await openDiff(title, pairs);
      if (items.length > pairs.length)
        message += ' ' + vscode.l10n.t('The diff shows the first {0}.', pairs.length);
      // It may have been answered while the diff was opening.
      if (this.question === question) void this.offer(question, message, canChoose);
      else await vscode.window.tabGroups.close(tabsOf(question));
      return await answered;
    } finally {
      closing.dispose();
    }
  }

  async answer(answer: Answer): Promise<void> {
    const { question } = this;
    if (!question) return;
    this.question = undefined;
    // An extension cannot close its own notification, whose buttons now mean nothing.
    if (question.offered) await vscode.commands.executeCommand('notifications.hideToasts');
    await vscode.commands.executeCommand('setContext', PREVIEWING, false);
    await vscode.window.tabGroups.close(tabsOf(question));
    question.answer(answer);
  }

  /** Dismissing the notification decides nothing: the diff has the same buttons. */
  private async offer(question: Question, message: string, canChoose: boolean): Promise<void> {
    const answers = new Map<string, Answer>([[vscode.l10n.t('Apply'), 'apply']]);
    if (canChoose) answers.set(vscode.l10n.t('Choose Files…'), 'choose');
    answers.set(vscode.l10n.t('Discard'), 'discard');
    question.offered = true;
    const choice = await vscode.window.showInformationMessage(notice(message), ...answers.keys());
    question.offered = false;
    const answer = answers.get(choice ?? '');
    if (answer && this.question === question) await this.answer(answer);
    else if (answer && answer !== 'discard')
      void vscode.window.showWarningMessage(
        vscode.l10n.t('That preview is over. Translate again.'),
      );
  }

  dispose(): void {
    this.question?.answer('discard');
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

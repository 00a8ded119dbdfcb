import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { oneLine } from '../../base/format';
import type { Hit } from '../../trail/search/query';
import { label } from '../shared/plain-text';
import type { TrailDocuments } from './documents';
import { type ActionButton, type ActionItem, button, commandItem, createActionPick } from './picks';
import { copy, insertCommand } from './reuse';
import { SearchFilters } from './search-filters';
import { cancel, newCancelFlag, type TrailClient } from './trail-client';
import { joinFacts, moment } from './wording';

const HITS_PER_PAGE = 50;
/** A row shows about this much of its line, and needs room for where the line came from. */
const LINE_CHARS = 60;
const SOURCE_CHARS = 40;

/** The line, cut so that its match is in sight. */
function lineLabel({ text, match }: Hit): string {
  const hidden = match ? match.textColumn + Math.min(match.length, LINE_CHARS / 2) - LINE_CHARS : 0;
  const start = hidden > 0 ? match!.textColumn - LINE_CHARS / 3 : 0;
  return label(start > 0 ? `…${text.slice(start)}` : text, LINE_CHARS + 1);
}

/** "Backtrail: Search": one quick pick over commands, output and clips. */
export class SearchPick {
  private readonly pick: vscode.QuickPick<ActionItem>;
  private readonly filters = new SearchFilters();
  private readonly more: ActionItem = {
    label: vscode.l10n.t('More results…'),
    iconPath: new vscode.ThemeIcon('ellipsis'),
  };
  private flag = newCancelFlag();
  /** The search under way. */
  private pending?: Promise<void>;

  constructor(
    private readonly trail: TrailClient,
    private readonly documents: TrailDocuments,
    report: (error: unknown) => void,
  ) {
    const { pick, choose } = createActionPick(report);
    this.pick = pick;
    pick.placeholder = vscode.l10n.t('Words from a command, its output or a clip, in any order');
    pick.onDidChangeValue(() => this.update());
    pick.onDidHide(() => cancel(this.flag));
    pick.onDidTriggerButton((pressed) => {
      (pressed as ActionButton).act();
      this.showFilters();
    });
    pick.onDidAccept(async () => {
      // Enter straight after typing means the first hit of what was typed, not of what is shown.
      const chosen = this.pending ? undefined : pick.selectedItems[0];
      while (this.pending) await this.pending;
      if (chosen === this.more) this.update(pick.items.length - 1);
      else if (this.flag[0] === 0) choose(chosen ?? pick.items[0]);
    });
  }

  show(text = ''): void {
    this.pick.value = text;
    this.showFilters();
    this.pick.show();
  }

  private showFilters(): void {
    this.pick.title = joinFacts(vscode.l10n.t('Search the Trail'), this.filters.summary);
    this.pick.buttons = this.filters.buttons;
    this.update();
  }

  /** Drops the search under way and starts another, for a page more than the `kept` rows. */
  private update(kept = 0): void {
    cancel(this.flag);
    const flag = (this.flag = newCancelFlag());
    const limit = kept + HITS_PER_PAGE;
    this.pick.busy = true;
    this.pending = this.trail.quick
      .search({ ...this.filters.query, text: this.pick.value }, limit + 1, flag)
      .then((hits) => this.rows(hits, limit))
      .catch((error) => [{ label: label(describeError(error)) }])
      .then((rows) => {
        if (flag !== this.flag) return;
        this.pending = undefined;
        this.pick.busy = false;
        this.pick.items = rows.map((row) => Object.assign(row, { alwaysShow: true }));
        if (kept > 0) this.pick.activeItems = rows.slice(kept, kept + 1);
      });
  }

  private rows(hits: Hit[], limit: number): ActionItem[] {
    if (hits.length === 0) return [{ label: this.whyEmpty() }];
    return hits.map((hit, index) => (index < limit ? this.row(hit) : this.more));
  }

  private whyEmpty(): string {
    if (this.pick.value.trim())
      return vscode.l10n.t('Nothing matches. Try fewer words or filters.');
    return this.filters.summary
      ? vscode.l10n.t('Type a word, or take a filter off.')
      : vscode.l10n.t(
          'Nothing yet. Work in a Backtrail terminal, copy some text, or use "Backtrail: Import History".',
        );
  }

  private row(hit: Hit): ActionItem {
    const { command, match } = hit;
    if (!command) {
      return {
        label: lineLabel(hit),
        description: joinFacts(vscode.l10n.t('clip'), moment(hit.at)),
        iconPath: new vscode.ThemeIcon('clippy'),
        act: async () => copy(await this.trail.quick.text(hit.id)),
        buttons: [
          button('go-to-file', vscode.l10n.t('Open Clip'), () => this.documents.openClip(hit)),
        ],
      };
    }
    if (hit.kind === 'command') return commandItem(command, this.documents);
    return {
      label: lineLabel(hit),
      description: label(joinFacts(oneLine(command.command, SOURCE_CHARS), moment(hit.at))),
      iconPath: new vscode.ThemeIcon('output'),
      act: () => this.documents.openOutput(command, match),
      buttons: [
        button('insert', vscode.l10n.t('Insert Its Command'), () => insertCommand(command)),
      ],
    };
  }
}

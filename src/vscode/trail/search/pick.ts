import * as vscode from 'vscode';
import { describeError } from '../../../base/errors';
import { oneLine } from '../../../base/format';
import type { Hit, Query } from '../../../trail/search/query';
import type { FoldedHit, FoldedHits } from '../../../trail/search/repeats';
import { label } from '../../shared/plain-text';
import { withProgress } from '../../shared/progress';
import type { TrailDocuments } from '../documents';
import {
  type ActionButton,
  type ActionItem,
  button,
  commandItem,
  createActionPick,
} from '../picks';
import { copy, insertCommand } from '../reuse';
import { notRecordingRows } from '../status-bar';
import type { TrailClient } from '../trail-client';
import { joinFacts, moment, number } from '../wording';
import type { SearchEditors } from './editors';
import type { SearchFilters, Wording } from './filters';
import { connectSearch, type Searcher } from './searcher';

export interface SearchParts {
  trail: TrailClient;
  documents: TrailDocuments;
  searcher: Searcher;
  editors: SearchEditors;
  report: (error: unknown) => void;
  /** The latest query, which the next search starts from. */
  last: { text: string; wording: Set<Wording> };
}

/** More would take seconds to gather, and nobody reads them. */
const MAX_LISTED_HITS = 2000;
const LISTED_CONTEXT_LINES = 2;
const PREVIEW_CONTEXT_LINES = 60;
/** Of those, so many stand above the match, which must be in sight below the quick pick. */
const PREVIEW_LINES_ABOVE = 4;
/** A quick pick shows about this many rows, each a little higher than an editor's line. */
const VISIBLE_ROWS = 13;
const LINES_PER_ROW = 1.2;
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
  private readonly hits = new WeakMap<ActionItem, Hit>();
  private readonly more: ActionItem = {
    label: vscode.l10n.t('More results…'),
    iconPath: new vscode.ThemeIcon('ellipsis'),
  };
  private limit = HITS_PER_PAGE;
  private hidden = false;
  /** The search under way. */
  private pending?: Promise<void>;

  constructor(
    private readonly parts: SearchParts,
    private readonly filters: SearchFilters,
  ) {
    const { pick, choose } = createActionPick(parts.report, () => this.end());
    this.pick = pick;
    pick.placeholder = vscode.l10n.t('Words from a command, its output or a clip, in any order');
    pick.onDidChangeValue(() => this.update());
    pick.onDidChangeActive(([row]) => this.preview(row).catch(parts.report));
    pick.onDidHide(() => this.end().catch(parts.report));
    const leaving = [
      button('git-branch', vscode.l10n.t('Filter by Console, Branch or Source…'), () =>
        this.chooseOrigin(),
      ),
      button('go-to-file', vscode.l10n.t('Open All Hits in an Editor'), () => this.openAll()),
    ];
    this.showFilters(leaving);
    pick.onDidTriggerButton((pressed) => {
      if (leaving.includes(pressed as ActionButton)) return choose(pressed as ActionButton);
      (pressed as ActionButton).onChosen();
      this.showFilters(leaving);
      this.update();
    });
    pick.onDidAccept(async () => {
      // Enter straight after typing means the first hit of what was typed, not of what is shown.
      const chosen = this.pending ? undefined : pick.selectedItems[0];
      while (this.pending) await this.pending;
      if (chosen === this.more) this.update(pick.items.indexOf(this.more));
      else if (!this.hidden) choose(chosen ?? pick.items[0]);
    });
  }

  show(): void {
    this.pick.value = this.parts.last.text;
    this.update();
    this.pick.show();
  }

  private get query(): Query {
    return { ...this.filters.query, text: this.parts.last.text };
  }

  private async end(): Promise<void> {
    if (!this.hidden) this.parts.searcher.cancel();
    this.hidden = true;
    await this.parts.editors.closePreview();
  }

  private showFilters(others: ActionButton[]): void {
    this.pick.title = joinFacts(vscode.l10n.t('Search the Trail'), this.filters.summary);
    this.pick.buttons = [...this.filters.buttons, ...others];
  }

  /** Drops the search under way and starts another, for a page more if rows are `kept`. */
  private update(kept = 0): void {
    this.parts.last.text = this.pick.value;
    this.limit = HITS_PER_PAGE + (kept > 0 ? this.limit : 0);
    this.pick.busy = true;
    const pending = this.parts.searcher
      .search(this.query, this.limit)
      .then((found) => found && this.rows(found))
      .catch((error) => [{ label: label(describeError(error)) }])
      .then((rows) => {
        if (pending !== this.pending) return;
        this.pending = undefined;
        if (!rows || this.hidden) return;
        this.pick.busy = false;
        this.pick.items = [...rows, ...notRecordingRows()].map((row) =>
          Object.assign(row, { alwaysShow: true }),
        );
        if (kept > 0) this.pick.activeItems = rows.slice(kept, kept + 1);
      });
    this.pending = pending;
  }

  private async preview(row: ActionItem | undefined): Promise<void> {
    const { searcher, editors } = this.parts;
    if (!row || row === this.more) return;
    const hit = this.hits.get(row);
    if (!hit) return editors.closePreview();
    const stale = (): boolean => this.hidden || this.pick.activeItems[0] !== row;
    // The thread is ended when a slow pattern is cancelled, and new rows follow.
    const excerpt = await searcher.api.excerpt(hit, PREVIEW_CONTEXT_LINES).catch(() => undefined);
    if (!excerpt) return;
    const covered = Math.ceil(Math.min(VISIBLE_ROWS, this.pick.items.length) * LINES_PER_ROW);
    const before = excerpt.before.slice(-PREVIEW_LINES_ABOVE);
    await editors.preview({ ...excerpt, before }, covered, stale);
  }

  private async chooseOrigin(): Promise<void> {
    await this.filters.chooseOrigin(await this.parts.searcher.api.origins());
    new SearchPick(this.parts, this.filters).show();
  }

  private async openAll(): Promise<void> {
    const { query } = this;
    const worker = connectSearch();
    let cancelled = false;
    try {
      const excerpts = await withProgress(
        vscode.l10n.t('Searching the trail'),
        () => worker.api.excerpts(query, MAX_LISTED_HITS, LISTED_CONTEXT_LINES),
        () => {
          cancelled = true;
          worker.dispose();
        },
      );
      const count =
        excerpts.length < MAX_LISTED_HITS
          ? vscode.l10n.t('Hits: {0}', number(excerpts.length))
          : vscode.l10n.t('The newest {0} hits', number(MAX_LISTED_HITS));
      const heading = joinFacts(oneLine(query.text), this.filters.summary, count);
      await this.parts.editors.showAll(heading, excerpts);
    } catch (error) {
      if (!cancelled) throw error;
    } finally {
      worker.dispose();
    }
  }

  private rows({ hits, more }: FoldedHits): ActionItem[] {
    if (hits.length === 0) return [{ label: this.whyEmpty() }];
    const rows = hits.map((hit) => this.foldedRow(hit, more));
    return more ? [...rows, this.more] : rows;
  }

  private foldedRow(hit: FoldedHit, more: boolean): ActionItem {
    const row = this.row(hit);
    const count = hit.count > 1 && `×${number(hit.count)}${more ? '+' : ''}`;
    row.description = joinFacts(count, row.description);
    this.hits.set(row, hit);
    return row;
  }

  private whyEmpty(): string {
    if (this.pick.value.trim())
      return vscode.l10n.t('Nothing matches. Try fewer words or filters.');
    return this.filters.summary
      ? vscode.l10n.t('Type a word, or take a filter off.')
      : vscode.l10n.t(
          'Nothing yet. Work in a Backtrail terminal, copy some text, or use "Backtrail: Import…".',
        );
  }

  private row(hit: Hit): ActionItem {
    const { command, match } = hit;
    if (!command) {
      return {
        label: lineLabel(hit),
        description: joinFacts(vscode.l10n.t('clip'), moment(hit.at)),
        iconPath: new vscode.ThemeIcon('clippy'),
        onChosen: async () => copy(await this.parts.trail.quick.text(hit.id)),
        buttons: [
          button('go-to-file', vscode.l10n.t('Open Clip'), () =>
            this.parts.documents.openClip(hit),
          ),
        ],
      };
    }
    if (hit.kind === 'command') return commandItem(command, this.parts.documents);
    return {
      label: lineLabel(hit),
      description: label(joinFacts(oneLine(command.command, SOURCE_CHARS), moment(hit.at))),
      iconPath: new vscode.ThemeIcon('output'),
      onChosen: () => this.parts.documents.openOutput(command, match),
      buttons: [
        button('insert', vscode.l10n.t('Insert Its Command'), () => insertCommand(command)),
      ],
    };
  }
}

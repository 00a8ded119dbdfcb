import * as vscode from 'vscode';
import type { Query } from '../../trail/search/query';
import { type ActionButton, button } from './picks';
import { joinFacts } from './wording';

const DAY_MS = 24 * 60 * 60 * 1000;

/** A button in the search's title. Each press takes the next choice; the first is "no filter". */
interface Filter {
  icon: string;
  choices: { name: string; query?: Partial<Query> }[];
  chosen: number;
}

function allFilters(): Filter[] {
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const filter = (icon: string, ...choices: Filter['choices']): Filter => ({
    icon,
    choices,
    chosen: 0,
  });
  const workspace = filter(
    'root-folder',
    { name: vscode.l10n.t('all folders') },
    { name: vscode.l10n.t('this workspace'), query: { folders } },
  );
  return [
    filter(
      'filter',
      { name: vscode.l10n.t('all kinds') },
      { name: vscode.l10n.t('commands'), query: { kind: 'command' } },
      { name: vscode.l10n.t('output'), query: { kind: 'output' } },
      { name: vscode.l10n.t('clips'), query: { kind: 'clip' } },
    ),
    ...(folders.length > 0 ? [workspace] : []),
    filter(
      'warning',
      { name: vscode.l10n.t('any exit status') },
      { name: vscode.l10n.t('failed only'), query: { failed: true } },
    ),
    filter(
      'calendar',
      { name: vscode.l10n.t('any time') },
      { name: vscode.l10n.t('today'), query: { since: new Date().setHours(0, 0, 0, 0) } },
      { name: vscode.l10n.t('last 7 days'), query: { since: Date.now() - 7 * DAY_MS } },
      { name: vscode.l10n.t('last 30 days'), query: { since: Date.now() - 30 * DAY_MS } },
    ),
  ];
}

export class SearchFilters {
  private readonly filters = allFilters();

  get query(): Partial<Query> {
    return this.filters.reduce(
      (query, { choices, chosen }) => ({ ...query, ...choices[chosen].query }),
      {},
    );
  }

  /** The filters that are on, in words. */
  get summary(): string {
    return joinFacts(
      ...this.filters.map(({ choices, chosen }) => chosen > 0 && choices[chosen].name),
    );
  }

  get buttons(): ActionButton[] {
    return this.filters.map((filter) => {
      const next = (filter.chosen + 1) % filter.choices.length;
      const tooltip = vscode.l10n.t('Show {0}', filter.choices[next].name);
      return button(filter.icon, tooltip, () => (filter.chosen = next));
    });
  }
}

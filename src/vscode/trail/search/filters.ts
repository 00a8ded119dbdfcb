import * as vscode from 'vscode';
import type { Query } from '../../../trail/search/query';
import type { SearchApi } from '../../../trail/search/search-worker';
import { label } from '../../shared/plain-text';
import { Toggles } from '../../shared/toggles';
import { type ActionButton, button } from '../picks';
import { folderName, joinFacts, moment } from '../wording';

export type Wording = 'matchCase' | 'phrase' | 'regex';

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
  private readonly toggles: Toggles<Wording>;
  private origins: { query: Partial<Query>; summary: string }[] = [];

  /** `wording` is changed as the user presses its buttons. */
  constructor(wording: Set<Wording>) {
    const toggles = {
      matchCase: { icon: 'case-sensitive', name: vscode.l10n.t('Match Case') },
      phrase: { icon: 'quote', name: vscode.l10n.t('Phrase') },
      regex: { icon: 'regex', name: vscode.l10n.t('Regular Expression') },
    };
    this.toggles = new Toggles(toggles, wording);
  }

  async chooseOrigin(known: ReturnType<SearchApi['origins']>): Promise<void> {
    const kinds = {
      console: vscode.l10n.t('console'),
      branch: vscode.l10n.t('branch'),
      source: vscode.l10n.t('source'),
    };
    const items = known.map(({ name, value, command }) => {
      const place = joinFacts(command.shell, command.cwd && folderName(command.cwd));
      const summary = label(`${kinds[name]} ${name === 'console' ? place : value}`, 60);
      const description = label(joinFacts(command.timed && moment(command.at), command.command));
      return { label: summary, description, name, summary, query: { [name]: value } };
    });
    const any = { label: vscode.l10n.t('Any console, branch and source') };
    const placeHolder = vscode.l10n.t('Show only the commands from…');
    const chosen = await vscode.window.showQuickPick([any, ...items], { placeHolder });
    const item = items.find((each) => each === chosen);
    if (chosen === any) this.origins = [];
    if (item) this.origins = [...this.origins.filter(({ query }) => !query[item.name]), item];
  }

  get query(): Partial<Query> {
    const others = [
      ...[...this.toggles.on].map((name) => ({ [name]: true })),
      ...this.origins.map(({ query }) => query),
    ];
    return this.filters.reduce(
      (query, { choices, chosen }) => ({ ...query, ...choices[chosen].query }),
      Object.assign({}, ...others) as Partial<Query>,
    );
  }

  /** The filters that are on, in words. */
  get summary(): string {
    return joinFacts(
      ...this.toggles.names,
      ...this.origins.map(({ summary }) => summary),
      ...this.filters.map(({ choices, chosen }) => chosen > 0 && choices[chosen].name),
    );
  }

  get buttons(): ActionButton[] {
    const toggles = this.toggles.buttons.map((each) => ({
      ...each,
      onChosen: () => this.flip(this.toggles.keyOf(each)!),
    }));
    const filters = this.filters.map((filter) => {
      const next = (filter.chosen + 1) % filter.choices.length;
      const tooltip = vscode.l10n.t('Show {0}', filter.choices[next].name);
      return button(filter.icon, tooltip, () => (filter.chosen = next));
    });
    return [...toggles, ...filters];
  }

  /** A text is a phrase or a pattern, not both. */
  private flip(name: Wording): void {
    this.toggles.flip(name);
    if (name !== 'matchCase') this.toggles.on.delete(name === 'regex' ? 'phrase' : 'regex');
  }
}

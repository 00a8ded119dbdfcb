import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { bundledRules, RULE_FILE_EXTENSION } from '../../translate/rules/bundled';
import type { Choices } from '../../translate/rules/model';
import { label } from '../shared/plain-text';
import { Toggles } from '../shared/toggles';
import { LANGUAGE, nameOf, openDocumentAt } from './documents';
import { findTables } from './tables';

const RECENT_KEY = 'translate.recentRules';
/** More would push the workspace's other rule files out of sight. */
const MAX_RECENT = 5;

export interface ChosenRules {
  uri: vscode.Uri;
  choices?: Choices;
}

interface Item extends vscode.QuickPickItem {
  uri?: vscode.Uri;
  /** For a bundled file its name, which outlasts an update of the extension; else its address. */
  key?: string;
  action?: () => Thenable<vscode.Uri | undefined>;
}

function fileItem(uri: vscode.Uri): Item {
  const folder = posix.dirname(nameOf(uri));
  const description = folder === '.' ? undefined : label(folder);
  return { label: label(posix.basename(uri.path)), description, uri, key: uri.toString() };
}

async function bundledItem([name, path]: [string, string]): Promise<Item> {
  const description = /^# (.*)/.exec(await readFile(path, 'utf8'))?.[1];
  return { label: name, description, uri: vscode.Uri.file(path), key: name };
}

const exists = async (uri: vscode.Uri): Promise<boolean> =>
  openDocumentAt(uri)?.isUntitled ||
  vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );

async function browse(): Promise<vscode.Uri | undefined> {
  const title = vscode.l10n.t('Choose a Rule File or Table');
  const defaultUri = vscode.workspace.workspaceFolders?.[0]?.uri;
  return (await vscode.window.showOpenDialog({ title, defaultUri }))?.[0];
}

function section(title: string, items: Item[]): Item[] {
  return items.length > 0
    ? [{ label: title, kind: vscode.QuickPickItemKind.Separator }, ...items]
    : [];
}

async function listItems(recentKeys: string[], create: () => Promise<void>): Promise<Item[]> {
  const found = await vscode.workspace.findFiles(
    `**/*${RULE_FILE_EXTENSION}`,
    '**/node_modules/**',
  );
  const open = vscode.workspace.textDocuments
    .filter(
      ({ languageId, uri }) => languageId === LANGUAGE && /^(file|untitled)$/.test(uri.scheme),
    )
    .map(({ uri }) => uri);
  const own = [...new Map([...found, ...open].map((uri) => [uri.toString(), uri])).values()]
    .sort((a, b) => a.path.localeCompare(b.path))
    .map(fileItem);
  const tables = (await findTables()).sort((a, b) => a.path.localeCompare(b.path)).map(fileItem);
  const bundled = await Promise.all([...bundledRules()].map(bundledItem));

  const recent: Item[] = [];
  for (const key of recentKeys) {
    const known = [...own, ...tables, ...bundled].find((item) => item.key === key);
    if (known) recent.push(known);
    else if (await exists(vscode.Uri.parse(key))) recent.push(fileItem(vscode.Uri.parse(key)));
  }
  const others = (items: Item[]): Item[] => items.filter((item) => !recent.includes(item));
  return [
    ...section(vscode.l10n.t('recently used'), recent),
    ...section(vscode.l10n.t('workspace'), others(own)),
    ...section(vscode.l10n.t('tables'), others(tables)),
    ...section(vscode.l10n.t('bundled'), others(bundled)),
    ...section('', [
      { label: `$(folder-opened) ${vscode.l10n.t('Browse…')}`, action: browse },
      {
        label: `$(new-file) ${vscode.l10n.t('New Rule File')}`,
        action: () => create().then(() => undefined),
      },
    ]),
  ];
}

function showPick(items: Promise<Item[]>, toggles: Toggles<string>): Promise<Item | undefined> {
  const pick = vscode.window.createQuickPick<Item>();
  const showToggles = (): void => {
    pick.title = [vscode.l10n.t('Translate with Rules'), ...toggles.names].join(' · ');
    pick.buttons = toggles.buttons;
  };
  pick.placeholder = vscode.l10n.t(
    'Choose a rule file or table. You will see the changes before they are made.',
  );
  pick.matchOnDescription = pick.busy = true;
  pick.onDidTriggerButton((button) => {
    toggles.flip(toggles.keyOf(button)!);
    showToggles();
  });
  showToggles();
  pick.show();
  return new Promise<Item | undefined>((resolve, reject) => {
    items.then((found) => Object.assign(pick, { items: found, busy: false }), reject);
    pick.onDidAccept(() => pick.selectedItems[0] && resolve(pick.selectedItems[0]));
    pick.onDidHide(() => resolve(undefined));
  }).finally(() => pick.dispose());
}

/** Asks which rules to use. Throws a `CancellationError` if there are none, or none yet. */
export async function pickRules(
  state: vscode.Memento,
  create: () => Promise<void>,
): Promise<ChosenRules> {
  const recent = state.get<string[]>(RECENT_KEY, []);
  const toggles = new Toggles({
    word: { icon: 'whole-word', name: vscode.l10n.t('Whole Words') },
    case: { icon: 'preserve-case', name: vscode.l10n.t('Preserve Case') },
    reverse: { icon: 'arrow-swap', name: vscode.l10n.t('Reverse') },
  });
  const item = await showPick(listItems(recent, create), toggles);
  const uri = item?.uri ?? (await item?.action?.());
  if (!uri) throw new vscode.CancellationError();
  const key = item?.key ?? uri.toString();
  await state.update(RECENT_KEY, [...new Set([key, ...recent])].slice(0, MAX_RECENT));
  const { on } = toggles;
  const choices: Choices = {
    word: on.has('word') || undefined,
    case: on.has('case') ? 'preserve' : undefined,
    reverse: on.has('reverse'),
  };
  return { uri, choices };
}

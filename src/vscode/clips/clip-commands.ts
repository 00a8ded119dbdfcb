// The commands on the clips of the view.
import * as vscode from 'vscode';
import type { ClipSummary } from '../../trail/clips/list';
import { flash } from '../shared/flash';
import { type MenuRows, requireRows } from '../shared/menu-rows';
import { originOf, title } from './describe';
import type { ClipDocuments } from './documents';
import { refuseIfLocked } from './locks';
import type { ClipsModel } from './model';
import { usualTarget } from './paste';
import { pasteClips } from './paste-clips';
import type { Row } from './tree';
import type { ClipsView } from './view';

/** The usual limit of desktops for two clicks to be a double click. */
const DOUBLE_CLICK_MS = 500;
const NAME_CHARS = 30;

const idsOf = (clips: ClipSummary[]): number[] => clips.map(({ id }) => id);

async function goToOrigin(clip: ClipSummary): Promise<void> {
  const { uri, range } = originOf(clip);
  if (!uri) return;
  const document = await vscode.workspace.openTextDocument(uri).then(undefined, () => {
    const name = vscode.workspace.asRelativePath(uri);
    throw new Error(vscode.l10n.t('This clip came from {0}, which cannot be opened now.', name));
  });
  await vscode.window.showTextDocument(document, {
    selection: range && new vscode.Range(...range),
  });
}

async function translate(model: ClipsModel, clip: ClipSummary): Promise<void> {
  const source = await model.worker.text({ id: clip.id });
  if (!source) return;
  const text = await vscode.commands.executeCommand<string | undefined>(
    'backtrail.translate.text',
    source.text,
    vscode.l10n.t('Clip {0}', clip.id),
  );
  if (text !== undefined)
    await model.worker.putText(model.unit, text, { language: originOf(clip).language });
}

/** With one clip chosen, asks for the other. The older goes on the left. */
async function compare(
  view: ClipsView,
  documents: ClipDocuments,
  chosen: ClipSummary[],
): Promise<void> {
  if (chosen.length === 1) {
    const others = (await view.tree.clips())
      .filter(({ id, preview }) => id > 0 && id !== chosen[0].id && preview !== undefined)
      .map((clip) => ({ label: title(clip), clip }));
    const other = await vscode.window.showQuickPick(others, {
      placeHolder: vscode.l10n.t('Compare with which clip?'),
    });
    return other && compare(view, documents, [...chosen, other.clip]);
  }
  if (chosen.length > 2 || chosen.some(({ preview }) => preview === undefined))
    throw new Error(vscode.l10n.t('Select two text clips to compare.'));
  const pair = chosen.toSorted((a, b) => a.position - b.position || a.id - b.id);
  const uris = await Promise.all(pair.map(({ id }) => documents.prepare({ id })));
  // A tab's title is saved with the window's state, so it holds nothing of the text.
  const name = pair.map(({ id }) => vscode.l10n.t('Clip {0}', id)).join(' ↔ ');
  await vscode.commands.executeCommand('vscode.diff', ...uris, name);
}

/** The row below takes over the selection, so that Del can be pressed again. */
async function erase(model: ClipsModel, view: ClipsView, chosen: ClipSummary[]): Promise<void> {
  const ids = idsOf(chosen);
  const listed = (await view.tree.clips()).map(({ id }) => id);
  const left = listed.filter((id) => !ids.includes(id));
  const next = left[listed.findIndex((id) => ids.includes(id))] ?? left.at(-1);
  await model.worker.erase(ids);
  if (next !== undefined) await model.worker.select(next);
}

export function registerClipCommands(
  model: ClipsModel,
  view: ClipsView,
  documents: ClipDocuments,
): vscode.Disposable {
  function onClips(
    name: string,
    needs: 'view' | 'history',
    run: (first: ClipSummary, all: ClipSummary[]) => unknown,
  ): vscode.Disposable {
    return model.command(name, async (...given: MenuRows<Row>) => {
      refuseIfLocked(model, needs);
      const [row, rows] = requireRows(given);
      const all = await view.targets(row, rows);
      if (all.length > 0) await run(row?.kind === 'clip' ? row.clip : all[0], all);
    });
  }

  async function copy(clip: ClipSummary): Promise<void> {
    flash(vscode.l10n.t('Copied: {0}', title(clip, NAME_CHARS)));
    await model.worker.putClip(clip.id);
  }

  let lastClick = { id: 0, at: 0 };
  async function click(row: Row): Promise<void> {
    if (row.kind === 'more') return view.tree.showMore(row.pinned);
    if (row.kind !== 'clip' || view.isSelecting) return;
    const isDouble = lastClick.id === row.clip.id && Date.now() - lastClick.at < DOUBLE_CLICK_MS;
    lastClick = { id: row.clip.id, at: Date.now() };
    if (!isDouble && !model.settings.singleClick) return;
    refuseIfLocked(model, 'view');
    await copy(row.clip);
  }

  const pin = (all: ClipSummary[], pinned: boolean): Promise<void> =>
    model.worker.pin(idsOf(all), pinned);

  return vscode.Disposable.from(
    model.command('click', click),
    onClips('paste', 'view', (_, all) => pasteClips(model, idsOf(all), usualTarget())),
    onClips('pasteIntoTerminal', 'view', (_, all) => pasteClips(model, idsOf(all), 'terminal')),
    onClips('keepAnyway', 'history', async (_, all) => {
      for (const id of idsOf(all)) if (id < 0) await model.worker.keepAnyway(id);
    }),
    onClips('copy', 'view', copy),
    onClips('show', 'view', ({ id }) => model.worker.show({ id })),
    onClips('saveAs', 'view', ({ id }) => model.worker.save({ id })),
    onClips('goToOrigin', 'view', goToOrigin),
    onClips('compare', 'view', (_, all) => compare(view, documents, all)),
    onClips('translate', 'history', (clip) => translate(model, clip)),
    onClips('pin', 'view', (_, all) => pin(all, true)),
    onClips('unpin', 'view', (_, all) => pin(all, false)),
    onClips('delete', 'history', (_, all) => erase(model, view, all)),
  );
}

// This window's answers to scripts and to the worker.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { visible } from '../../base/format';
import { expandHome } from '../../base/paths';
import type { Place } from '../../clips/capture/plan';
import { openPort, type Port } from '../../clips/script/port';
import type { ClipWindow, FileRequest, Question } from '../../clips/actions/session';
import { flash } from '../shared/flash';
import { notice } from '../shared/plain-text';
import type { ClipDocuments } from './documents';
import type { ClipsModel } from './model';
import type { ClipsView } from './view';

const FOLDER_KEY = 'clips.folder';

export const workingFolder = (): string =>
  vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file')?.uri.fsPath ??
  homedir();

async function ask({ message, detail, buttons, close }: Question): Promise<number> {
  const items: vscode.MessageItem[] = buttons.map((title) => ({ title }));
  const closing = close ? [{ title: close, isCloseAffordance: true }] : [];
  const options = { modal: true, detail: detail && visible(detail) };
  const answer = await vscode.window.showInformationMessage(
    notice(message),
    options,
    ...items,
    ...closing,
  );
  return answer ? items.indexOf(answer) : -1;
}

/** Dialogs start in the folder of the setting, and after that where the last one ended. */
export async function chooseFile(
  model: ClipsModel,
  request: FileRequest,
): Promise<string | undefined> {
  const { save, title, name, extensions } = request;
  const { globalState } = model.services.context;
  const setting = expandHome(model.settings.saveFolder);
  const last = globalState.get<{ setting: string; folder: string }>(FOLDER_KEY);
  const remembered = last?.setting === setting ? last.folder : undefined;
  const folder = [request.folder, remembered, setting].find((path) => path && existsSync(path));
  const options = {
    title,
    defaultUri: vscode.Uri.file(join(folder ?? workingFolder(), name ?? '/')),
    filters: extensions && { [extensions.join(', ')]: extensions },
  };
  const uri = save
    ? await vscode.window.showSaveDialog(options)
    : (await vscode.window.showOpenDialog(options))?.[0];
  if (!uri) return undefined;
  if (uri.scheme !== 'file')
    throw new Error(vscode.l10n.t('Choose a file on the machine that Backtrail runs on.'));
  if (save) await globalState.update(FOLDER_KEY, { setting, folder: dirname(uri.fsPath) });
  return uri.fsPath;
}

export function createWindow(
  model: ClipsModel,
  place: Place,
  view: ClipsView,
  documents: ClipDocuments,
): ClipWindow {
  const { clipboard } = vscode.env;
  return {
    // Most of the API answers from the extension host's own copy. This command runs in the window.
    ping: async () => void (await vscode.commands.executeCommand('noop')),
    readText: async () => clipboard.readText(),
    writeText: async (text) => clipboard.writeText(text),
    async offer() {
      const isLocal = place.desktop && !place.remote;
      const canOffer = place.watchable && (isLocal || model.hasEvents);
      // The old text must not be pasted as if it were this clip.
      if (!canOffer || !isLocal) await clipboard.writeText('');
      try {
        if (canOffer) return await model.worker.offer();
      } catch (error) {
        await clipboard.writeText('');
        model.services.log.warn(describeError(error));
      }
      flash(vscode.l10n.t('Here, other programs can paste only text clips.'));
    },
    show: (ref) => documents.show(ref),
    ask,
    chooseFile: (request) => chooseFile(model, request),
    view: (action) => view.perform(action),
    isViewOpen: () => Promise.resolve(view.isOpen),
    async saveSetting(name, value) {
      await vscode.workspace.getConfiguration('backtrail.clips').update(name, value, true);
      await model.services.settings.ready;
    },
    quit: () => Promise.resolve(model.update({ hasQuit: true })),
  };
}

/** Keeps the script port open under the name in the settings. */
export function registerPort(model: ClipsModel, window: ClipWindow): vscode.Disposable {
  let name = '';
  let port: Promise<Port | void> = Promise.resolve();
  const withPort = (use: (port: Port) => void): void =>
    void port.then((open) => open && use(open)).catch(model.report);

  function useName(wanted: string): void {
    if (wanted === name) return;
    withPort((old) => old.close());
    name = wanted;
    port = name ? openPort(name, window).catch(model.report) : Promise.resolve();
  }

  return vscode.Disposable.from(
    model.onDidChange(() =>
      useName(model.isReady && !model.hasQuit ? model.settings.portName : ''),
    ),
    vscode.window.onDidChangeWindowState(({ focused, active }) => {
      if (focused && active) withPort((open) => open.prefer());
    }),
    { dispose: () => useName('') },
  );
}

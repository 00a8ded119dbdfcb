import * as vscode from 'vscode';
import type { Services } from '../shared/services';
import type { ClipsApi } from './api';
import { Capture, thisPlace } from './capture';
import { registerCaptureChoice } from './capture-choice';
import { registerClipCommands } from './clip-commands';
import { ClipDocuments } from './documents';
import { registerHistoryCommands } from './history-commands';
import { registerMenu } from './menu';
import { ClipsModel } from './model';
import { registerPicker } from './picker';
import { registerScripting } from './scripting';
import { registerStatus } from './status-bar';
import { registerStepping } from './stepping';
import { registerUnits } from './units';
import { ClipsView } from './view';
import { createWindow, registerPort } from './window';

export function registerClips(services: Services): vscode.Disposable & { api: ClipsApi } {
  const place = thisPlace();
  const model = new ClipsModel(services);
  const view = new ClipsView(model);
  const documents = new ClipDocuments(model);
  const capture = new Capture(model, place);
  const window = createWindow(model, place, view, documents);
  const scripting = registerScripting(model);
  model.serve(window);

  async function start(): Promise<void> {
    await services.settings.ready;
    model.loadSettings();
    if (model.settings.showAtStartup) await view.perform('show');
    await model.worker.start();
  }
  start().catch(model.report);

  const parts = vscode.Disposable.from(
    services.settings.onDidChange(() => model.loadSettings()),
    registerPort(model, window),
    registerStatus(model),
    registerCaptureChoice(model, capture, place),
    registerClipCommands(model, view, documents),
    registerHistoryCommands(model, capture),
    registerPicker(model, place),
    registerMenu(model),
    registerStepping(model),
    registerUnits(model),
    scripting,
    capture,
    documents,
    view,
    model,
  );
  return Object.assign(parts, { api: scripting.api });
}

import * as vscode from 'vscode';
import { changeBuffer } from '../../console/buffer/change-buffer';
import type { Services } from '../shared/services';
import { ACTIVE_PROMPT, type CommandToSend, SEND_COMMAND } from '../shared/terminals';
import { Consoles, type OpenConsole } from './consoles';
import { ConsoleDocuments } from './documents';
import {
  saveBuffer,
  startHardcopy,
  startRecorder,
  stopHardcopy,
  stopRecorder,
} from './file-commands';
import { clearHistory, loadHistory, runHistory, saveHistory } from './history-commands';
import { registerIndicators } from './indicators';
import { showConsoleMenu } from './menu';
import { Profile, PROFILE_ID } from './profile';
import { promptOf, sendToPrompt } from './prompts';
import { registerRecordingChoice } from './recording-choice';
import { dropStack, stackSelection } from './stack-commands';

export function registerConsole(services: Services): vscode.Disposable {
  const profile = new Profile(services);
  const consoles = new Consoles(profile);
  const documents = new ConsoleDocuments();

  const onConsole: Record<string, (console: OpenConsole) => Promise<void>> = {
    openBuffer: (console) => documents.show(console, 'buffer'),
    saveBuffer,
    resetBuffer: ({ client }) =>
      changeBuffer(client, { reset: true }).then(() => documents.refresh()),
    showHistory: (console) => documents.show(console, 'history'),
    runHistory,
    loadHistory,
    saveHistory,
    clearHistory,
    startHardcopy,
    stopHardcopy,
    startRecorder,
    pushSelection: (console) => stackSelection(console, 'push'),
    queueSelection: (console) => stackSelection(console, 'queue'),
    dropStack,
  };

  return vscode.Disposable.from(
    profile,
    consoles,
    documents,
    registerIndicators(consoles),
    registerRecordingChoice(services, profile, consoles),
    vscode.window.registerTerminalProfileProvider(PROFILE_ID, profile),
    services.command('backtrail.console.new', async () => void (await profile.open())),
    services.command('backtrail.console.split', () => profile.splitActiveTerminal()),
    services.command('backtrail.console.menu', () => showConsoleMenu(consoles)),
    vscode.commands.registerCommand(SEND_COMMAND, (command: CommandToSend) =>
      sendToPrompt(consoles, command),
    ),
    vscode.commands.registerCommand(ACTIVE_PROMPT, () => promptOf(consoles.active)),
    services.command('backtrail.console.stopRecorder', () => stopRecorder(consoles)),
    ...Object.entries(onConsole).map(([name, run]) =>
      services.command(`backtrail.console.${name}`, async () => run(await consoles.need())),
    ),
  );
}

// The switch that lets agents and other extensions read the workspace's part of the trail.
import * as vscode from 'vscode';
import { dataFolder, installedFile } from '../../base/paths';
import { connectWorker } from '../../base/worker';
import type { ReadsWorker } from '../../trail/agents/reads-worker';
import { flash } from '../shared/flash';
import type { Services } from '../shared/services';
import { ownSetting } from '../shared/settings-mirror';
import type { TrailReadsApi } from './api';

const SETTING = 'backtrail.agents.enabled';

/** What VS Code has from 1.101 on. */
interface McpApi {
  lm?: { registerMcpServerDefinitionProvider?(id: string, provider: object): vscode.Disposable };
  McpStdioServerDefinition: new (
    label: string,
    command: string,
    args: string[],
    env: object,
    version: string,
  ) => object;
}

const isEnabled = (): boolean => ownSetting(SETTING) === true;

const workspaceFolders = (): string[] =>
  (vscode.workspace.workspaceFolders ?? [])
    .filter(({ uri }) => uri.scheme === 'file')
    .map(({ uri }) => uri.fsPath);

function offerServer({ context }: Services): vscode.Disposable {
  const { lm, McpStdioServerDefinition } = vscode as unknown as McpApi;
  if (!lm?.registerMcpServerDefinitionProvider) return vscode.Disposable.from();
  const changed = new vscode.EventEmitter<void>();
  const { version } = context.extension.packageJSON as { version: string };

  function provideMcpServerDefinitions(): object[] {
    const folders = workspaceFolders();
    if (!isEnabled() || folders.length === 0) return [];
    const args = [
      installedFile('dist/cli.js'),
      'mcp',
      ...folders.map((path) => `--folder=${path}`),
    ];
    const env = { ELECTRON_RUN_AS_NODE: '1', BACKTRAIL_HOME: dataFolder() };
    return [new McpStdioServerDefinition('Backtrail', process.execPath, args, env, version)];
  }

  return vscode.Disposable.from(
    changed,
    lm.registerMcpServerDefinitionProvider('backtrail', {
      onDidChangeMcpServerDefinitions: changed.event,
      provideMcpServerDefinitions,
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(() => changed.fire()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(SETTING)) changed.fire();
    }),
  );
}

const setEnabled = (value: true | undefined): Thenable<void> =>
  vscode.workspace.getConfiguration().update(SETTING, value, true);

async function askToEnable(): Promise<void> {
  const detail = vscode.l10n.t(
    "What an agent reads goes to its provider. Agents and other extensions can then read the commands that ran in the open workspace's folders, and their output, but no clips. Secrets that masking has missed would go too.",
  );
  const question = vscode.l10n.t('Let coding agents read your commands and their output?');
  if (
    await vscode.window.showWarningMessage(
      question,
      { modal: true, detail },
      vscode.l10n.t('Allow'),
    )
  )
    await setEnabled(true);
}

export function registerAgents(services: Services): vscode.Disposable & { api: TrailReadsApi } {
  const worker = connectWorker<ReadsWorker>('reads-worker');

  async function allowedFolders(): Promise<string[]> {
    await services.settings.ready;
    if (isEnabled()) return workspaceFolders();
    throw new Error(vscode.l10n.t('The user has not turned on the setting {0}.', SETTING));
  }

  const api: TrailReadsApi = {
    search: async (request) => worker.api.search(await allowedFolders(), request),
    listCommands: async (request) => worker.api.listCommands(await allowedFolders(), request),
    readOutput: async (request) => worker.api.readOutput(await allowedFolders(), request),
  };
  const parts = vscode.Disposable.from(
    worker,
    offerServer(services),
    services.command('backtrail.agents.enable', askToEnable),
    services.command('backtrail.agents.disable', async () => {
      await setEnabled(undefined);
      flash(vscode.l10n.t('Agents in this editor cannot read the trail.'));
    }),
  );
  return Object.assign(parts, { api });
}

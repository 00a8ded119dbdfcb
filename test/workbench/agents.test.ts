import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openStore } from '../../src/trail/store/store';
import { until } from '../support/until';
import { useWorkbench } from '../support/workbench';
import { record } from '../trail/support';

/** Writes what the exported API gives it. */
const READER = {
  'package.json': JSON.stringify({
    ...{ name: 'reader', publisher: 'test', version: '1.0.0', main: 'main.js' },
    ...{ engines: { vscode: '^1.90.0' }, activationEvents: ['*'] },
    contributes: { commands: [{ command: 'reader.read', title: 'Read the Trail Now' }] },
  }),
  'main.js': `const vscode = require('vscode');
    async function read() {
      const { trail } = await vscode.extensions.getExtension('backtrail.backtrail').activate();
      const { commands } = await trail.listCommands();
      const { hits } = await trail.search({ query: 'quokka' });
      const { lines } = await trail.readOutput({ id: commands[0].id });
      return [commands.map(({ command }) => command), hits.length, lines];
    }
    exports.activate = () => vscode.commands.registerCommand('reader.read', async () => {
      const file = vscode.workspace.workspaceFolders[0].uri.fsPath + '/read.json';
      const result = await read().catch((error) => error.message);
      require('fs').writeFileSync(file, JSON.stringify(result));
    });`,
};

describe('agents in the workbench', () => {
  const code = useWorkbench({
    otherExtension: READER,
    settings: { 'chat.disableAIFeatures': false },
  });
  async function read() {
    const file = join(code.folder, 'read.json');
    rmSync(file, { force: true });
    await code.command('Read the Trail Now');
    return until(() => JSON.parse(readFileSync(file, 'utf8')));
  }

  it('gives nothing until the user has agreed to a plain statement', async () => {
    const store = openStore({ home: code.user.data });
    record(store, 'make', 'no quokka\n', { at: Date.now() - 2000, cwd: code.folder });
    record(store, 'elsewhere', 'quokka\n', { at: Date.now() - 1000 });
    store.close();
    assert.match(await read(), /has not turned on/);
    await code.command('Backtrail: Let Coding Agents Read the Trail…');
    const dialog = code.page.locator('.monaco-dialog-box');
    await dialog.getByText('What an agent reads goes to its provider.').waitFor();
    await dialog.getByRole('button', { name: 'Allow' }).click();
    assert.deepEqual(await until(async () => [await read()].find(Array.isArray)), [
      ['make'],
      1,
      ['no quokka'],
    ]);
  });

  it('offers VS Code a server that starts', async () => {
    await code.command('MCP: List Servers');
    await code.pick('Backtrail');
    await code.pick('Start Server');
    await code.page.getByText(/Discovered.3.tools/).waitFor();
    await code.screenshot('agents');
  });

  it('stops again', async () => {
    await code.command('Backtrail: Stop Coding Agents Reading the Trail');
    await until(async () => /has not turned on/.test(await read()));
  });
});

import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import * as vscode from 'vscode';

describe('the manifest', () => {
  it('declares exactly the commands that are registered', async () => {
    const extension = vscode.extensions.getExtension('backtrail.backtrail');
    await extension.activate();
    const { commands, views = {} } = extension.packageJSON.contributes;
    // VS Code makes commands of its own for each view.
    const ofViews = Object.values(views)
      .flat()
      .flatMap(({ id }) =>
        ['focus', 'open', 'removeView', 'resetViewLocation', 'toggleVisibility'].map(
          (verb) => `${id}.${verb}`,
        ),
      );
    const registered = (await vscode.commands.getCommands()).filter(
      (id) => id.startsWith('backtrail.') && !ofViews.includes(id),
    );
    assert.deepEqual(registered.sort(), commands.map(({ command }) => command).sort());
  });
});

describe('activation', () => {
  it("loads no native module, and no library that only a worker needs, on the host's thread", async () => {
    const extension = vscode.extensions.getExtension('backtrail.backtrail');
    await extension.activate();
    const loaded = Object.keys(require.cache).filter(
      (file) =>
        file.startsWith(join(extension.extensionPath, 'dist')) ||
        /node-pty|photostructure/.test(file),
    );
    assert.deepEqual(
      loaded.map((file) => basename(file)),
      ['extension.js'],
    );
    assert.ok(!process.moduleLoadList.includes('NativeModule sqlite'));
  });
});

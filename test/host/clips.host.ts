import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { writeConsent } from '../../src/clips/capture/remote-consent';
import { CLIPS_DEFAULTS } from '../../src/clips/settings';
import { Capture } from '../../src/vscode/clips/capture';
import { registerCaptureChoice } from '../../src/vscode/clips/capture-choice';
import { ClipsModel } from '../../src/vscode/clips/model';
import { until } from '../support/until';

describe('clips', () => {
  const extension = vscode.extensions.getExtension('backtrail.backtrail');
  const run = vscode.commands.executeCommand;
  let clips;
  before(async () => ({ clips } = await extension.activate()));
  after(() => run('workbench.action.closeAllEditors'));

  it('has the defaults that the manifest declares', () => {
    const settings = vscode.workspace.getConfiguration('backtrail.clips');
    for (const [name, value] of Object.entries(CLIPS_DEFAULTS))
      assert.deepEqual(settings.inspect(name).defaultValue, value, name);
  });

  it('serves one table by the API and by the command, and tells of changes', async () => {
    const unit = 9;
    const changes = [];
    await clips.call('HistoryInfo');
    const listener = clips.onDidChange((change) => changes.push(change));
    assert.deepEqual(await clips.call('PutText', { text: 'a "b"' }, { unit }), { code: 0 });
    listener.dispose();
    assert.deepEqual(changes, [{ unit, items: 1, size: 5 }]);
    const info = { code: 0, values: { type: 'FTXT', size: 5, numchrs: 1 } };
    assert.deepEqual(await clips.run('iteminfo 0', { unit }), info);
    assert.deepEqual(await run('backtrail.clips.run', 'ItemInfo ITEM=0', { unit }), info);
    assert.equal((await clips.call('GetTextItem', { item: 1 }, { unit })).code, 5);
    assert.equal((await clips.call('HistoryInfo', {}, { unit: 256 })).code, 10);
  });

  it('keeps SetPrefs in the user settings', async () => {
    const settings = () => vscode.workspace.getConfiguration('backtrail.clips');
    assert.equal((await clips.run('SetPrefs TEXTASIFF 1')).code, 0);
    assert.equal(settings().inspect('saveTextAsIff').globalValue, true);
    await settings().update('saveTextAsIff', undefined, true);
    await until(async () => (await clips.run('GetPrefs TEXTASIFF')).values.value === 0);
  });

  it('copies to and pastes from a unit, and shows its clip in its language', async () => {
    const document = await vscode.workspace.openTextDocument({
      content: 'a b',
      language: 'python',
    });
    const editor = await vscode.window.showTextDocument(document);
    editor.selections = [new vscode.Selection(0, 2, 0, 3), new vscode.Selection(0, 0, 0, 1)];
    await run('backtrail.clips.copyToUnit', 10);
    editor.selections = [new vscode.Selection(0, 1, 0, 1), new vscode.Selection(0, 3, 0, 3)];
    await run('backtrail.clips.pasteFromUnit', 10);
    assert.equal(document.getText(), 'aa bb');
    await run('workbench.action.revertAndCloseActiveEditor');

    assert.deepEqual(await clips.run('ShowClip', { unit: 10 }), { code: 0 });
    const shown = await until(() => vscode.window.activeTextEditor.document);
    assert.deepEqual([shown.getText(), shown.languageId], ['a\nb', 'python']);
  });

  it('polls the clipboard on a desktop without events, and leaves what was there before', async () => {
    const errors = [];
    const model = new ClipsModel({ reportOnce: (error) => errors.push(error) });
    const capture = new Capture(model, { desktop: true, remote: false });
    const newest = async () => (await clips.run('GetTextItem 0')).values?.text;
    try {
      await clips.run('PutText marked');
      await vscode.env.clipboard.writeText('before the poll');
      model.update({ isReady: true, settings: { ...CLIPS_DEFAULTS, capture: 'system' } });
      await until(async () => (await clips.run('GetSelected')).values.item === -1);
      assert.equal(await newest(), 'marked');
      await vscode.env.clipboard.writeText('polled');
      await until(async () => (await newest()) === 'polled');
      assert.deepEqual(errors, []);
    } finally {
      capture.dispose();
      model.dispose();
    }
  });

  it('polls for a remote host only after a yes, which that host remembers', async () => {
    const place = { desktop: true, remote: true };
    const context = { globalState: { get: () => true } };
    const model = new ClipsModel({ context, command: () => vscode.Disposable.from() });
    const capture = new Capture(model, place);
    const choice = registerCaptureChoice(model, capture, place);
    try {
      model.update({ isReady: true, settings: { ...CLIPS_DEFAULTS, capture: 'system' } });
      assert.deepEqual(capture.plan, { mode: 'editor' });
      writeConsent('another computer', true);
      model.update({});
      assert.deepEqual(capture.plan, { mode: 'editor' });
      writeConsent(vscode.env.machineId, true);
      model.update({});
      assert.deepEqual(capture.plan, { mode: 'system', source: 'poll' });
    } finally {
      vscode.Disposable.from(choice, capture, model).dispose();
    }
  });

  it("binds no key that VS Code's defaults use", async () => {
    await run('workbench.action.openDefaultKeybindingsFile');
    const defaults = await until(() =>
      vscode.workspace.textDocuments.find(({ uri }) => uri.path.endsWith('keybindings.json')),
    );
    const bound = [...defaults.getText().matchAll(/"key": "([^"]+)",\s*"command": "([^"]+)"/g)];
    const ours = bound.filter(([, , command]) =>
      /^backtrail\.clips\.(pasteFrom|next|prev)/.test(command),
    );
    assert.equal(ours.length, 5);
    const clashes = bound.filter(
      (other) => !ours.includes(other) && ours.some(([, key]) => key === other[1]),
    );
    assert.deepEqual(
      clashes.map(([text]) => text),
      [],
    );
  });
});

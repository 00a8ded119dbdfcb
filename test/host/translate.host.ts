import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { writeFiles } from '../support/sandbox';
import { eventually, until } from '../support/until';

const { executeCommand } = vscode.commands;
const command = (name, ...args) => executeCommand(`backtrail.translate.${name}`, ...args);

describe('translate', () => {
  let folder;
  const uri = (name) => vscode.Uri.file(join(folder, name));
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const diffTab = () =>
    vscode.window.tabGroups.all
      .flatMap(({ tabs }) => tabs)
      .find(({ label }) => label.includes('Translate with'));

  /** Starts a run, does `meanwhile` while its diff is open, and answers. */
  async function answer(verb, run, meanwhile = async (_tab) => {}) {
    await meanwhile(await until(diffTab));
    await command(verb);
    const result = await run;
    assert.equal(diffTab(), undefined);
    return result;
  }

  async function type(name, text) {
    const editor = await vscode.window.showTextDocument(uri(name), { preview: false });
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), text));
    return editor;
  }

  beforeEach(async () => {
    await vscode.extensions.getExtension('backtrail.backtrail').activate();
    folder = mkdtempSync(join(vscode.workspace.workspaceFolders[0].uri.fsPath, "it's ü-"));
    writeFiles(folder, {
      'r.translate': 'red\\_tan\n\nA d/a.txt out/a.txt\nB d/b.txt out/b.txt\n',
      'd/a.txt': 'red a',
      'd/b.txt': 'red b',
    });
  });
  afterEach(async () => {
    await vscode.workspace.saveAll();
    await executeCommand('workbench.action.closeAllEditors');
  });

  it('shows both sides, and writes nothing on Discard or when the diff is closed', async () => {
    const start = () => command('files', uri('d/a.txt'), [], uri('r.translate'));
    await answer('discard', start(), async ({ input }) => {
      const sides = [input.original, input.modified].map(vscode.workspace.openTextDocument);
      assert.deepEqual(
        (await Promise.all(sides)).map((side) => side.getText()),
        ['red a', 'tan a'],
      );
    });
    const run = start();
    await vscode.window.tabGroups.close(await until(diffTab));
    await run;
    assert.equal(read('d/a.txt'), 'red a');
  });

  it('translates unsaved edits in their editor and the rest on disk, and undoes both', async () => {
    const { document } = await type('d/a.txt', 'red ');
    await answer('apply', command('files', uri('d'), [uri('d')], uri('r.translate')));
    const state = () => [document.getText(), document.isDirty, read('d/a.txt'), read('d/b.txt')];
    assert.deepEqual(state(), ['tan tan a', true, 'red a', 'tan b']);
    await command('undo');
    assert.deepEqual(state(), ['red red a', true, 'red a', 'red b']);
  });

  it('leaves a file that is edited during the diff, or before Undo', async () => {
    const run = command('files', uri('d'), [], uri('r.translate'));
    await answer('apply', run, () => type('d/a.txt', 'x'));
    assert.deepEqual([read('d/a.txt'), read('d/b.txt')], ['red a', 'tan b']);
    await type('d/b.txt', 'x');
    await command('undo');
    assert.equal(read('d/b.txt'), 'tan b');
  });

  it('translates only the selections, by unsaved rules', async () => {
    await type('r.translate', 'blue\\_a\\nb\n');
    const editor = await type('d/a.txt', 'red blue ');
    editor.selections = [new vscode.Selection(0, 9, 0, 12), new vscode.Selection(0, 4, 0, 8)];
    await answer('apply', command('editor', undefined, uri('r.translate')));
    assert.equal(editor.document.getText(), 'red a\nb tan a');
  });

  it('changes the line ends of an unsaved file, and changes them back', async () => {
    writeFiles(folder, { eol: '$eol crlf' });
    const { document } = await type('d/a.txt', 'x\n');
    await answer('apply', command('files', document.uri, [], uri('eol')));
    assert.equal(document.getText(), 'x\r\nred a');
    await command('undo');
    assert.equal(document.getText(), 'x\nred a');
  });

  it('runs one entry or all, reading unsaved sources and sparing unsaved destinations', async () => {
    await answer('apply', command('run', uri('r.translate'), 'B'));
    assert.deepEqual([existsSync(uri('out/a.txt').fsPath), read('out/b.txt')], [false, 'tan b']);
    await type('d/a.txt', 'é red ');
    await type('d/b.txt', 'new ');
    await type('out/b.txt', 'mine ');
    await answer('apply', command('run', uri('r.translate')));
    assert.deepEqual([read('out/a.txt'), read('out/b.txt')], ['é tan tan a', 'tan b']);
  });

  it('converts a table, and mends a slip with a quick fix', async () => {
    writeFiles(folder, { 't.csv': 'from;to\n#fff;a\\b', 's.translate': '#fff\\_#000' });
    await command('convertTable', uri('t.csv'));
    assert.match(vscode.window.activeTextEditor.document.getText(), /^\\#fff\\_a\\\\b$/m);
    await executeCommand('workbench.action.revertAndCloseActiveEditor');

    const { document } = await vscode.window.showTextDocument(uri('s.translate'));
    const start = new vscode.Range(0, 0, 0, 0);
    const actions = await executeCommand('vscode.executeCodeActionProvider', document.uri, start);
    await vscode.workspace.applyEdit(actions.find(({ title }) => /line a rule/.test(title)).edit);
    assert.equal(document.getText(), '\\#fff\\_#000');
  });

  it('gives a translated text back only on Apply', async () => {
    const start = (text) => command('text', text, 'a clip?#', uri('r.translate'));
    assert.equal(await answer('apply', start('red\r\n')), 'tan\r\n');
    assert.equal(await answer('discard', start('red')), undefined);
    assert.equal(await start('blue'), undefined);
  });

  it('changes and saves a file of a virtual workspace', async () => {
    let content = Buffer.from('red');
    const provider = vscode.workspace.registerFileSystemProvider('memory', {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => vscode.Disposable.from(),
      stat: ({ path }) => ({
        type: path === '/' ? vscode.FileType.Directory : vscode.FileType.File,
        ...{ ctime: 0, mtime: 0, size: 3 },
      }),
      ...{ readDirectory: () => [], createDirectory() {}, delete() {}, rename() {} },
      readFile: () => content,
      writeFile: (_uri, bytes) => void (content = Buffer.from(bytes)),
    });
    try {
      await until(() => vscode.workspace.fs.isWritableFileSystem('memory'));
      await answer(
        'apply',
        command('files', vscode.Uri.parse('memory:/a'), [], uri('r.translate')),
      );
      assert.equal(content.toString(), 'tan');
    } finally {
      provider.dispose();
    }
  });

  describe('the language', () => {
    const ask = (what, ...args) =>
      executeCommand(`vscode.execute${what}Provider`, uri('r.translate'), ...args);

    it('shows problems as they are typed, and opens the first instead of running', async () => {
      const { document } = await type('r.translate', 'a\\q\\_b\n');
      const found = () => vscode.languages.getDiagnostics(document.uri);
      await eventually(() => assert.deepEqual(found()[0].range, new vscode.Range(0, 1, 0, 3)));
      await vscode.window.showTextDocument(uri('d/a.txt'));
      await command('files', uri('d/a.txt'), [], document.uri);
      await until(() => vscode.window.activeTextEditor?.document === document);
      await executeCommand('editor.action.commentLine');
      await eventually(() => assert.deepEqual(found(), []));
      assert.equal(document.lineAt(0).text, '# a\\q\\_b');
    });

    it('has CodeLens and links on the file list', async () => {
      await vscode.window.showTextDocument(uri('r.translate'));
      assert.deepEqual(
        (await ask('CodeLens')).map(({ command }) => command.title),
        ['Run Translation (2 entries)', 'Run A', 'Run B'],
      );
      assert.deepEqual(
        (await ask('Link')).map(({ target }) => target.path.split('/').slice(-2).join('/')),
        ['d/a.txt', 'out/a.txt', 'd/b.txt', 'out/b.txt'],
      );
    });

    it('completes and explains variables and escapes', async () => {
      await type('r.translate', '$eol lf\n\\u{2014}\\_\\\\\n');
      const labels = async (line, column) =>
        (await ask('CompletionItem', new vscode.Position(line, column))).items.map(
          ({ label }) => label.label ?? label,
        );
      assert.ok((await labels(0, 1)).includes('$word'));
      assert.deepEqual(await labels(0, 5), ['lf', 'crlf', 'cr']);
      assert.ok((await labels(1, 1)).includes('\\t'));
      assert.deepEqual(await labels(1, 12), []);
      const hover = async (line, column) =>
        (await ask('Hover', new vscode.Position(line, column)))[0].contents[0].value.replace(
          /&nbsp;/g,
          ' ',
        );
      assert.match(await hover(0, 2), /line ends of the output/);
      assert.match(await hover(1, 3), /2014: —/);
      assert.match(await hover(1, 9), /Separates/);
    });

    it('starts a new rule file that works unsaved', async () => {
      await command('newRuleFile');
      const { document } = vscode.window.activeTextEditor;
      assert.equal(document.languageId, 'translate');
      assert.equal(await answer('apply', command('text', 'Colour', 'clip', document.uri)), 'Color');
      await vscode.window.showTextDocument(document);
      await executeCommand('workbench.action.revertAndCloseActiveEditor');
    });
  });
});

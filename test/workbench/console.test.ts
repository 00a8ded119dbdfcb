import { useWorkbench } from '../support/workbench';

describe('the console in VS Code', () => {
  const code = useWorkbench({ files: { 'a b.txt': 'hello\n' } });

  it('opens', async () => {
    await code.open('a b.txt');
    await code.command('Backtrail: New Terminal');
    await code.terminalShows(/project [$#]/);
    await code.configure({ 'editor.fontSize': 30, 'backtrail.x': ['a'] });
    await code.configure({ 'editor.fontSize': 40 });
    await code.theme('dark');
    await code.theme('contrast');
    await code.theme('light');
    await code.reload();
    await code.restart();
    await code.contextMenu(code.page.locator('.explorer-item'), 'Open to the Side');
    console.log(await code.editorText(), await code.screenshot('first'));
  });
});

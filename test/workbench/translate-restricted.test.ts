import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/until';
import { useWorkbench } from '../support/workbench';

describe('translate in Restricted Mode', () => {
  const code = useWorkbench({
    restricted: true,
    settings: { 'security.workspace.trust.startupPrompt': 'never' },
    files: { 'r.translate': 'red\\_tan\n\nList a.txt a.txt', 'a.txt': 'red' },
  });

  it('refuses a file list, but translates a file that the user chooses', async () => {
    await code.open('r.translate');
    await code.command('Backtrail: Run Translation');
    await code.notification('only in a trusted workspace').waitFor();
    await code.open('a.txt');
    await code.command('Backtrail: Translate with Rules…');
    await code.pick('r.translate');
    await code.notification('1 replacement in a.txt').waitFor();
    await code.command('Backtrail: Apply Translation');
    await eventually(() => assert.equal(readFileSync(join(code.folder, 'a.txt'), 'utf8'), 'tan'));
  });
});

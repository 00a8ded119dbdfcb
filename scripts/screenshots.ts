// npm run screenshots: the pictures of the README and the walkthrough, from the real product.
import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { isolateHome } from '../test/support/sandbox';
import { until } from '../test/support/until';
import { Workbench } from '../test/support/workbench';
import { build } from './lib/bundle';
import { ROOT, runScript } from './lib/project';
import { SAMPLE_PROJECT } from './lib/sample-project';

const EXAMPLES = join(ROOT, 'examples');
const COMMANDS = ['node --version', 'ls src test', 'grep -rn discount src', 'node --test'];
/** The first line of each copy, and how many it has. */
const COPIES = [
  [1, 1],
  [3, 3],
  [12, 1],
  [7, 4],
];

async function takeAll(code: Workbench, theme: 'light' | 'dark'): Promise<void> {
  const { page } = code;
  const row = (text: string): Locator =>
    page.locator('.pane .monaco-list-row').getByText(text).first();
  const take = async (name: string): Promise<void> => {
    await page.mouse.move(700, 5);
    await page.screenshot({ path: join(ROOT, `media/screenshots/${name}-${theme}.png`) });
  };
  await code.command('Notifications: Clear All Notifications');

  await code.open('american.translate');
  await code.contextMenu(
    page.locator('.explorer-item').getByText('letters', { exact: true }),
    'Translate with Rules…',
  );
  await code.pick('american.translate');
  await code.notification('Apply').waitFor();
  await page.locator('.char-insert').first().waitFor();
  await take('translate');
  await code.command('Notifications: Clear All Notifications');
  await code.command('View: Close All Editors');

  await code.open('src/cart.js');
  await page.locator('.activitybar [aria-label^="Backtrail"]').first().click();
  const lines = SAMPLE_PROJECT['src/cart.js'].split('\n');
  for (const [first, count] of COPIES) {
    await code.command('Go to Line/Column...');
    await code.enter(String(first));
    for (let line = 1; line < count; line++) await page.keyboard.press('Shift+ArrowDown');
    await page.keyboard.press('Shift+End');
    await page.keyboard.press('Control+c');
    await row(lines[first - 1].slice(0, 20)).waitFor();
  }
  await code.command('Backtrail: Paste from History');
  await until(async () => (await code.picks().count()) >= COPIES.length);
  await page.locator('.monaco-editor[data-uri^="backtrail-preview"] .mtk1').first().waitFor();
  await take('clips');
  await page.keyboard.press('Escape');

  await code.command('Backtrail: New Terminal');
  await code.terminalShows(/\$$/);
  for (const command of COMMANDS) {
    await code.enter(command);
    await row(command).waitFor();
  }
  await page.locator('.pane .codicon-loading, .pane .codicon-sync').waitFor({ state: 'detached' });
  await code.command('View: Toggle Panel Visibility');
  await row('node --test').click();
  await until(async () => (await code.editorText()).includes('ten percent'));
  await page.locator('.editor-instance .codelens-decoration').getByText('exit 1').waitFor();
  await take('console');
  await code.command('View: Close All Editors');

  await code.command('Backtrail: Search');
  await page.getByText('Search the Trail').waitFor();
  await code.input().fill('discount');
  await code.picks().filter({ hasText: 'node --version' }).waitFor({ state: 'detached' });
  await until(async () => (await code.editorText()).includes('ten percent'));
  await take('search');
}

runScript(async () => {
  await build();
  isolateHome();
  const names = globSync('**/*', { cwd: EXAMPLES }).filter((name) =>
    statSync(join(EXAMPLES, name)).isFile(),
  );
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(EXAMPLES, name))]));
  for (const theme of ['light', 'dark'] as const) {
    const code = await new Workbench().start({
      files: { ...files, ...SAMPLE_PROJECT },
      home: { '.bashrc': "PS1='\\W $ '; alias grep='grep --color'" },
      settings: { 'workbench.colorTheme': `${theme === 'dark' ? 'Dark' : 'Light'} Modern` },
    });
    await takeAll(code, theme).finally(() => code.stop());
  }
});

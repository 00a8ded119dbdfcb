// npm run screenshots: the pictures of the README and the walkthrough, from the real product.
import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isolateHome } from '../test/support/sandbox';
import { until } from '../test/support/until';
import { Workbench } from '../test/support/workbench';
import { build } from './lib/bundle';
import { ROOT, runScript } from './lib/project';

const EXAMPLES = join(ROOT, 'examples');
const COMMANDS = [
  'ls letters',
  'wc -w letters/*',
  'cat letters/thanks.txt',
  'grep -n -i colour letters/*',
];

async function takeAll(code: Workbench, theme: 'light' | 'dark'): Promise<void> {
  const { page } = code;
  const take = async (name: string): Promise<void> => {
    await page.mouse.move(700, 5);
    await page.screenshot({ path: join(ROOT, `media/screenshots/${name}-${theme}.png`) });
  };
  await code.notification('Backtrail keeps').waitFor();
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

  await code.open('letters/invitation.txt');
  await page.locator('.activitybar [aria-label^="Backtrail"]').first().click();
  const lines = readFileSync(join(EXAMPLES, 'letters/invitation.txt'), 'utf8').split('\n');
  for (const [at, line] of [...lines.entries()].filter(([, text]) => text.trim()).slice(-5)) {
    await code.command('Go to Line/Column...');
    await code.enter(String(at + 1));
    await page.keyboard.press('Shift+End');
    await page.keyboard.press('Control+c');
    await page
      .locator('.pane .monaco-list-row')
      .getByText(line.trim().slice(0, 20))
      .first()
      .waitFor();
  }
  await code.command('Backtrail: Paste from History');
  await until(async () => (await code.picks().count()) >= 5);
  await take('clips');
  await page.keyboard.press('Escape');

  await code.command('Backtrail: New Terminal');
  await code.terminalShows(/\$$/);
  for (const command of COMMANDS) {
    await code.enter(command);
    await page.locator('.pane .monaco-list-row').getByText(command).first().waitFor();
  }
  await page.locator('.pane .codicon-loading, .pane .codicon-sync').waitFor({ state: 'detached' });
  await take('console');

  await code.command('Backtrail: Search');
  await page.getByText('Search the Trail').waitFor();
  await code.input().fill('colour');
  await until(
    async () =>
      !(await code.picks().allTextContents()).join().includes('wc -w') &&
      (await code.picks().count()) >= 3,
  );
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
      files,
      home: { '.bashrc': "PS1='\\W $ '; alias grep='grep --color'" },
      settings: { 'workbench.colorTheme': `${theme === 'dark' ? 'Dark' : 'Light'} Modern` },
    });
    await takeAll(code, theme).finally(() => code.stop());
  }
});

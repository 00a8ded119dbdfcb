import assert from 'node:assert/strict';
import { writeFiles } from '../support/sandbox';
import { eventually } from '../support/until';
import { useWorkbench } from '../support/workbench';

const SERVER = String.raw`
printf '\033[1;32mready\033[m on \033[4;36mlocalhost:3000\033[m \033[2min 212 ms\033[m\n'
printf '\033[7;31m FAIL \033[m \033[3mlogin\033[m \033[38;5;208morange\033[m \033[38;2;120;120;255mviolet\033[m\n'
until [ -e go ]; do sleep 0.1; mv visit visited 2>/dev/null && echo "visit $((n += 1))"; done
seq -f 'request %g' 100
printf '\033[31mstopped\033[m\n'
exit 3`;

describe("a command's output in an editor", () => {
  const code = useWorkbench({ files: { serve: SERVER }, home: { '.bashrc': "PS1='% '" } });
  const line = (text) => code.page.locator('.editor-instance .view-line', { hasText: text });
  const heading = () => code.page.locator('.editor-instance .codelens-decoration');
  const styleOf = (text, property) =>
    line(text)
      .getByText(text, { exact: true })
      .evaluate((span, name) => getComputedStyle(span)[name], property);
  const themeColor = (name) =>
    code.page.locator('.monaco-workbench').evaluate((root, variable) => {
      const probe = root.appendChild(document.createElement('i'));
      probe.style.color = `var(--vscode-terminal-${variable})`;
      return getComputedStyle(probe).color;
    }, name);

  it("has the theme's colours and a heading while the command runs", async () => {
    await code.command('Backtrail: New Terminal');
    await code.terminalShows(/^%$/);
    await code.enter('sh serve');
    await code.command('Backtrail: Focus on Commands View');
    await code.page.locator('.pane .monaco-list-row', { hasText: 'sh serve' }).click();
    await eventually(async () => {
      assert.equal(await styleOf('ready', 'color'), await themeColor('ansiGreen'));
      assert.equal(await styleOf('ready', 'fontWeight'), '700');
      assert.equal(await styleOf('orange', 'color'), 'rgb(255, 135, 0)');
    });
    await heading()
      .filter({ hasText: /\$.sh.serve.*running.*project/ })
      .waitFor();
  });

  it('shows the time of each line on request', async () => {
    await heading()
      .getByText(/Show.Times/)
      .click();
    const times = () =>
      line('ready').evaluate((row) =>
        [...row.querySelectorAll('span')].map((span) => getComputedStyle(span, '::before').content),
      );
    await eventually(async () => assert.match((await times()).join(), /\d\d:\d\d:\d\d\.\d/));
    await code.screenshot('output-live');
  });

  it('leaves the Commands view alone while lines arrive, so that no click on it is lost', async () => {
    const list = code.page.locator('.pane:has([aria-label^="Commands"]) .monaco-list-rows');
    const seen = await list.evaluateHandle((rows) => {
      const changes = [];
      new MutationObserver((more) => changes.push(...more)).observe(rows, {
        subtree: true,
        childList: true,
      });
      return changes;
    });
    for (const n of [1, 2, 3]) {
      writeFiles(code.folder, { visit: '' });
      await line(new RegExp(`visit.${n}`)).waitFor();
    }
    assert.equal(await seen.evaluate((changes) => changes.length), 0);
  });

  it('follows the command to its end', async () => {
    writeFiles(code.folder, { go: '' });
    await eventually(async () =>
      assert.equal(await styleOf('stopped', 'color'), await themeColor('ansiRed')),
    );
    await line('stopped').click();
    await code.page.keyboard.press('Control+Home');
    await code.page.mouse.wheel(0, -500);
    await heading()
      .filter({ hasText: /exit.3/ })
      .waitFor();
    await code.theme('light');
    await code.screenshot('output-ended');
  });
});

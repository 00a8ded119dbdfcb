import assert from 'node:assert/strict';
import { eventually } from '../support/until';

/** Left of a row's own buttons. */
export const ON_LABEL = { position: { x: 60, y: 10 } };

/** The labels of a list's rows, from the top. */
export const labels = (list) =>
  list.evaluateAll((rows) =>
    rows
      .sort((a, b) => a.dataset.index - b.dataset.index)
      .map((row) => row.querySelector('.label-name').textContent.replaceAll('\u200b', '')),
  );

export const listIs = (list, expected) =>
  eventually(async () => assert.deepEqual(await labels(list), expected));

/** The Clips view of a workbench, and its user's `backtrail clip`. */
export function driveClips(code) {
  const view = (page = code.page) =>
    page.locator('.pane', { has: page.locator('h3:text-is("Clips")') });
  const rows = (page?) => view(page).locator('.monaco-list-row');
  return {
    view,
    rows,
    row: (text) => rows().filter({ hasText: text }).first(),
    marked: () => rows().filter({ has: code.page.locator('.codicon-pass-filled') }),
    clip: (...args) => code.user.cli(['clip', ...args]),
    clipboard: () => code.page.evaluate('navigator.clipboard.readText()'),
    editorIs: (text) => eventually(async () => assert.equal(await code.editorText(), text)),
    /** Opens the list of notifications, and gives those that hold `text`. */
    async inNotices(text, use) {
      await code.command('Notifications: Show Notifications');
      await use(
        code.page.locator('.notifications-center .notification-list-item', { hasText: text }),
      );
      await code.command('Notifications: Clear All Notifications');
    },
    async press(...keys) {
      for (const key of keys) await code.page.keyboard.press(key);
    },
  };
}

import assert from 'node:assert/strict';
import { eventually, until } from '../support/until';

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
    /** Waits for a notification that holds `text`, gives it to `use`, and clears them all. */
    async inNotices(text, use = (_notice) => {}) {
      const notice = code.page.locator('.notifications-center .notification-list-item', {
        hasText: text,
      });
      // The list closes when something else takes the focus, as happens while a window starts.
      await until(async () => {
        await code.command('Notifications: Show Notifications');
        await notice.first().waitFor({ timeout: 5000 });
        return true;
      }, `the notification "${text}"`);
      await use(notice.first());
      await code.command('Notifications: Clear All Notifications');
    },
    async press(...keys) {
      for (const key of keys) await code.page.keyboard.press(key);
    },
  };
}

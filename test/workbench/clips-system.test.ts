import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ilbmToPng } from '../../src/iff/convert';
import { insertClip } from '../../src/trail/clips/clips';
import { openStore } from '../../src/trail/store/store';
import { PICTURE, SOUND } from '../iff/build';
import { startDisplay } from '../support/display';
import { needs } from '../support/needs';
import { run } from '../support/sandbox';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';
import { driveClips, labels, listIs, ON_LABEL } from './clips-support';

describe('clips in the workbench, with an X display and other settings', () => {
  let display;
  before(async function () {
    needs(this, 'xclip');
    needs(this, 'Xvfb', 'xvfb');
    display = await startDisplay();
  });
  after(() => display?.stop());
  const code = useWorkbench(() => ({
    env: { DISPLAY: display.name },
    files: {
      'empty.txt': '',
      'picture.iff': PICTURE,
      'sound.iff': SOUND,
      'us.translate': 'grey\\_gray',
    },
    settings: {
      'backtrail.clips.capture': 'system',
      'backtrail.clips.duplicates': 'keep',
      'backtrail.clips.showAtStartup': true,
      'backtrail.clips.singleClick': true,
      'backtrail.clips.stickyPicker': true,
    },
  }));
  const { view, rows, row, marked, clip, clipboard, editorIs, press } = driveClips(code);
  const topIs = (text, page?) =>
    eventually(async () => assert.equal((await labels(rows(page)))[0], text));
  /** The watch starts a moment after the window, and a copy before that is not seen. */
  async function copyOnceWatched(text) {
    await until(async () => {
      display.copy(`${text}?`);
      return (await clip('GetTextItem', '0')).stdout === `${text}?`;
    });
    display.copy(text);
    await topIs(text);
    while ((await clip('GetTextItem', '1')).stdout === `${text}?`) await clip('DeleteItem', '1');
  }

  it("opens the view at start, and shows another program's copies", async () => {
    await view().getByText('No clips yet').waitFor();
    await copyOnceWatched('grey');
    display.copy('sky');
    await listIs(rows(), ['sky', 'grey']);
    await listIs(marked(), ['sky']);
  });

  it('copies by one click, and keeps the picker open', async () => {
    await row('grey').click(ON_LABEL);
    await eventually(async () => assert.equal(await clipboard(), 'grey'));
    await code.open('empty.txt');
    await press('Shift+Alt+v');
    await code.pick('grey');
    await code.pick('sky');
    await editorIs('greysky');
    await press('Escape', 'Control+s');
  });

  it('translates a clip into a new one', async () => {
    await code.contextMenu(row('grey'), 'Translate with Rules…');
    await code.pick('us.translate');
    await code.page.getByRole('button', { name: 'Apply Translation' }).click();
    await listIs(rows(), ['gray', 'sky', 'grey']);
  });

  it('hands an ILBM to other programs as PNG, and plays an 8SVX', async () => {
    await clip('PutFile', join(code.folder, 'picture.iff'));
    const args = ['-display', display.name, '-selection', 'clipboard', '-o', '-t', 'image/png'];
    assert.deepEqual((await run('xclip', args)).bytes, Buffer.from(ilbmToPng(PICTURE)));
    await clip('PutFile', join(code.folder, 'sound.iff'));
    await clip('ShowClip');
    const audio = code.page
      .frameLocator('iframe.webview')
      .frameLocator('#active-frame')
      .locator('audio');
    await eventually(async () => assert.equal(await audio.evaluate((a) => a.duration), 4 / 8000));
    await listIs(rows(), ['8SVX 52 B', 'ILBM 64 B', 'gray', 'sky', 'grey']);
    await code.command('View: Close All Editors');
  });

  it('stops on Quit until it is resumed', async () => {
    assert.equal((await clip('Quit')).status, 0);
    await view().getByText('A script has stopped capture.').waitFor();
    assert.equal((await clip('IsOpen')).stdout, '');
    await code.command('Backtrail: Resume Keeping Copies');
    await until(async () => (await clip('IsOpen')).status === 0);
    await copyOnceWatched('resumed');
  });

  it('shares one history between two windows, and the port outlasts either', async () => {
    const second = await code.page.context().newPage();
    await second.goto(code.page.url().replace(/project/, ''));
    await topIs('resumed', second);
    display.copy('seen twice');
    await topIs('seen twice', second);
    await topIs('seen twice');
    const asking = clip('RequestResponse', 'PROMPT', 'Still there?');
    await second.locator('.monaco-dialog-box').getByText('Still there?').waitFor();
    // With no goodbye, as when a connection drops, its extension host lives on.
    await second.evaluate('WebSocket.prototype.send = () => {}; 0');
    await second.close();
    const { status, stderr } = await asking;
    assert.equal(status, 10);
    assert.match(stderr, /window stopped answering/);
    assert.equal((await clip('PutText', 'still there')).status, 0);
    await eventually(async () =>
      assert.deepEqual((await labels(rows())).slice(0, 3), [
        'still there',
        'seen twice',
        'resumed',
      ]),
    );
  });

  it('lists a long history a page at a time', async () => {
    const store = openStore({ home: code.user.data });
    store.write(() => {
      for (let n = 0; n < 1000; n++)
        insertClip(store, { unit: 0, type: 'FTXT', text: `old ${n}`, createdAt: n });
    });
    store.close();
    const size = () => rows().first().getAttribute('aria-setsize');
    await until(async () => (await size()) === '101');
    await rows().first().click(ON_LABEL);
    await press('End', 'Enter');
    await until(async () => (await size()) === '201');
  });

  it('goes on capturing editor copies when the X server dies', async () => {
    await display.stop();
    await code.open('empty.txt');
    await press('Control+a', 'Control+c');
    await until(async () => (await clip('GetTextItem', '0')).stdout === 'greysky');
    await code.command('Notifications: Show Notifications');
    const notices = code.page.locator('.notifications-center.visible');
    await notices.waitFor();
    assert.equal(await notices.locator('.codicon-error').count(), 0);
  });
});

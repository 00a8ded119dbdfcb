import { decode } from 'fast-png';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { viewableFile } from '../../src/clips/formats';
import { runCall } from '../../src/clips/script/run';
import { MAX_CLIP_BYTES } from '../../src/clips/settings';
import { writeGroup } from '../../src/iff/chunks';
import { writeFtxt } from '../../src/iff/ftxt';
import { iterateClips, pinClips } from '../../src/trail/clips/clips';
import { chunk, form, PICTURE, SOUND } from '../iff/build';
import { needsUnix } from '../support/needs';
import { writeFiles } from '../support/sandbox';
import { until } from '../support/until';
import { filesHolding, TOKEN, user } from './support';

const STYLED = Buffer.concat([form('FTXT', chunk('CHRS', '\x9b1mbold\xe9')), Buffer.alloc(5)]);
const FILES = {
  'picture.iff': PICTURE,
  'sound.8svx': SOUND,
  'styled.iff': STYLED,
  'empty.iff': form('EMTY'),
  'cut.iff': PICTURE.subarray(0, 30),
  'mixed.iff': writeGroup('CAT ', '    ', [SOUND, PICTURE]),
  'prose.txt': 'FORMAT the disk',
  'utf16.txt': Buffer.from('\ufeffé\r\n', 'utf16le'),
  'latin1.txt': Buffer.from('é\r\n', 'latin1'),
};

/** Each line is `COMMAND => CODE VALUES`; without an arrow, the command just succeeds. */
async function check(me, script) {
  for (const line of script.trim().split(/\n\s*/)) {
    const [command, expected = '0'] = line.split(' => ');
    const { code, values = {}, message } = await me.run(command);
    const got = [code, ...('text' in values ? [values.text] : Object.values(values))].join(' ');
    assert.equal(got, expected, `${command} gave ${got}: ${message}`);
  }
}

describe('script commands', () => {
  it('gives text as its CHRS chunks too, and counts those', async () => {
    const me = user({}, { 'two.iff': form('FTXT', chunk('CHRS', 'one '), chunk('CHRS', 'two')) });
    await check(me, 'PutFile two.iff');
    assert.equal((await me.run('ItemInfo')).values.numchrs, 2);
    for (const name of ['GetTextItem', 'GetTextClip'])
      assert.deepEqual((await me.run(name)).values, { text: 'one two', clip: ['one ', 'two'] });
  });

  for (const [name, script] of Object.entries({
    'an empty history': `
      HistoryInfo => 0 0 0
      GetSelected => 0 -1
      GetTextClip => 5
      GetTextItem => 5
      DeleteItem 0 => 5
      DeleteAllItems`,
    "the original manual's calls": `
      GetPrefs ICONS => 0 0
      GetPrefs PREFS REQTOOLS VAR x => 0 1
      SetPrefs ICONS 1
      SetPrefs REQTOOLS VALUE 0
      GetPrefs ICONS => 0 1
      GetPrefs REQTOOLS => 0 0
      HistoryInfo STEM TEST. => 0 0 0
      ChangeWindow LEFTEDGE -1 TOPEDGE 20 WIDTH 300 => 5
      MoveWindow TOP 1 LEFT 2 => 5
      Show PUBSCREEN Workbench => 5
      PutText VAR x
      GetTextClip VAR=x => 0 VAR x`,
    'items and the selection': `
      puttext one  and text
      PUTTEXT "t*"w😀"
      PutText TEXT=three
      HistoryInfo => 0 3 25
      GetTextItem 2 => 0 one  and text
      ItemInfo ITEM=1 => 0 FTXT 7 1
      GetSelected => 0 0
      SelectItem 2
      SelectItem -1 RELATIVE
      GetTextItem => 0 t"w😀
      SelectItem 2 RELATIVE => 5
      GetTextItem 3 => 5
      GetTextItem -1 => 5
      GetTextClip => 0 three
      PutItem
      GetTextClip => 0 t"w😀
      GetTextItem 0 => 0 three
      DeleteItem
      GetSelected => 0 -1
      SelectItem 1 RELATIVE => 5
      GetTextClip => 5
      DeleteAllItems => 5
      DeleteAllItems FORCE
      HistoryInfo => 0 0 0`,
    'locks, which nest': `
      LockHistory
      LockHistory
      UnlockHistory
      PutText unlisted
      GetTextClip => 0 unlisted
      HistoryInfo => 0 0 0
      UnlockHistory
      UnlockHistory => 5
      PutText listed
      HistoryInfo => 0 1 6
      LockGUI
      UnlockGUI
      UnlockGUI => 5`,
    'a pause': `
      CxActivate => 5
      CxInactivate
      CxInactivate => 5
      PutText unlisted
      HistoryInfo => 0 0 0
      CxActivate
      ClearClipboard
      GetTextClip => 5`,
    preferences: `
      GetPrefs textasiff => 0 0
      SetPrefs TEXTASIFF 1
      GetPrefs TEXTASIFF => 0 1
      SetPrefs FULLMATCH 0
      GetPrefs MATCH => 0 1
      SetPrefs MATCH 0
      PutText a
      PutText a
      HistoryInfo => 0 2 2
      SetPrefs MAXCLIPS -1 => 10
      SetPrefs CLIPUNIT 256 => 10
      GetPrefs constructor => 10`,
    files: `
      PutFile picture.iff
      ItemInfo => 0 ILBM 64 0
      GetTextClip => 5
      PutFile styled.iff
      GetTextClip => 0 boldé
      PutFile mixed.iff
      ItemInfo => 0 8SVX 128 0
      PutFile prose.txt
      PutFile cut.iff => 10
      PutFile missing => 10
      GetTextClip => 0 FORMAT the disk
      PutFile empty.iff
      GetTextClip => 5
      PutFile utf16.txt
      PutFile latin1.txt
      ItemInfo => 0 FTXT 4 1
      HistoryInfo => 0 5 244`,
    'what needs a window': `
      PutText a
      ShowItem => 5
      SaveClipAs => 5
      PutFile prose.txt REQUEST => 5
      Show => 5
      IsOpen => 5
      Quit => 5
      RequestNotify hello => 5
      RequestResponse PROMPT sure? => 10
      MoveWindow 1 2 => 5`,
    'wrong calls': `
      Frobnicate => 10
      toString => 10
      PutText => 10
      ItemInfo one => 10
      HistoryInfo 1 => 10
      PutText "open => 10
      SaveItemAs ? => 0 NAME,ITEM/N,REQUEST/S`,
  })) {
    it(`handle ${name}`, () => check(user({}, FILES), script));
  }

  it('save IFF byte for byte, or as PNG or WAV by the name', async () => {
    const me = user({}, FILES);
    await check(
      me,
      `PutFile styled.iff
       SaveClipAs "my é.iff"
       PutFile sound.8svx
       PutFile picture.iff
       SaveItemAs out.PNG
       SaveClipAs out.wav 1
       SaveItemAs wrong.png 1 => 10
       PutText €
       SaveClipAs plain
       SetPrefs TEXTASIFF 1
       SaveClipAs wrapped
       SaveClipAs no/folder => 10`,
    );
    const read = (name) => readFileSync(join(me.home, name));
    assert.deepEqual(read('my é.iff'), STYLED);
    assert.equal(decode(read('out.PNG')).width, 2);
    assert.equal(read('out.wav').toString('latin1', 8, 12), 'WAVE');
    assert.ok(!existsSync(join(me.home, 'wrong.png')));
    assert.deepEqual([read('plain'), read('wrapped')], [Buffer.from('€'), writeFtxt('€')]);
  });

  it('name the offset in a damaged file, and refuse one over the limit', async () => {
    const me = user({}, { ...FILES, huge: '' });
    truncateSync(join(me.home, 'huge'), MAX_CLIP_BYTES * 2);
    for (const [name, message] of [
      ['cut.iff', /cut\.iff is a damaged IFF file: FORM claims 56 bytes.*offset 0/],
      ['huge', /huge is over the 64 MB that a clip can hold/],
      ['.', /home-\w+: illegal operation on a directory/],
    ])
      assert.match((await me.run(`PutFile ${name}`)).message, message);
  });

  it('show an IFF file of another type as the list of its chunks', () => {
    const { bytes } = viewableFile({ type: 'SMUS', bytes: form('SMUS', chunk('NAME', 'abc')) });
    assert.equal(bytes.toString(), 'FORM SMUS  16 bytes\n  NAME  3 bytes\n');
  });

  it('ask before deleting a pinned clip', async () => {
    const me = user();
    await me.run('PutText a');
    pinClips(me.store, [[...iterateClips(me.store)][0].id], true);
    assert.match((await me.run('DeleteItem 0')).message, /Add FORCE/);
    await check(me, 'DeleteItem 0 FORCE\nHistoryInfo => 0 0 0');
  });

  for (const command of ['DeleteItem 1', 'DeleteAllItems FORCE']) {
    it(`leave no trace after ${command}`, async () => {
      const me = user();
      await check(me, `PutText ${'quokka '.repeat(9000)}\nPutText other\nPutItem 1`);
      assert.notDeepEqual(filesHolding(me.data, 'quokka'), []);
      await check(me, `${command}\nGetTextClip => 5`);
      assert.deepEqual(filesHolding(me.data, 'quokka'), []);
    });
  }

  it('put a secret on a private clipboard, but nowhere in the data folder', async () => {
    const me = user();
    assert.match(
      (await me.run(`PutText ${TOKEN}`)).message,
      /skipped it because .* holds a secret/,
    );
    await check(me, `GetTextClip => 0 ${TOKEN}\nHistoryInfo => 0 0 0\nClearClipboard`);
    assert.deepEqual(filesHolding(me.data, TOKEN), []);
  });

  it('start a viewer without a shell, and remove its file with the clip', async function () {
    needsUnix(this);
    const me = user({}, FILES);
    const log = join(me.home, 'args.json');
    const script = `fs.writeFileSync(process.argv[1], JSON.stringify(process.argv.slice(2)))`;
    me.settings({
      'backtrail.clips.viewer': [process.execPath, '-e', script, log, '$HOME; *'],
      'backtrail.clips.viewerGetsType': true,
      'backtrail.clips.tempFolder': join(me.home, 'my temp'),
    });
    await check(me, 'PutFile picture.iff\nShowClip');
    const [word, file, type] = await until(() => JSON.parse(readFileSync(log, 'utf8')));
    assert.deepEqual([word, type, readFileSync(file)], ['$HOME; *', 'ILBM', PICTURE]);
    assert.ok(file.startsWith(join(me.home, 'my temp')));
    await check(me, 'PutText plain\nShowClip');
    await until(() => JSON.parse(readFileSync(log, 'utf8'))[2] === 'text');
    assert.equal(statSync(file).mode & 0o777, 0o600);
    await me.run('DeleteItem 0');
    assert.ok(!existsSync(file));

    me.settings({ 'backtrail.clips.viewer': [join(me.home, 'missing')] });
    await me.run('PutText a');
    assert.match((await me.run('ShowItem')).message, /did not start.*backtrail\.clips\.viewer/);
  });

  it('hold arguments given by name to the template', async () => {
    const session = user().session();
    assert.deepEqual(await runCall(session, 'PutText', { text: 'TEXT ?' }), { code: 0 });
    assert.deepEqual((await runCall(session, 'GetTextItem', { item: 0 })).values, {
      text: 'TEXT ?',
      clip: ['TEXT ?'],
    });
    for (const [name, args, message] of [
      ['PutText', {}, /"text" needs a string/],
      ['ItemInfo', { item: 0.5 }, /"item" needs a whole number/],
      ['ItemInfo', { itme: 0 }, /"itme" is no argument/],
    ])
      assert.match((await runCall(session, name, args)).message, message);
  });

  it('give back any text, and any IFF file, exactly', async () => {
    const me = user({ ignoreCase: true });
    const text = fc.string({ unit: 'binary', minLength: 1 });
    const property = fc.asyncProperty(text, fc.uint8Array(), async (value, data) => {
      await runCall(me.session(), 'PutText', { text: value });
      assert.equal((await me.run('GetTextClip')).values.text, value);
      const file = form('TEST', chunk('DATA', data));
      writeFiles(me.home, { file });
      await check(me, 'PutFile file\nSaveItemAs copy');
      assert.deepEqual(readFileSync(join(me.home, 'copy')), file);
    });
    await fc.assert(property, { seed: 22, numRuns: 50 });
  });
});

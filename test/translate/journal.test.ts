import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { apply, undo } from '../../src/translate/preview/journal';
import { readSide, stage } from '../../src/translate/preview/stage';
import { tempDir, writeFiles } from '../support/sandbox';
import { compile } from './support';

/** Previews a and b in place, and b to the new file c. */
async function preview() {
  const root = writeFiles(tempDir(), { a: Buffer.from('\ufeffred', 'utf16le'), b: 'red' });
  const [folder, stop] = [tempDir(), new AbortController()];
  const jobs = ['aa', 'bb', 'bc'].map(([from, to]) => ({
    name: to,
    source: join(root, from),
    destination: join(root, to),
  }));
  const { staged } = await stage(compile('red\\_tan\ntan\\_ash'), jobs, folder, []);
  const read = (name) => readFileSync(join(root, name), 'latin1').replace(/[^a-z]/g, '');
  return {
    root,
    folder,
    staged,
    stop,
    state: () => readdirSync(root).sort().map(read).join(' '),
    apply: (unsaved = [], onFile = (_path, _index) => {}) =>
      apply(folder, staged, unsaved, stop.signal, onFile),
  };
}

describe('translate: preview, apply and undo', () => {
  it('writes nothing until applied, and takes the whole run back', async () => {
    const run = await preview();
    assert.equal(run.state(), 'red red');
    assert.deepEqual(await readSide(run.staged[0].after), { text: 'tan', cut: false });
    assert.deepEqual(await run.apply(), { done: 3, left: [] });
    assert.equal(run.state(), 'tan tan ash');
    assert.deepEqual(await undo(run.folder, []), { done: 3, left: [] });
    assert.equal(run.state(), 'red red');
  });

  it('leaves files that were saved, made or edited after the preview', async () => {
    const run = await preview();
    writeFiles(run.root, { b: 'mine', c: 'made' });
    assert.equal((await run.apply([join(run.root, 'a')])).left.length, 3);
    assert.equal(run.state(), 'red mine made');
  });

  it('leaves an edited file on undo, and can undo it once the edit is gone', async () => {
    const run = await preview();
    await run.apply();
    writeFiles(run.root, { b: 'mine' });
    assert.equal((await undo(run.folder, [join(run.root, 'c')])).left.length, 2);
    assert.equal(run.state(), 'red mine ash');
    writeFiles(run.root, { b: 'tan' });
    assert.deepEqual(await undo(run.folder, []), { done: 2, left: [] });
    assert.equal(run.state(), 'red red');
  });

  it('leaves the file in hand on Cancel, and undoes a run that was cut short', async () => {
    const run = await preview();
    const tally = await run.apply([], (_path, index) => index === 1 && run.stop.abort());
    assert.deepEqual([tally, run.state()], [{ done: 1, left: [] }, 'tan red']);
    appendFileSync(join(run.folder, 'journal.jsonl'), '\n{"path":"/cut sh');
    assert.deepEqual(await undo(run.folder, []), { done: 1, left: [] });
    assert.equal(run.state(), 'red red');
  });

  it('does not write a file whose old content it cannot keep', async () => {
    const run = await preview();
    writeFiles(run.folder, { '1.old/in the way': '' });
    const { left } = await run.apply();
    assert.deepEqual([left.length, run.state()], [1, 'tan red ash']);
    rmSync(run.folder, { recursive: true });
    assert.deepEqual(await undo(run.folder, []), { done: 0, left: [] });
  });
});

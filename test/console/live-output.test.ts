import fc from 'fast-check';
import assert from 'node:assert/strict';
import { LiveOutput } from '../../src/console/record/live-output';
import { piecesOf } from '../../src/console/record/raw-output';
import { Screen } from '../../src/console/screen/screen';
import { readLines, readOutput, readRichOutput } from '../../src/trail/commands/output';
import { beginCommand } from '../../src/trail/commands/record';
import { joinRich, plainText, richLines } from '../../src/trail/output/rich-text';
import { sgrCodes } from '../../src/trail/output/style';
import { OutputWriter } from '../../src/trail/output/writer';
import { SEED, trail } from '../trail/support';

const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map((list) => list.join(''));

/** Each line, with its styled stretches as `<codes:text>`. */
function markUp(rich) {
  return [...richLines(rich)].map(({ text, styled }) =>
    styled.reduceRight(
      (line, span) =>
        `${line.slice(0, span.start)}<${sgrCodes(span)}:${text.slice(span.start, span.end)}>${line.slice(span.end)}`,
      text,
    ),
  );
}

/** Chunks are text, a new width, or `[text, ms since the start]`. */
async function read(chunks, { columns = 20, moreFollows = false } = {}) {
  const screen = new Screen(columns, 5);
  const pieces = [];
  const target = { add: (raw) => pieces.push(...piecesOf(raw)), save() {}, isBusy: false };
  const output = new LiveOutput(screen, target, 0, 1e7);
  for (const chunk of chunks) {
    const [text, time = 0] = Array.isArray(chunk) ? chunk : [chunk];
    if (typeof text === 'number') screen.resize(text, 5);
    else await screen.write(Buffer.from(text), moreFollows, time);
  }
  await screen.catchUp();
  output.finish();
  return joinRich(...pieces);
}

const cut = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );

describe('the look of output', () => {
  for (const [name, chunks, expected] of [
    ['colours', ['\x1b[31ma\x1b[92mb\x1b[38;5;200mc\x1b[m d'], ['<31:a><92:b><38;5;200:c> d']],
    ['exact colours', ['\x1b[38;2;1;2;3;48:2::4:5:6ma'], ['<38;2;1;2;3;48;2;4;5;6:a>']],
    ['faces', ['\x1b[1ma\x1b[0;3mb\x1b[0;4mc\x1b[0;2;7;9md'], ['<1:a><3:b><4:c><2;7;9:d>']],
    ['a style over two lines', ['\x1b[1ma\r\nb\x1b[m\r\n'], ['<1:a>', '<1:b>']],
    ['wide characters', ['日😀e\u0301\x1b[32m本\x1b[m.'], ['日😀e\u0301<32:本>.']],
    ['a wrapped line', [`${'a'.repeat(18)}   \x1b[31mb`], [`${'a'.repeat(18)}   <31:b>`]],
    ['what is drawn over', ['\x1b[33mwait\r\x1b[32mok\x1b[m\r\n'], ['<32:ok><33:it>']],
    ['no other sequence', ['\x1b]8;;http://a\x07\x1b]8;;\x07\x1b]0;t\x07\x1b[5ma'], ['a']],
    [
      'bars that are redrawn after a resize',
      ['first, and longer\r\na 1\r\nb 1\r\n', 6, 30, '\x1b[2Aa 9\r\nb 9\r\n'],
      ['first, and longer', 'a 9', 'b 9'],
    ],
  ]) {
    it(`keeps ${name}`, async () => assert.deepEqual(markUp(await read(chunks)), expected));
  }

  it('gives each line the time when it was printed, not when it scrolled away', async () => {
    const many = 'x\r\n'.repeat(6000);
    const rich = await read([['a\r\nb', 140], ['b\r\n', 1000], 8, [many, 2260], ['end', 9000]]);
    const ticks = [...richLines(rich)].map((line) => line.ticks);
    assert.deepEqual(ticks, [1, 10, ...Array(6000).fill(23), 90]);
  });

  it('is the same in a flood, with and without the emulator', async () => {
    const codes = ['', '0', '1;31', '22', '4', '39', '44', '49', '38;5;9', '48;2;1;2;3', '7;97'];
    const line = textOf(
      'a',
      'word ',
      'é',
      '\x1b[K',
      '\r\n',
      ...codes.map((code) => `\x1b[${code}m`),
    );
    const extra = fc.constantFrom(
      '',
      '\x1b[m\r\n\x1b[4ma\tb\r\n',
      '\r\nab\r\x1b[32mcd\r\n',
      '\r\nabc\r\x1b[35md\r\n',
    );
    await fc.assert(
      fc.asyncProperty(line, extra, async (body, more) => {
        const unit = `${body}\r\n${more}`;
        const bytes = Buffer.from(`\x1b[36m${unit.repeat(Math.ceil(36_000 / unit.length))}end`);
        const expected = markUp(await read(cut(bytes, 4000), { columns: 200 }));
        const bypassed = await read(cut(bytes, 12_001), { columns: 200, moreFollows: true });
        assert.deepEqual(markUp(bypassed), expected);
      }),
      { ...SEED, numRuns: 25 },
    );
  });
});

describe('capped output', () => {
  function start(t, cap) {
    const id = beginCommand(t.store, { command: 'run', startedAt: Date.now(), pid: process.pid });
    return { id, writer: new OutputWriter(t.store, id, cap) };
  }

  it('is whole within the cap, and otherwise accounts for every byte', () => {
    const t = trail();
    const piece = fc.tuple(textOf('a', 'é', '日', ' ', '\n', 'x'.repeat(2000)), fc.boolean());
    fc.assert(
      fc.property(fc.array(piece), fc.nat(60_000), (pieces, cap) => {
        const { id, writer } = start(t, cap);
        const target = {
          add: (raw) => [...piecesOf(raw)].forEach((piece) => writer.add(piece)),
          skip: (bytes) => writer.skip(bytes),
        };
        const output = new LiveOutput(new Screen(20, 5), target, 0, cap);
        for (const [text, isSaved] of pieces) {
          output.append(text);
          if (!isSaved) continue;
          output.finish();
          writer.save(Date.now());
        }
        output.finish();
        writer.end(Date.now());
        const [whole, text] = [pieces.map(([text]) => text).join(''), readOutput(t.store, id)];
        if (Buffer.byteLength(whole) <= cap) return assert.equal(text, whole);
        const [first, missing, tail] = text.split(/\[Backtrail: (\d+) .*\]\n/);
        const headBytes = Buffer.byteLength(whole) - Buffer.byteLength(tail) - missing;
        const head = Buffer.from(whole).subarray(0, headBytes).toString();
        assert.ok(whole.endsWith(tail) && [head, `${head}\n`].includes(first));
        assert.ok(Buffer.byteLength(head + tail) <= cap);
      }),
      { ...SEED, numRuns: 150 },
    );
  });

  it('rolls on for as long as a command runs, and a search gives the lines as they are shown', () => {
    const t = trail();
    const { id, writer } = start(t, 40_000);
    for (let i = 0; i < 400; i++) {
      writer.add(plainText(`request ${i}; ${'served '.repeat(70)}\n`));
      writer.save(Date.now(), plainText(`draft ${i};\n`));
      if (i % 100 === 50) t.index();
    }
    const lines = readOutput(t.store, id).split('\n');
    assert.ok(lines.join('\n').length < 44_000);
    for (const words of ['request 0;', 'request 380;', 'draft 399;']) {
      const [{ match, text }] = t.find(words, { phrase: true });
      assert.ok(text.startsWith(words) && lines[match.line].startsWith(words), words);
      assert.deepEqual(readLines(t.store, id, match.line, 1), [lines[match.line]]);
    }
    for (const words of ['request 150;', 'draft 398;'])
      assert.deepEqual(t.find(words, { phrase: true }), []);
  });

  it('loses nothing to a save that fails, and writes nothing when nothing has changed', () => {
    const t = trail();
    const { id, writer } = start(t, 1e6);
    const lines = Array.from({ length: 30_000 }, (_, i) => `${Math.sin(i)}\n`).join('');
    writer.add(plainText(lines));
    t.store.db.exec('PRAGMA max_page_count = 1');
    assert.throws(() => writer.save(Date.now()), /the disk is full/);
    t.store.db.exec('PRAGMA max_page_count = 100000');
    writer.save(Date.now());
    assert.equal(readRichOutput(t.store, id).text, lines);
    const changes = () => t.store.get('SELECT total_changes() AS n').n;
    const before = changes();
    writer.save(Date.now(), plainText('an unfinished line'));
    assert.equal(changes(), before);
  });
});

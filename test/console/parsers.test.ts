import fc from 'fast-check';
import assert from 'node:assert/strict';
import { wrapLine } from '../../src/console/buffer/display-mode';
import { parseHistoryArguments } from '../../src/console/history/arguments';
import { formatEntries } from '../../src/console/history/entries';
import { formatHistoryFile, parseHistoryFile } from '../../src/console/history/history-file';
import { MarkScanner, MAX_MARK_BYTES } from '../../src/console/marks';
import { resolveCommand } from '../../src/console/record/typed-command';
import { plainLines } from '../../src/console/screen/plain-lines';
import { Screen } from '../../src/console/screen/screen';

const SEEDED = { seed: 1, numRuns: 500 };
const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }).map((list) => list.join(''));

function cut(bytes, sizes) {
  const chunks = [];
  for (let at = 0, turn = 0; at < bytes.length;)
    chunks.push(bytes.subarray(at, (at += sizes[turn++ % sizes.length])));
  return chunks;
}

describe('marks', () => {
  function scan(chunks) {
    const events = [''];
    const scanner = new MarkScanner('N0', {
      output: (bytes) => (events[events.length - 1] += bytes.toString('latin1')),
      mark: (mark) => events.push(mark, ''),
    });
    for (const chunk of chunks) scanner.write(chunk);
    return events;
  }

  it('reads the genuine ones, and leaves the others in the output', () => {
    const text =
      'a\x1b]633;E;é\\x3b\\\\x0a\\x0a;N0\x07\x1b]633;D;1;N1\x07\x1b]633;\x1b]633;D;2;N0\x07b';
    assert.deepEqual(scan([Buffer.from(text)]), [
      'a',
      { kind: 'command', text: 'é;\\x0a\n', certainty: 'exact' },
      '\x1b]633;D;1;N1\x07\x1b]633;',
      { kind: 'done', exitCode: 2 },
      'b',
    ]);
  });

  it('reads the same however the reads cut the bytes', () => {
    const stream = textOf(
      '\x1b',
      ']',
      '\x1b]633;',
      '\x1b]633;C;N0\x07',
      'E;',
      'é',
      ';N0\x07',
      '\x07',
      'D;1',
      '\\',
    );
    fc.assert(
      fc.property(
        stream,
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
        (text, sizes) => {
          const bytes = Buffer.from(`${text}\x07`);
          assert.deepEqual(scan(cut(bytes, sizes)), scan([bytes]));
        },
      ),
      SEEDED,
    );
  });

  it('does not hold an endless mark', () => {
    const bytes = Buffer.from(`\x1b]633;${'x'.repeat(MAX_MARK_BYTES + 70_000)}`);
    assert.equal(scan(cut(bytes, [65536]))[0].length, bytes.length);
  });
});

describe('the screen as text', () => {
  async function read(chunks, columns = 20, moreFollows = false) {
    const screen = new Screen(columns, 5);
    let text = '';
    const reader = screen.open((piece) => (text += piece));
    for (const chunk of chunks)
      await (typeof chunk === 'number'
        ? screen.resize(chunk, 5)
        : screen.write(Buffer.from(chunk), moreFollows));
    await screen.write(Buffer.alloc(0));
    screen.close(reader);
    return text;
  }
  const lines = (count) => Array.from({ length: count }, (_, at) => `${at}\r\n`).join('');

  for (const [name, chunks, expected] of [
    ['several progress bars', ['a 1\r\nb 1\r\n\x1b[2Aa 9\r\nb 9\r\n'], 'a 9\nb 9\n'],
    ['blanks at the margin', [`${'a'.repeat(18)}    b  \r\n`], `${'a'.repeat(18)}    b\n`],
    ['wide characters at the margin', [`a${'日'.repeat(12)}😀\r\n`], `a${'日'.repeat(12)}😀\n`],
    ['a line taller than the screen', [`${'ab'.repeat(5000)}\r\n`], `${'ab'.repeat(5000)}\n`],
    ['a cleared screen', ['a\r\nb\x1b[H\x1b[2J\x1b[3Jc\r\n'], 'a\nb\nc\n'],
    ['a reset', [`${lines(8)}\x1bcc\r\n`], `${lines(8).replaceAll('\r', '')}c\n`],
    [
      'the alternate screen after scrolling',
      [`${lines(8)}\x1b[?1049h${lines(9)}\x1b[?1049lc`],
      `${lines(8).replaceAll('\r', '')}c`,
    ],
    [
      "apt's status row",
      [`\x1b[1;4r${lines(8)}\x1b7\x1b[5;1H50%\x1b[2K\x1b[r\x1b8`],
      lines(8).replaceAll('\r', ''),
    ],
    [
      'resizes',
      [`${'a'.repeat(30)}\r\nb\r\n`, 8, `${'c'.repeat(10)}\r\n`, 40, 'd'],
      `${'a'.repeat(30)}\nb\n${'c'.repeat(10)}\nd`,
    ],
    ['plain lines inside an escape sequence', [`\x1bPq${lines(3000)}\x1b\\a`], 'a'],
  ]) {
    it(`reads ${name}`, async () => assert.equal(await read(chunks), expected));
  }

  it('reads a flood the same with and without the emulator', async () => {
    const line = textOf('a', 'word ', ' ', 'é', '日', '\x1b[31m', '\x1b[K', '\r\n', '\r\n');
    const odd = textOf(
      '\t',
      'a',
      '\r\n',
      '\r',
      '\x1b[A',
      '\x1b[?1049h',
      '\x1b[?1049l',
      '\x1b[2;4r',
      '\x1b[r',
    );
    await fc.assert(
      fc.asyncProperty(
        odd,
        line,
        fc.constantFrom('', 'a\tb\r\n'),
        odd,
        async (before, body, tabs, after) => {
          const bytes = Buffer.from(
            before + `${body}\r\n${tabs}`.repeat(Math.ceil(12_000 / (body.length + 2))) + after,
          );
          const emulated = (all) => read(cut(all, [4000]), 300);
          assert.equal(await read([bytes], 300), await emulated(bytes));
          const longer = Buffer.concat([bytes, bytes, bytes]);
          assert.equal(await read(cut(longer, [11_001]), 300, true), await emulated(longer));
        },
      ),
      { ...SEEDED, numRuns: 40 },
    );
  });

  for (const [name, between] of [
    ['nothing', ''],
    ['a move back up', '\x1b[3Aover'],
    ['a bare line feed', 'a\nb'],
  ]) {
    it(`reads a flood whose slabs are cut anywhere near ${name}`, async () => {
      const half = `${lines(2500)}é日`;
      const bytes = Buffer.from(`${half}${between}\r\n${lines(2500)}`);
      const expected = await read(cut(bytes, [4000]));
      for (let at = half.length - 3; at < half.length + 16; at++)
        assert.equal(await read([bytes.subarray(0, at), bytes.subarray(at)], 20, true), expected);
    });
  }

  it('reads plain lines as the emulator does, rows that are drawn again included', async () => {
    const line = textOf(
      ...['a', 'word', '~12345678', ' ', '\t', '\r', '\r', '\x1b[K', '\x1b[1;31m', 'é', '日'],
    ).chain((text) => fc.nat(12).map((words) => text.split(/(?<=[ad8])/, words).join('')));
    let taken = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 2 }), async (lines) => {
        const bytes = Buffer.from(lines.map((text) => `${text}\r\n`).join(''));
        const text = plainLines(bytes, 20)?.text.toString();
        if (text === undefined) return;
        taken += Number(/\r[^\r\n]/.test(bytes.toString()));
        assert.equal(text, await read([bytes]));
      }),
      { ...SEEDED, numRuns: 4000 },
    );
    assert.ok(taken > 100, `${taken} redrawn rows were tried`);
  });

  it('wraps for display by the width of characters', () => {
    assert.deepEqual(wrapLine('a日本e\u0301x\x1b', 4), ['a日', '本e\u0301x', '␛']);
  });
});

describe("bash's command, from its history and the screen", () => {
  for (const [name, entry, certainty, typed, command] of [
    ['a tab', 'echo\ta', 'exact', ['echo    a'], 'echo\ta'],
    ['a repeat', 'ls', 'repeat', ['ls'], 'ls'],
    ['a repeat with a leading space', 'ls', 'repeat', [' ls'], ' ls'],
    ['a private command under other output', 'ls', 'repeat', ['job done', ' secret'], undefined],
    ['a screen that shows nothing', 'ls', 'repeat', [], undefined],
    ['a spoilt screen', 'ls -l', 'exact', ['ls job done', ' -l'], 'ls -l'],
  ]) {
    it(name, () => assert.equal(resolveCommand(entry, certainty, typed).command, command));
  }
});

describe('history files and arguments', () => {
  const command = textOf('a', ' ', '\\', '\n', '#', '1', '"', 'é').map((text) => `c${text}c`);
  const entries = fc
    .array(command)
    .map((texts) => texts.map((text, at) => ({ number: at + 1, text })));

  it('reads back what it saved', () => {
    fc.assert(
      fc.property(entries, (list) =>
        assert.deepEqual(
          parseHistoryFile(formatHistoryFile(list)),
          list.map(({ text }) => text),
        ),
      ),
      SEEDED,
    );
  });

  it('reads a listing, with or without times', () => {
    const list = [
      { number: 9, text: 'for a\n1  b' },
      { number: 100000, text: '7 x', stamp: '[Mon  1 Jan 10:00] ' },
    ];
    assert.deepEqual(parseHistoryFile(formatEntries(list, true), '[%a %e %b %R] '), [
      'for a\n1  b',
      '7 x',
    ]);
    assert.deepEqual(parseHistoryFile('2to3 x\n7  y\n'), ['2to3 x', '7  y']);
  });

  for (const [line, expected] of [
    ['10', { lines: 10 }],
    ['8 20', { start: 8, lines: 20 }],
    ['lines 8 20', { lines: 8, start: 20 }],
    ['run 5', { run: true, start: 5, lines: 1 }],
    ['run 5 3', { run: true, start: 5, lines: 3 }],
    ['3 run start 5', { run: true, start: 5, lines: 3 }],
    ['file show', { load: 'file', show: true }],
    ['lines x', /LINES needs a whole number/],
    ['save', /SAVE needs a value/],
    ['run', /RUN needs the number/],
    ['size -1', /SIZE cannot be negative/],
  ]) {
    it(`history ${line}`, () => {
      const parse = () => parseHistoryArguments(line.split(' '));
      if (expected instanceof RegExp) assert.throws(parse, expected);
      else assert.deepEqual(parse(), expected);
    });
  }
});

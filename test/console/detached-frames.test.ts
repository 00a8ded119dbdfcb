import { Terminal as Emulator } from '@xterm/headless';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import {
  decodeJson,
  encodeText,
  FrameReader,
  KIND,
  MAX_BODY_BYTES,
} from '../../src/console/detached/frames';
import { CHARS_PER_QUESTION, Pacer, QUESTIONS_PER_REST } from '../../src/console/detached/pacer';
import { Replay, REPLAY_CHARS } from '../../src/console/detached/replay';
import { until } from '../support/until';

const SEEDED = { seed: 633, numRuns: 200 };
const [QUESTION, ANSWER] = ['\x1b[5n', '\x1b[0n'];

function cutAt(whole, places) {
  const ends = [...places.map((place) => place % (whole.length + 1)), whole.length];
  return ends.sort((a, b) => a - b).map((end, at) => whole.slice(ends[at - 1] ?? 0, end));
}

async function draw(text) {
  const screen = new Emulator({ allowProposedApi: true, logLevel: 'off' });
  const seen = { answers: '', titles: [], bells: 0 };
  screen.onData((answer) => (seen.answers += answer));
  screen.onTitleChange((title) => seen.titles.push(title));
  screen.onBell(() => seen.bells++);
  await new Promise((resolve) => screen.write(text, resolve));
  const { active } = screen.buffer;
  const rows = Array.from({ length: active.length }, (_, row) =>
    active.getLine(row).translateToString(true),
  );
  return { ...seen, text: rows.join('\n').trimEnd(), takesPaste: screen.modes.bracketedPasteMode };
}

describe("a detached console's frames", () => {
  it('carry any text in whole characters, wherever the reads cut them', () => {
    const text = fc
      .tuple(fc.string({ unit: 'grapheme' }), fc.nat(20_000))
      .map(([piece, times]) => piece.repeat(times));
    fc.assert(
      fc.property(text, fc.array(fc.nat()), (sent, places) => {
        const reader = new FrameReader();
        const frames = cutAt(encodeText(KIND.output, sent), places).flatMap((piece) =>
          reader.push(piece),
        );
        assert.ok(
          frames.every(({ kind, body }) => kind === KIND.output && body.length <= MAX_BODY_BYTES),
        );
        assert.ok(frames.map(({ body }) => body.toString()).join('') === sent);
      }),
      SEEDED,
    );
  });

  it('take any body for JSON, and find an object or nothing', () => {
    const body = fc.oneof(fc.uint8Array(), fc.json()).map((value) => Buffer.from(value));
    fc.assert(
      fc.property(body, (bytes) => decodeJson({ kind: KIND.hello, body: bytes }) instanceof Object),
      SEEDED,
    );
  });

  it('are refused by their header when they are over the limit', () => {
    fc.assert(
      fc.property(fc.integer({ min: MAX_BODY_BYTES + 1, max: 2 ** 32 - 1 }), (length) => {
        const header = Buffer.alloc(5, KIND.input);
        header.writeUInt32LE(length, 1);
        assert.equal(new FrameReader().push(header), undefined);
      }),
      SEEDED,
    );
  });
});

describe("a detached console's flow control", () => {
  it('changes nothing on the screen, wherever a question falls due', async () => {
    const piece = fc.constantFrom(
      'text',
      'é日',
      '\r\n',
      '\x1b[1;31m',
      '\x1b[3D',
      '\x1b(B',
      '\x1b]0;title\x07',
      '\x1b]2;other\x1b\\',
      '\x1bPzdata\x1b\\',
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(piece, { minLength: 1 }),
        fc.array(fc.nat()),
        fc.nat(30),
        async (pieces, places, lead) => {
          const pacer = new Pacer(() => {});
          pacer.output(' '.repeat(CHARS_PER_QUESTION - 1 - lead));
          const plain = pieces.join('') + 'x'.repeat(31);
          const paced = cutAt(plain, places).map((text) => pacer.output(text));
          assert.deepEqual(await draw(paced.join('')), { ...(await draw(plain)), answers: ANSWER });
        },
      ),
      SEEDED,
    );
  });

  it('holds output for a terminal that is behind, and takes only its own answers', () => {
    let isHeld = false;
    const pacer = new Pacer((hold) => (isHeld = hold));
    let asked = 0;
    for (; !isHeld; asked++)
      assert.ok(pacer.output('y'.repeat(CHARS_PER_QUESTION)).endsWith(QUESTION));
    assert.deepEqual([pacer.input(`a${ANSWER}b`), isHeld], ['ab', false]);
    assert.equal(pacer.input(ANSWER.repeat(asked)), ANSWER);
  });

  it('lets a terminal that keeps up rest now and then, and goes on by itself', async () => {
    let isHeld = false;
    const pacer = new Pacer((hold) => (isHeld = hold));
    for (let asked = 0; asked < QUESTIONS_PER_REST; asked++) {
      assert.equal(isHeld, false);
      pacer.output('y'.repeat(CHARS_PER_QUESTION));
      pacer.input(ANSWER);
    }
    assert.equal(isHeld, true);
    await until(() => !isHeld);
    pacer.output('y'.repeat(CHARS_PER_QUESTION));
    assert.equal(isHeld, false);
  });
});

describe('the output that a returning terminal gets', () => {
  it('is bounded, ends as the screen did, keeps its modes, and asks and rings no more', async () => {
    const replay = new Replay();
    replay.add('\x1b[?2004h');
    for (let line = 0; line < 100_000; line++) replay.add(`line ${line}\r\n`);
    replay.add('\x1b[6n\x1b[c\x1b[>c\x1b[5n\x07\x1b]0;title\x07% ');
    assert.ok(replay.text().length <= 2 * REPLAY_CHARS + 100);
    assert.match(replay.text(), /^\x1b\[\?2004hline \d+\r/);
    const { text, ...rest } = await draw(replay.text());
    assert.match(text, /line 99999\n%$/);
    assert.deepEqual(rest, { answers: '', titles: ['title'], bells: 0, takesPaste: true });
  });
});

import fc from 'fast-check';
import { decode, encode } from 'fast-png';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { bitmapToPng, pngToBitmap } from '../../../src/clips/sources/windows/bitmap';
import { needs } from '../../support/needs';

const BMP_FILE_HEADER = 14;
const ffmpeg = (args, input?) =>
  execFileSync('ffmpeg', ['-v', 'error', ...args.split(' '), '-'], { input });
const sample = (format, codec) =>
  ffmpeg(`-f lavfi -i testsrc=13x7 -frames 1 -pix_fmt ${format} -c ${codec} -f image2pipe`);
const rgba = (file, codec) => ffmpeg(`-f ${codec}_pipe -i - -pix_fmt rgba -f rawvideo`, file);
/** ffmpeg rounds in its own way. */
const assertClose = (ours, theirs, what) =>
  assert.ok(
    ours.length === theirs.length && ours.every((value, at) => Math.abs(value - theirs[at]) <= 2),
    what,
  );

describe("Windows' bitmaps", () => {
  it('reads every depth, and writes every kind of PNG, as ffmpeg does', function () {
    needs(this, 'ffmpeg');
    for (const format of ['monob', 'pal8', 'rgb555le', 'rgb565le', 'bgr24', 'bgra']) {
      const bmp = sample(format, 'bmp');
      assertClose(
        decode(bitmapToPng(bmp.subarray(BMP_FILE_HEADER))).data,
        rgba(bmp, 'bmp'),
        format,
      );
    }
    for (const format of ['monob', 'pal8', 'gray', 'ya8', 'rgb24', 'gray16be']) {
      const png = sample(format, 'png');
      assertClose(decode(bitmapToPng(pngToBitmap(png))).data, rgba(png, 'png'), format);
    }
  });

  it('keeps every pixel on the way there and back', () => {
    const side = fc.integer({ min: 1, max: 9 });
    const property = fc.property(
      side,
      side,
      fc.uint8Array({ minLength: 324, maxLength: 324 }),
      (width, height, bytes) => {
        const data = bytes.slice(0, width * height * 4).fill(1, 3, 4);
        const back = decode(bitmapToPng(pngToBitmap(Buffer.from(encode({ width, height, data })))));
        assert.deepEqual([back.width, back.height, [...back.data]], [width, height, [...data]]);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('refuses what is cut or too large, and throws on no damage', () => {
    const dib = pngToBitmap(Buffer.from(encode({ width: 3, height: 3, data: new Uint8Array(36) })));
    assert.equal(bitmapToPng(dib.subarray(0, -1)), undefined);
    assert.equal(bitmapToPng(Buffer.from(dib).fill(0x7f, 4, 12)), undefined);
    assert.equal(pngToBitmap(Buffer.from('no picture')), undefined);
    const property = fc.property(
      fc.array(fc.tuple(fc.nat(55), fc.constantFrom(0, 1, 3, 4, 8, 16, 24, 40, 255)), {
        maxLength: 4,
      }),
      (changes) => {
        const damaged = Buffer.from(dib);
        for (const [at, value] of changes) damaged[at] = value;
        const png = bitmapToPng(damaged);
        assert.ok(!png || decode(png).width === damaged.readInt32LE(4));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

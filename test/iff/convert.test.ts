import { decode } from 'fast-png';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeGroup } from '../../src/iff/chunks';
import { ilbmToPng, svxToWav } from '../../src/iff/convert';
import { needs, referenceData } from '../support/needs';
import { tempDir, writeFiles } from '../support/sandbox';
import { bmhd, chunk, form, long, PICTURE, SOUND, vhdr } from './build';

const tool = (program, args, input?) =>
  execFileSync(program, args, { input, stdio: 'pipe', maxBuffer: 1 << 26 });
const saved = (file) => join(writeFiles(tempDir(), { file }), 'file');
const ffmpeg = (file, ...format) => tool('ffmpeg', ['-i', saved(file), ...format, '-']);
const ffmpegPixels = (file, format) => ffmpeg(file, '-f', 'rawvideo', '-pix_fmt', format);
const ffmpegSamples = (file) => ffmpeg(file, '-f', 's8');
const rgba = (file) => Buffer.from(decode(ilbmToPng(file)).data);
const rgb = (file) => Buffer.from(rgba(file).filter((_, i) => i % 4 !== 3));
const noise = (length) => Buffer.from(Array.from({ length }, (_, i) => (i * i * 7 + i * 13) >> 2));
const PPM = Buffer.concat([Buffer.from('P6 21 10 255\n'), noise(21 * 10 * 3)]);

describe('ILBM to PNG', () => {
  const one = { width: 2, height: 1, planes: 1 };
  const colors = chunk('CMAP', [255, 0, 0, 0, 0, 255]);
  const body = chunk('BODY', [0x40, 0]);
  for (const [name, file, expected] of [
    ['a palette', PICTURE, 'ff0000ff0000ffff'],
    ['no palette, as grey', form('ILBM', bmhd(one), body), '000000ffffffffff'],
    [
      'a transparent colour',
      form('ILBM', bmhd({ ...one, masking: 2, transparent: 1 }), colors, body),
      'ff0000ff0000ff00',
    ],
    [
      'a mask plane',
      form('ILBM', bmhd({ ...one, masking: 1 }), colors, chunk('BODY', [0x40, 0, 0x40, 0])),
      'ff0000000000ffff',
    ],
    [
      'ByteRun1 with its no-op',
      form('ILBM', bmhd({ ...one, compression: 1 }), colors, chunk('BODY', [0x80, 0xff, 0x40])),
      'ff0000ff0000ffff',
    ],
    [
      'properties shared by a LIST',
      writeGroup('LIST', 'ILBM', [
        writeGroup('PROP', 'ILBM', [bmhd(one), chunk('CMAP', 'abcdef')]),
        form('ILBM', colors, body),
      ]),
      'ff0000ff0000ffff',
    ],
  ]) {
    it(`draws ${name}`, () => assert.equal(rgba(file).toString('hex'), expected));
  }

  for (const [file, problem] of [
    [form('ILBM', bmhd(one), colors), /no BODY/],
    [form('ILBM', body), /no whole BMHD/],
    [form('ILBM', bmhd({ ...one, width: 65535, height: 65535 }), body), /16777216 pixels/],
    [form('ILBM', bmhd({ width: 4096, height: 4096, planes: 24, compression: 1 }), body), /ends/],
    [form('ILBM', bmhd({ ...one, planes: 13 }), body), /13 bit planes/],
    [form('ILBM', bmhd({ ...one, compression: 2 }), body), /compression 2/],
    [SOUND, /no ILBM form/],
  ]) {
    it(`refuses with ${problem}`, () => assert.match(ilbmToPng(file).problem, problem));
  }

  for (const name of [
    'gradient.iff',
    'gradient-uncompressed.iff',
    'brush-transparent-color.iff',
    'test-stencil.iff',
    'sfx_mwb.1.brush',
    'tb_winmode.ilbm',
  ]) {
    it(`agrees with ilbmtoppm on ${name}`, function () {
      const file = readFileSync(referenceData(this, `iff/${name}`));
      const ours = rgb(file);
      const theirs = tool(needs(this, 'ilbmtoppm', 'netpbm'), [], file);
      assert.ok(ours.equals(theirs.subarray(-ours.length)));
    });
  }

  for (const name of ['ham6.iff', 'brush-transparent-color.iff', 'test-stencil.iff']) {
    it(`agrees with ffmpeg on ${name}, with its transparency`, function () {
      needs(this, 'ffmpeg');
      const file = readFileSync(referenceData(this, `iff/${name}`));
      assert.ok(rgba(file).equals(ffmpegPixels(file, 'rgba')));
    });
  }

  for (const mode of ['-ham6', '-ham8', '-24force']) {
    it(`agrees with ffmpeg on what ppmtoilbm ${mode} writes`, function () {
      needs(this, 'ffmpeg');
      const file = tool(needs(this, 'ppmtoilbm', 'netpbm'), [mode], PPM);
      assert.deepEqual(rgb(file), ffmpegPixels(file, 'rgb24'));
    });
  }

  it('agrees with ffmpeg on extra half-brite', function () {
    needs(this, 'ffmpeg');
    const header = bmhd({ width: 32, height: 8, planes: 6 });
    const rest = [chunk('CMAP', noise(96)), chunk('BODY', noise(4 * 6 * 8))];
    const file = form('ILBM', header, chunk('CAMG', long(0x80)), ...rest);
    assert.deepEqual(rgb(file), ffmpegPixels(file, 'rgb24'));
    assert.deepEqual(rgb(form('ILBM', header, ...rest)), rgb(file), 'without its CAMG');
  });
});

describe('8SVX to WAV', () => {
  it('makes the samples unsigned', () => {
    assert.deepEqual([...svxToWav(SOUND).subarray(44)], [128, 255, 0, 127]);
  });

  it('agrees with sox on a stereo file', function () {
    const sox = needs(this, 'sox');
    const file = readFileSync(referenceData(this, 'iff/sndhdr.8svx'));
    const au = (type, input) => tool(sox, ['-t', type, saved(input), '-t', 'dat', '-']).toString();
    assert.equal(au('wav', svxToWav(file)), au('8svx', file));
  });

  for (const [name, chunks] of [
    ['plain samples', [chunk('BODY', noise(301))]],
    ['stereo', [chunk('CHAN', long(6)), chunk('BODY', noise(300))]],
  ]) {
    it(`agrees with ffmpeg on ${name}`, function () {
      needs(this, 'ffmpeg');
      const file = form('8SVX', vhdr({}), ...chunks);
      assert.deepEqual(ffmpegSamples(svxToWav(file)), ffmpegSamples(file));
    });
  }

  // The standard's DUnpack takes a byte's high half first; ffmpeg takes the low one first.
  it('agrees with ffmpeg on Fibonacci steps, given the halves of each byte swapped', function () {
    needs(this, 'ffmpeg');
    const steps = [0x9a, 0xbc, 0xf0, 0x12, 0x78, 0xe3, 0x45, 0x6d];
    const file = (bytes) => form('8SVX', vhdr({ compression: 1 }), chunk('BODY', [0, 5, ...bytes]));
    const ours = ffmpegSamples(svxToWav(file(steps)));
    assert.deepEqual([...ours.subarray(0, 4)], [6, 8, 11, 16]);
    assert.deepEqual(ours, ffmpegSamples(file(steps.map((byte) => (byte << 4) | (byte >> 4)))));
  });

  it('names a compression that it cannot unpack', () => {
    const file = form('8SVX', vhdr({ compression: 3 }), chunk('BODY', 'ab'));
    assert.deepEqual(svxToWav(file), { problem: 'compression 3 is not supported', offset: 12 });
  });
});

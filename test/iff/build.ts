import { writeChunk, writeGroup } from '../../src/iff/chunks';

export const chunk = (id, data) =>
  writeChunk(id, typeof data === 'string' ? Buffer.from(data, 'latin1') : Buffer.from(data));
export const form = (type, ...chunks) => writeGroup('FORM', type, chunks);
export const long = (value) => [value >>> 24, value >>> 16, value >>> 8, value].map((n) => n & 255);

export function bmhd({ width, height, planes, masking = 0, compression = 0, transparent = 0 }) {
  const data = Buffer.alloc(20);
  data.writeUInt16BE(width, 0);
  data.writeUInt16BE(height, 2);
  data.set([planes, masking, compression], 8);
  data.writeUInt16BE(transparent, 12);
  data.set([1, 1], 14);
  return chunk('BMHD', data);
}

export function vhdr({ rate = 8000, compression = 0, samples = 0 }) {
  const data = Buffer.alloc(20);
  data.writeUInt32BE(samples, 0);
  data.writeUInt16BE(rate, 12);
  data.set([1, compression, 0, 1, 0, 0], 14);
  return chunk('VHDR', data);
}

/** Two pixels: red, then blue. */
export const PICTURE = form(
  'ILBM',
  bmhd({ width: 2, height: 1, planes: 1 }),
  chunk('CMAP', [255, 0, 0, 0, 0, 255]),
  chunk('BODY', [0x40, 0]),
);
export const SOUND = form('8SVX', vhdr({ samples: 4 }), chunk('BODY', [0, 127, 128, 255]));

// FORM ILBM, the Amiga's pictures.
import { findChunk, type Form, type IffProblem, isProblem } from './chunks';
import { gatherPlanes, unpackBody } from './ilbm-body';
import { choosePainter } from './ilbm-colors';

export interface Picture {
  width: number;
  height: number;
  rgba: Uint8Array;
}

/** Twice a 4K screen, and 64 MB once decoded. */
const MAX_PIXELS = 4096 * 4096;

const BMHD_BYTES = 20;
const MASK_PLANE = 1;
const TRANSPARENT_COLOR = 2;
const BYTE_RUN_1 = 1;

export function readIlbm(form: Form): Picture | IffProblem {
  const header = findChunk(form, 'BMHD');
  const body = findChunk(form, 'BODY');
  if (!body) return { problem: 'this ILBM has no BODY, so no picture', offset: form.offset };
  if (!header || header.data.length < BMHD_BYTES)
    return { problem: 'this ILBM has no whole BMHD', offset: (header ?? form).offset };
  const { data, offset } = header;
  const [width, height] = [data.readUInt16BE(0), data.readUInt16BE(2)];
  const [planes, masking, compression] = data.subarray(8);
  const transparent = masking === TRANSPARENT_COLOR && planes <= 8 ? data.readUInt16BE(12) : -1;
  if (width * height === 0 || width * height > MAX_PIXELS)
    return { problem: `${width} × ${height} is not between 1 and ${MAX_PIXELS} pixels`, offset };
  if (planes === 0 || (planes > 8 && planes !== 24 && planes !== 32))
    return { problem: `${planes} bit planes are not supported`, offset };
  if (compression > BYTE_RUN_1)
    return { problem: `compression ${compression} is not supported`, offset };

  const planeBytes = Math.ceil(width / 16) * 2;
  const rowBytes = planeBytes * (planes + Number(masking === MASK_PLANE));
  const rows = unpackBody(body, compression === BYTE_RUN_1, rowBytes * height);
  if (isProblem(rows)) return rows;

  const camg = findChunk(form, 'CAMG')?.data;
  const mode = camg && camg.length >= 4 ? camg.readUInt32BE() : undefined;
  const paint = choosePainter(planes, findChunk(form, 'CMAP')?.data, mode);
  const rgba = new Uint8Array(width * height * 4);
  const values = new Uint32Array(width);
  const opaque = new Uint32Array(width).fill(1);
  for (let y = 0; y < height; y++) {
    const row = rows.subarray(y * rowBytes);
    const pixels = rgba.subarray(y * width * 4);
    gatherPlanes(row, planeBytes, planes, values);
    if (masking === MASK_PLANE) gatherPlanes(row.subarray(planes * planeBytes), 0, 1, opaque);
    paint(values, pixels);
    for (let x = 0; x < width; x++) {
      const alpha = planes === 32 ? values[x] >>> 24 : 255;
      pixels[x * 4 + 3] = opaque[x] && values[x] !== transparent ? alpha : 0;
    }
  }
  return { width, height, rgba };
}

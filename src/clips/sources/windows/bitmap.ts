// Windows' device-independent bitmaps (CF_DIB and CF_DIBV5), to and from PNG.
import { convertIndexedToRgb, decode, encode } from 'fast-png';

/** Two 8K screens side by side. A bitmap is held whole, and again as RGBA. */
export const MAX_BITMAP_PIXELS = 2 * 7680 * 4320;
const [INFO_HEADER_BYTES, V5_HEADER_BYTES] = [40, 124];
const [BI_RGB, BI_BITFIELDS] = [0, 3];
const BGRA_MASKS = [0xff0000, 0xff00, 0xff, 0xff000000];
const DEFAULT_MASKS: Record<number, number[]> = {
  16: [0x7c00, 0x3e0, 0x1f, 0],
  24: [0xff0000, 0xff00, 0xff, 0],
  32: BGRA_MASKS,
};
const LCS_SRGB = 0x73524742;

interface Layout {
  width: number;
  height: number;
  isTopDown: boolean;
  bits: number;
  masks: number[];
  paletteAt: number;
  pixelsAt: number;
  rowBytes: number;
}

function readLayout(dib: Buffer): Layout | undefined {
  if (dib.length < INFO_HEADER_BYTES) return undefined;
  const [headerBytes, width, signedHeight] = [
    dib.readUInt32LE(0),
    dib.readInt32LE(4),
    dib.readInt32LE(8),
  ];
  const [bits, compression, colours] = [
    dib.readUInt16LE(14),
    dib.readUInt32LE(16),
    dib.readUInt32LE(32),
  ];
  const height = Math.abs(signedHeight);
  const hasMasks = compression === BI_BITFIELDS && (bits === 16 || bits === 32);
  if (headerBytes < INFO_HEADER_BYTES || (compression !== BI_RGB && !hasMasks)) return undefined;
  if (![1, 4, 8, 16, 24, 32].includes(bits)) return undefined;
  if (width <= 0 || height === 0 || width * height > MAX_BITMAP_PIXELS) return undefined;

  // The three masks follow the short header, and are part of the longer ones.
  const paletteAt = Math.max(headerBytes, INFO_HEADER_BYTES + (hasMasks ? 12 : 0));
  const pixelsAt = paletteAt + 4 * (colours || (bits <= 8 ? 1 << bits : 0));
  const rowBytes = Math.ceil((width * bits) / 32) * 4;
  if (pixelsAt + rowBytes * height > dib.length) return undefined;
  const masks = hasMasks
    ? [40, 44, 48, 52].map((at) => (at + 4 <= paletteAt ? dib.readUInt32LE(at) : 0))
    : (DEFAULT_MASKS[bits] ?? DEFAULT_MASKS[24]);
  return { width, height, isTopDown: signedHeight < 0, bits, masks, paletteAt, pixelsAt, rowBytes };
}

/** A pixel's value, or for a picture with a palette that of its colour. */
function pixelAt(
  dib: Buffer,
  { bits, paletteAt, pixelsAt }: Layout,
  row: number,
  x: number,
): number {
  if (bits > 8) return dib.readUIntLE(row + (x * bits) / 8, bits / 8);
  const index = (dib[row + ((x * bits) >> 3)] >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1);
  const at = paletteAt + 4 * index;
  return at < pixelsAt ? dib.readUInt32LE(at) : 0;
}

/** Undefined for a bitmap that is cut, compressed or over `MAX_BITMAP_PIXELS`. */
export function bitmapToPng(dib: Buffer): Uint8Array | undefined {
  const layout = readLayout(dib);
  if (!layout) return undefined;
  const { width, height, masks } = layout;
  const scales = masks.map((mask) => (mask === 0 ? 0 : 255 / mask));
  const data = new Uint8ClampedArray(width * height * 4);
  let hasAlpha = false;
  for (let y = 0, at = 0; y < height; y++) {
    const row = layout.pixelsAt + layout.rowBytes * (layout.isTopDown ? y : height - 1 - y);
    for (let x = 0; x < width; x++) {
      const pixel = pixelAt(dib, layout, row, x);
      for (let channel = 0; channel < 4; channel++)
        data[at++] = ((pixel & masks[channel]) >>> 0) * scales[channel];
      hasAlpha ||= data[at - 1] > 0;
    }
  }
  // Most programs leave the fourth byte at zero, and mean an opaque picture.
  if (!hasAlpha) for (let at = 3; at < data.length; at += 4) data[at] = 255;
  return encode({ width, height, data, channels: 4 });
}

/** Each sample as one byte. */
function readPng(png: Uint8Array): { width: number; height: number; samples: Uint8Array } {
  const image = decode(png);
  const { width, height, data, depth } = image;
  if (image.palette && image.channels === 1)
    return { width, height, samples: convertIndexedToRgb(image) };
  if (depth === 8) return { width, height, samples: data as Uint8Array };
  if (depth === 16) return { width, height, samples: Uint8Array.from(data, (value) => value >> 8) };
  const greys = Array.from({ length: 1 << depth }, (_, n) =>
    Array<number>(3).fill((n * 255) / ((1 << depth) - 1)),
  );
  return { width, height, samples: convertIndexedToRgb({ ...image, palette: greys }) };
}

/** A CF_DIBV5, from which Windows makes its other bitmap formats. Undefined for a PNG that is damaged or too large. */
export function pngToBitmap(png: Buffer): Buffer | undefined {
  let picture: ReturnType<typeof readPng>;
  try {
    if (png.readUInt32BE(16) * png.readUInt32BE(20) > MAX_BITMAP_PIXELS) return undefined;
    picture = readPng(png);
  } catch {
    return undefined;
  }
  const { width, height, samples } = picture;
  const channels = samples.length / (width * height);
  const dib = Buffer.alloc(V5_HEADER_BYTES + width * height * 4);
  // Plain BI_RGB: with BI_BITFIELDS, programs disagree on where a long header's pixels start.
  const header = [
    V5_HEADER_BYTES,
    width,
    height,
    1 | (32 << 16),
    BI_RGB,
    width * height * 4,
    0,
    0,
    0,
    0,
    ...BGRA_MASKS,
    LCS_SRGB,
  ];
  header.forEach((value, index) => dib.writeUInt32LE(value, index * 4));
  const step = channels >= 3 ? 1 : 0;
  for (let y = height - 1, at = V5_HEADER_BYTES; y >= 0; y--) {
    for (let from = y * width * channels, x = 0; x < width; x++, from += channels) {
      dib[at++] = samples[from + 2 * step];
      dib[at++] = samples[from + step];
      dib[at++] = samples[from];
      dib[at++] = channels % 2 === 0 ? samples[from + channels - 1] : 255;
    }
  }
  return dib;
}

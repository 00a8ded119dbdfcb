// What a pixel's bits mean in each of the Amiga's display modes.

const CAMG_HALFBRITE = 0x80;
const CAMG_HAM = 0x800;
const HALFBRITE_COLORS = 32;
/** Hold-and-modify's two control bits name the channel to change: none, blue, red, green. */
const HAM_CHANNELS = [-1, 2, 0, 1];

/** Writes the red, green and blue of a row's pixels into `rgba`. */
export type RowPainter = (values: Uint32Array, rgba: Uint8Array) => void;

/** Three bytes for each of 256 colours. Without a CMAP the picture is shades of grey. */
function fullPalette(cmap: Buffer | undefined, indexBits: number): Uint8Array {
  const palette = new Uint8Array(256 * 3);
  const last = 2 ** indexBits - 1;
  if (cmap) palette.set(cmap.subarray(0, palette.length));
  else for (let i = 0; i <= last; i++) palette.fill(Math.round((i * 255) / last), i * 3, i * 3 + 3);
  return palette;
}

const paintTrueColor: RowPainter = (values, rgba) => {
  for (let x = 0; x < values.length; x++)
    for (let channel = 0; channel < 3; channel++)
      rgba[x * 4 + channel] = values[x] >> (channel * 8);
};

function indexedPainter(palette: Uint8Array): RowPainter {
  return (values, rgba) => {
    for (let x = 0; x < values.length; x++)
      for (let channel = 0; channel < 3; channel++)
        rgba[x * 4 + channel] = palette[values[x] * 3 + channel];
  };
}

function hamPainter(palette: Uint8Array, bits: number): RowPainter {
  return (values, rgba) => {
    const color = palette.slice(0, 3);
    for (let x = 0; x < values.length; x++) {
      const channel = HAM_CHANNELS[values[x] >> bits];
      const level = values[x] & ((1 << bits) - 1);
      if (channel < 0) for (let c = 0; c < 3; c++) color[c] = palette[level * 3 + c];
      // The high bits repeat in the low ones, so that the brightest level is 255.
      else color[channel] = (level << (8 - bits)) | (level >> (2 * bits - 8));
      rgba.set(color, x * 4);
    }
  };
}

export function choosePainter(planes: number, cmap?: Buffer, camg?: number): RowPainter {
  if (planes > 8) return paintTrueColor;
  // Early programs wrote no CAMG. Six planes with too few colours can only be one of two modes.
  const guess = planes === 6 && cmap ? { 48: CAMG_HAM, 96: CAMG_HALFBRITE }[cmap.length] : 0;
  const mode = camg ?? guess ?? 0;
  if (mode & CAMG_HAM && planes > 4) {
    const bits = planes > 6 ? 6 : 4;
    return hamPainter(fullPalette(cmap, bits), bits);
  }
  const palette = fullPalette(cmap, planes);
  if (mode & CAMG_HALFBRITE && planes === 6) {
    const half = HALFBRITE_COLORS * 3;
    for (let i = 0; i < half; i++) palette[half + i] = palette[i] >> 1;
  }
  return indexedPainter(palette);
}

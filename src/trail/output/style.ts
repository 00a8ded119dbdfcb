// How text looks, in two numbers: `ink` is the colour of the letters with the flags below, and
// `paper` the colour behind them. Both are part of the store's format.

/** 0 is the default colour, 1 to 256 the terminal's palette, and this flag goes with 0xRRGGBB. */
export const RGB = 0x1000000;
export const COLOR_BITS = 0x1ffffff;

export const BOLD = 1 << 25;
export const DIM = 1 << 26;
export const ITALIC = 1 << 27;
export const UNDERLINE = 1 << 28;
export const INVERSE = 1 << 29;
export const STRIKE = 1 << 30;

export interface Style {
  ink: number;
  paper: number;
}

/** By SGR parameter (ECMA-48, 8.3.117). */
const FLAG_ON: Record<number, number> = {
  1: BOLD,
  2: DIM,
  3: ITALIC,
  4: UNDERLINE,
  7: INVERSE,
  9: STRIKE,
};
const FLAG_OFF: Record<number, number> = {
  22: BOLD | DIM,
  23: ITALIC,
  24: UNDERLINE,
  27: INVERSE,
  29: STRIKE,
};
const DOUBLE_UNDERLINE = 21;

function setColor(style: Style, isPaper: boolean, color: number): void {
  if (isPaper) style.paper = color;
  else style.ink = (style.ink & ~COLOR_BITS) | color;
}

/** Applies the first `count` SGR parameters. Returns false at a colour that is not well formed. */
export function applySgr(style: Style, codes: ArrayLike<number>, count = codes.length): boolean {
  for (let i = 0; i < count; i++) {
    const code = codes[i];
    if (code === 0) {
      style.ink = style.paper = 0;
    } else if (code === 38 || code === 48) {
      const length = codes[i + 1] === 5 ? 2 : codes[i + 1] === 2 ? 4 : count;
      if (i + length >= count) return false;
      let value = 0;
      for (let at = i + 2; at <= i + length; at++) {
        if (codes[at] > 255) return false;
        value = (value << 8) | codes[at];
      }
      setColor(style, code === 48, length === 2 ? value + 1 : value | RGB);
      i += length;
    } else if (code >= 30 && code <= 49) {
      setColor(style, code >= 40, code % 10 === 9 ? 0 : (code % 10) + 1);
    } else if (code >= 90 && code <= 107 && code % 10 < 8) {
      setColor(style, code >= 100, (code % 10) + 9);
    } else {
      style.ink |= code === DOUBLE_UNDERLINE ? UNDERLINE : (FLAG_ON[code] ?? 0);
      style.ink &= ~(FLAG_OFF[code] ?? 0);
    }
  }
  return true;
}

function colorCodes(color: number, base: 30 | 40): number[] {
  if (color & RGB) return [base + 8, 2, (color >> 16) & 255, (color >> 8) & 255, color & 255];
  if (color > 16) return [base + 8, 5, (color - 1) & 255];
  if (color > 8) return [base + 60 + color - 9];
  return color > 0 ? [base + color - 1] : [];
}

/** The SGR parameters that make the default style this one, such as `1;31`. */
export function sgrCodes({ ink, paper }: Style): string {
  const flags = Object.keys(FLAG_ON).filter((code) => ink & FLAG_ON[Number(code)]);
  return [...flags, ...colorCodes(ink & COLOR_BITS, 30), ...colorCodes(paper, 40)].join(';');
}

/** The sequence that sets a style, whatever the one before it. */
export const sgr = (style: Style): string =>
  style.ink || style.paper ? `\x1b[0;${sgrCodes(style)}m` : '\x1b[0m';

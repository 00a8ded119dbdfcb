export const SYSTEM_UNIT = 0;
/** The Amiga's clipboard.device numbers its units with one byte. */
export const MAX_UNIT = 255;

export const isUnit = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= SYSTEM_UNIT && Number(value) <= MAX_UNIT;

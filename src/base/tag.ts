import { createHash } from 'node:crypto';

/** A short name that keeps one data folder's files apart from another's in a folder they share. */
export const tag = (home: string, ...more: string[]): string =>
  createHash('sha256')
    .update([home, ...more].join('\0'))
    .digest('hex')
    .slice(0, 16);

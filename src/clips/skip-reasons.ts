import { formatBytes } from '../base/format';

export const tooLarge = (size: number, limit: number): string =>
  `its ${formatBytes(size)} are over the size limit of ${formatBytes(limit)}`;

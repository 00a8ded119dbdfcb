import { formatBytes } from '../base/format';
import { readSettings } from '../base/settings';
import { SYSTEM_UNIT } from '../trail/clips/unit-numbers';

const MB = 1024 * 1024;

/** No setting lets a larger clip in: a clip is held whole in memory, and sent whole as JSON. */
export const MAX_CLIP_BYTES = 64 * MB;

export const CLIPS_DEFAULTS = {
  capture: 'auto',
  maxClips: 32_767,
  minClipSize: 0,
  maxClipSize: 16 * MB,
  maxHistorySize: 256 * MB,
  duplicates: 'matchAll',
  ignoreCase: false,
  acceptTypes: [] as string[],
  rejectTypes: [] as string[],
  excludeFiles: [
    '.env*',
    '*.pem',
    '*.key',
    '*.p8',
    '*.ppk',
    'id_rsa',
    'id_dsa',
    'id_ecdsa',
    'id_ed25519',
    '.netrc',
    '.pgpass',
    '.aws/credentials',
  ],
  unit: SYSTEM_UNIT,
  preview: true,
  stickyPicker: false,
  singleClick: false,
  autoSelect: true,
  silent: false,
  showAtStartup: false,
  viewer: [] as string[],
  viewerGetsType: false,
  tempFolder: '',
  saveFolder: '',
  saveTextAsIff: false,
  portName: 'CLIPHISTORY',
};

export type ClipSettings = typeof CLIPS_DEFAULTS;

export const clipSettings = (home?: string): ClipSettings =>
  readSettings('clips', CLIPS_DEFAULTS, home);

/** The size of the largest clip that the history takes. */
export const sizeLimit = ({ maxClipSize, maxHistorySize }: ClipSettings): number =>
  Math.min(maxClipSize, maxHistorySize, MAX_CLIP_BYTES);

/** Why a copy over `sizeLimit` is skipped. */
export const tooLarge = (size: number, limit: number): string =>
  limit === 0
    ? 'the history is off, since a size limit is 0'
    : `its ${formatBytes(size)} are over the size limit of ${formatBytes(limit)}`;

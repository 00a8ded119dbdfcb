// ClipHistory's options that are switches or numbers, by the setting that each is here.
import { isUnit, MAX_UNIT } from '../../trail/clips/unit-numbers';
import type { ClipSettings } from '../settings';

export interface Pref {
  setting: keyof ClipSettings;
  get(settings: ClipSettings): number;
  /** The setting's new value. */
  set(value: number, settings: ClipSettings): unknown;
}

const toggle = (setting: keyof ClipSettings): Pref => ({
  setting,
  get: (settings) => Number(settings[setting]),
  set: (value) => value !== 0,
});

const amount = (setting: keyof ClipSettings): Pref => ({
  ...toggle(setting),
  set(value) {
    if (value < 0) throw new Error('VALUE cannot be negative.');
    if (setting === 'unit' && !isUnit(value)) throw new Error(`A unit is 0 to ${MAX_UNIT}.`);
    return value;
  },
});

const PREFS: Record<string, Pref> = {
  AUTOSELECT: toggle('autoSelect'),
  CASE: { setting: 'ignoreCase', get: (s) => Number(!s.ignoreCase), set: (value) => value === 0 },
  CLIPUNIT: amount('unit'),
  CX_POPUP: toggle('showAtStartup'),
  FILETYPE: toggle('viewerGetsType'),
  FULLMATCH: {
    setting: 'duplicates',
    get: ({ duplicates }) => Number(duplicates === 'matchAll'),
    set: (value, { duplicates }) => (value ? 'matchAll' : duplicates.replace('All', 'Last')),
  },
  MATCH: {
    setting: 'duplicates',
    get: ({ duplicates }) => Number(duplicates !== 'keep'),
    set: (value, { duplicates }) => (value ? duplicates.replace('keep', 'matchLast') : 'keep'),
  },
  MAXCLIPS: amount('maxClips'),
  MAXCLIPSIZE: amount('maxClipSize'),
  MAXMEM: amount('maxHistorySize'),
  MINCLIPSIZE: amount('minClipSize'),
  SILENT: toggle('silent'),
  SINGLECLICK: toggle('singleClick'),
  STICKY: toggle('stickyPicker'),
  TEXTASIFF: toggle('saveTextAsIff'),
};

/** Switches for what only an Amiga has, with their defaults. A script reads back what it set. */
export const AMIGA_SWITCHES = { icons: false, reqtools: true };

export function findAmigaSwitch(name: string): keyof typeof AMIGA_SWITCHES | undefined {
  const key = name.toLowerCase().replace(/^createicons$/, 'icons');
  return key === 'icons' || key === 'reqtools' ? key : undefined;
}

export function findPref(name: string): Pref {
  const pref = PREFS[name.toUpperCase()];
  if (pref) return pref;
  const names = Object.keys({ ...PREFS, ...AMIGA_SWITCHES })
    .join(', ')
    .toUpperCase();
  throw new Error(`"${name}" is no preference. There are: ${names}.`);
}

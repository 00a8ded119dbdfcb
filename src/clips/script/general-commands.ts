import { displayName, version } from '../../../package.json';
import { readSettings, updateSettings } from '../../base/settings';
import { readUnit, setClipsPaused } from '../../trail/clips/units';
import { isPaused } from '../../trail/privacy/pause';
import { windowsAtPort } from './port';
import { needWindow, Warning } from '../actions/session';
import { clipSettings } from '../settings';
import type { Commands } from './command';
import { changeLocks } from './history-commands';
import { AMIGA_SWITCHES, findAmigaSwitch, findPref } from './prefs';

export const GENERAL_COMMANDS = {
  About: {
    run({ store, unit }) {
      const { items, size } = readUnit(store, unit);
      return { name: displayName, version, items, size };
    },
  },
  CxActivate: {
    run(call) {
      const changed = setClipsPaused(call.store, false);
      if (isPaused(call.store.home))
        throw new Warning('The whole trail is paused. "backtrail resume" ends that.');
      if (!changed) throw new Warning('Capture is active already.');
    },
  },
  CxInactivate: {
    run({ store }) {
      if (!setClipsPaused(store, true)) throw new Warning('Capture is paused already.');
    },
  },
  GetPrefs: {
    template: 'PREFS/A',
    run({ store: { home } }, { prefs }) {
      const amiga = findAmigaSwitch(prefs);
      if (amiga) return { value: Number(readSettings('amiga', AMIGA_SWITCHES, home)[amiga]) };
      return { value: findPref(prefs).get(clipSettings(home)) };
    },
  },
  SetPrefs: {
    template: 'PREFS/A,VALUE/A/N',
    async run(call, { prefs, value }) {
      const { home } = call.store;
      const amiga = findAmigaSwitch(prefs);
      if (amiga) {
        await updateSettings({ [`backtrail.amiga.${amiga}`]: value !== 0 }, home);
        call.remark(`${prefs.toUpperCase()} is remembered, but has no effect here.`);
        return;
      }
      const pref = findPref(prefs);
      const setting = pref.set(value, clipSettings(home));
      await (await call.findWindow())?.saveSetting(pref.setting, setting);
      await updateSettings({ [`backtrail.clips.${pref.setting}`]: setting }, home);
    },
  },
  LockGUI: { run: (call) => changeLocks(call, 'viewLocks', 1) },
  UnlockGUI: { run: (call) => changeLocks(call, 'viewLocks', -1) },
  Quit: {
    async run(call) {
      await (await needWindow(call, 'CxInactivate pauses capture without one.')).quit();
      const { portName } = clipSettings(call.store.home);
      for await (const other of windowsAtPort(portName)) await other.quit();
    },
  },
} satisfies Partial<Commands>;

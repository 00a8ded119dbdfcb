import { readSettings } from '../base/settings';

export const CONSOLE_DEFAULTS = {
  shell: '',
  shellArgs: [] as string[],
  bufferLines: 10_000,
  maxOutputBytes: 8 * 1024 * 1024,
};

export type ConsoleSettings = typeof CONSOLE_DEFAULTS;

export const readConsoleSettings = (): ConsoleSettings => readSettings('console', CONSOLE_DEFAULTS);

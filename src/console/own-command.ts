// Backtrail's own commands run on Node, and must not be upset by what users set for their programs.
import { resolve } from 'node:path';
import { isWindows } from '../base/system';
import type { OwnCommand, Variables } from './shells/shell';

/** How this very process was started. */
export const ownCommand = (): OwnCommand => ({
  runtime: process.execPath,
  script: resolve(process.argv[1]),
  env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : {},
});

/** The environment for a program of the user's: as it was before our runtime was started. */
export function userEnvironment(): Variables {
  const { BACKTRAIL_NODE_OPTIONS: setAside, ...env } = process.env as Variables;
  delete env.ELECTRON_RUN_AS_NODE;
  // Windows spells it Path, and only `process.env` itself ignores the case.
  for (const name of isWindows ? Object.keys(env) : []) {
    if (name === 'PATH' || name.toUpperCase() !== 'PATH') continue;
    env.PATH = env[name];
    delete env[name];
  }
  if (setAside) env.NODE_OPTIONS = setAside;
  else if (setAside === '') delete env.NODE_OPTIONS;
  return env;
}

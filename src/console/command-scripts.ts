// The small scripts that a console puts on PATH, one for each of its commands.
import { isWindows } from '../base/system';
import { ownCommand } from './own-command';
import { posixCommand } from './shells/posix';
import type { Variables } from './shells/shell';

const COMMANDS = ['backtrail', 'push', 'queue', 'dropbuf', 'cb', 'recorder', 'pipe'];

/** cmd reads a script in the console's code page, which may lack the letters of a path. */
export function scriptVariables(): Variables {
  const { runtime, script } = ownCommand();
  return isWindows ? { BACKTRAIL_RUNTIME: runtime, BACKTRAIL_SCRIPT: script } : {};
}

const batchScript = (words: string[]): string =>
  [
    '@echo off',
    'setlocal',
    'set "BACKTRAIL_NODE_OPTIONS=%NODE_OPTIONS%"',
    'set NODE_OPTIONS=',
    'set ELECTRON_RUN_AS_NODE=1',
    ['"%BACKTRAIL_RUNTIME%" "%BACKTRAIL_SCRIPT%"', ...words, '%*'].join(' '),
    'exit /b %ERRORLEVEL%',
    '',
  ].join('\r\n');

/** Git Bash rewrites words that look like paths, and gives a Windows program no descriptor 3. */
const gitBashScript = (command: string, name: string): string => `#!/bin/sh
case "${name} $1" in push* | queue* | 'backtrail pipe') export MSYS2_ARG_CONV_EXCL='*' ;; esac
[ -n "$BACKTRAIL_HOOK" ] || exec ${command} "$@"
export BACKTRAIL_CODE_FILE="$BACKTRAIL_CONSOLE/code-$$"
${command} "$@"
status=$?
if [ -f "$BACKTRAIL_CODE_FILE" ]; then cat "$BACKTRAIL_CODE_FILE" >&3; rm "$BACKTRAIL_CODE_FILE"; fi
exit $status
`;

/** Each script's file name and text. */
export const commandScripts = (): [string, string][] =>
  COMMANDS.flatMap((name): [string, string][] => {
    const words = name === 'backtrail' ? [] : [name];
    const command = posixCommand(ownCommand(), words);
    if (!isWindows) return [[name, `#!/bin/sh\nexec ${command} "$@"\n`]];
    return [
      [name, gitBashScript(command, name)],
      [`${name}.cmd`, batchScript(words)],
    ];
  });

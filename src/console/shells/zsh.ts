import { homedir } from 'node:os';
import { join } from 'node:path';
import { posixPipe } from '../pipe/posix-pipe';
import { POSIX_HISTORY, POSIX_SYNTAX, posixCommand, posixExec, quotePosix } from './posix';
import { readRcFile } from './rc-file';
import { hasOnlyOptions, hookFile, type Shell, type Variables } from './shell';

const SYSTEM_FOLDERS = ['/etc/zsh', '/etc', '/usr/local/etc'];

/** The folder of a system-wide zshenv that would overwrite our ZDOTDIR. */
const folderThatSetsZdotdir = (): string | undefined =>
  SYSTEM_FOLDERS.find((folder) => /^[^#\n]*\bZDOTDIR=/m.test(readRcFile(join(folder, 'zshenv'))));

const hookVariables = (env: Variables): Variables => ({
  BACKTRAIL_ZDOTDIR: env.ZDOTDIR ?? '',
  ZDOTDIR: hookFile('zsh'),
});

export const zsh: Shell = {
  name: 'zsh',
  programName: /^zsh(-?[\d.]+)?$/,
  isSession: (args) =>
    hasOnlyOptions(args, /^(-[a-zA-Z]*[cf]|--(no-?_?rcs|emulate|version|help)$)/, /^[-+]o$/),
  withHooks({ args, env }) {
    const etc = folderThatSetsZdotdir();
    // Without /proc, only its arguments tell this shell from one that replaces it.
    if (!etc) return { args: ['-o', 'rcs', ...args], env: hookVariables(env) };
    return {
      args: ['-f', '+o', 'zle', '-o', 'hist_ignore_space', ...args],
      env: { BACKTRAIL_START: hookFile('zsh/by-hand.zsh'), BACKTRAIL_ETC: etc },
      firstInput: ' . $BACKTRAIL_START\n',
    };
  },
  withoutEditorScripts({ args, env }) {
    if (!env.VSCODE_INJECTION || !env.USER_ZDOTDIR) return { args, env };
    const { USER_ZDOTDIR: theirs, ...rest } = env;
    delete rest.ZDOTDIR;
    return { args, env: theirs === homedir() ? rest : { ...rest, ZDOTDIR: theirs } };
  },
  hookVariables,
  rcFiles: (env) => ['.zshrc', '.zprofile'].map((name) => join(env.ZDOTDIR ?? homedir(), name)),
  // An option would keep it from the hooks too, so they see to that.
  rescueArgs: [],
  quickArgs: ['-f'],

  initLine: { text: 'eval "$(backtrail init zsh)"', file: '~/.zshrc' },
  initCode: (backtrail) =>
    `if [[ -o interactive && -z \${__bt_nonce-}\${ZSH_EXECUTION_STRING+set}\${ZSH_SCRIPT-} && -t 0 && -t 1 && -r ${quotePosix(backtrail.script)} ]]; then
  builtin eval "$(${posixCommand(backtrail)} join-console zsh "\${\${ZSH_ARGZERO:-zsh}#-}" $([[ -o login ]] && echo -l))"
fi`,
  joinCode: (nonce, setup) =>
    `BACKTRAIL_NONCE=${quotePosix(nonce)} BACKTRAIL_SETUP=${quotePosix(setup)}
builtin source ${quotePosix(hookFile('zsh/load.zsh'))}`,
  execCode: posixExec,
  completionFile: 'zsh/completion.zsh',

  syntax: POSIX_SYNTAX,
  echoEndsAt: 'line end',
  history: POSIX_HISTORY,
  pipe: posixPipe({ first: 'setopt no_bg_nice' }),
};

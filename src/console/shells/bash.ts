import { homedir } from 'node:os';
import { join } from 'node:path';
import { posixPipe } from '../pipe/posix-pipe';
import { POSIX_HISTORY, POSIX_SYNTAX, posixCommand, posixExec, quotePosix } from './posix';
import { hasOnlyOptions, hookFile, type Shell } from './shell';

/** bash takes one rc file, so ours reads the one that these options ask for. */
function startup(args: string[]): { rc: string; rest: string[] } {
  let rc = join(homedir(), '.bashrc');
  let [login, profile] = [false, true];
  const rest: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    if (word === '--rcfile' || word === '--init-file') rc = args[++at] ?? '';
    else if (word === '--norc') rc = '';
    else if (word === '--noprofile') profile = false;
    else if (word === '--login' || word === '-l') login = true;
    else if (/^-[a-zA-Z]*l/.test(word)) {
      login = true;
      rest.push(word.replace('l', ''));
    } else rest.push(word);
  }
  return { rc: !login ? rc : profile ? ':login' : '', rest };
}

export const bash: Shell = {
  name: 'bash',
  programName: /^bash(-?[\d.]+)?(\.exe)?$/,
  isSession: (args) =>
    hasOnlyOptions(
      args,
      /^(-[a-zA-Z]*[cr]|--(posix|restricted|version|help)$)/,
      /^([-+][oO]|--rcfile|--init-file)$/,
    ),
  withHooks({ args }) {
    const { rc, rest } = startup(args);
    return { args: ['--rcfile', hookFile('bash/rc.sh'), ...rest], env: { BACKTRAIL_RC: rc } };
  },
  withoutEditorScripts({ args, env }) {
    if (!args[1]?.endsWith('shellIntegration-bash.sh')) return { args, env };
    return { args: env.VSCODE_SHELL_LOGIN ? ['-l'] : [], env };
  },
  rcFiles: () => ['.bashrc', '.bash_profile', '.profile'].map((name) => join(homedir(), name)),
  rescueArgs: ['--norc', '--noprofile'],
  quickArgs: ['--norc'],

  initLine: { text: 'eval "$(backtrail init bash)"', file: '~/.bashrc' },
  // The outermost file is the rc file. A terminal's own one, such as kitty's, works only once.
  initCode: (backtrail) => `__bt_init() {
  local rc=\${BASH_SOURCE[\${#BASH_SOURCE[@]} - 1]-}
  if builtin shopt -q login_shell || [[ -n \${VSCODE_SHELL_LOGIN-} ]]; then set -- -l
  else
    case $rc in
      */.bashrc | /etc/* | *[Ii]ntegration* | *kitty* | *ghostty*) ;;
      *) [[ ! -f $rc ]] || set -- --rcfile "$rc" ;;
    esac
  fi
  ${posixCommand(backtrail)} join-console bash "$BASH" "$@"
}
if [[ $- == *i* && -z \${__bt_nonce-}\${BASH_EXECUTION_STRING+set} && -t 0 && -t 1 && -r ${quotePosix(backtrail.script)} ]]; then
  if [[ ! -f $0 || $0 -ef $BASH ]]; then builtin eval "$(__bt_init)"; fi
fi
builtin unset -f __bt_init`,
  joinCode: (nonce, setup) => `{
  __bt_nonce=${quotePosix(nonce)} __bt_setup=${quotePosix(setup)} __bt_trap=$(builtin trap -p DEBUG)
  builtin printf '\\e]633;P;BacktrailShell;%s;%s\\a' $$ "$__bt_nonce" >&3
  builtin source ${quotePosix(hookFile('bash/load.sh'))}
  [[ -z $__bt_trap ]] || builtin trap -- "$__bt_trap" DEBUG
} 3>&2 2>/dev/null`,
  execCode: posixExec,
  completionFile: 'bash/completion.sh',

  syntax: POSIX_SYNTAX,
  reportsFromHistory: true,
  echoEndsAt: 'line end',
  history: POSIX_HISTORY,
  pipe: posixPipe({ inEachStage: 'shopt -s expand_aliases;' }),
};

// What VS Code's own shell scripts would have done after the user's rc files, as shell code.
import { quoteFor, type ShellKind } from './quote';

/** Variables that are meant for those scripts, and that the shell must not inherit. */
export const SETUP_VARIABLES =
  /^VSCODE_(ENV_(REPLACE|PREPEND|APPEND)|PATH_PREFIX|PYTHON_\w+_ACTIVATE)$/;

/** `NAME=VALUE:NAME=VALUE`, with a value's colons written `\x3a`. */
function assignments(list = ''): [string, string][] {
  return list.split(':').flatMap((item) => {
    const match = /^([A-Za-z_]\w*)=([^]*)$/.exec(item);
    return match ? [[match[1], match[2].replaceAll('\\x3a', ':')] as [string, string]] : [];
  });
}

export function setupCode(shell: ShellKind, env: NodeJS.ProcessEnv): string {
  const quote = quoteFor(shell);
  const isFish = shell === 'fish';
  const old = (name: string): string => (isFish ? `"$${name}"` : `"\${${name}-}"`);
  const set = (name: string, value: string): string =>
    isFish ? `set -gx ${name} ${value}` : `export ${name}=${value}`;

  const lines = [
    ...assignments(env.VSCODE_ENV_REPLACE).map(([name, value]) => set(name, quote(value))),
    ...assignments(env.VSCODE_ENV_PREPEND).map(([name, value]) =>
      set(name, quote(value) + old(name)),
    ),
    ...assignments(env.VSCODE_ENV_APPEND).map(([name, value]) =>
      set(name, old(name) + quote(value)),
    ),
  ];
  if (env.VSCODE_PATH_PREFIX)
    lines.unshift(set('PATH', quote(env.VSCODE_PATH_PREFIX) + old('PATH')));

  // Last on PATH whatever the rc files did, so that the user's own commands win.
  lines.push(
    isFish
      ? 'set -gx PATH (string match -rv -- ^(string escape --style=regex $__bt_bin)\\$ $PATH) $__bt_bin'
      : 'PATH=${PATH-}: && PATH=${PATH//":$__bt_bin:"/:}$__bt_bin',
  );

  const activate = env[`VSCODE_PYTHON_${shell.toUpperCase()}_ACTIVATE`];
  if (activate && !env.VSCODE_PYTHON_AUTOACTIVATE_GUARD) {
    lines.push(set('VSCODE_PYTHON_AUTOACTIVATE_GUARD', '1'), `eval ${quote(activate)}`);
  }
  return lines.join('\n');
}

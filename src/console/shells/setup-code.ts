// What VS Code's own shell scripts would have done after the user's rc files, as shell code.
import type { Shell, Variables } from './shell';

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

export function setupCode({ name: shellName, syntax }: Shell, env: Variables): string {
  const prefix: [string, string][] = env.VSCODE_PATH_PREFIX
    ? [['PATH', env.VSCODE_PATH_PREFIX]]
    : [];
  const lines = [
    ...assignments(env.VSCODE_ENV_REPLACE).map(([name, before]) =>
      syntax.exportVariable(name, { before }),
    ),
    ...[...prefix, ...assignments(env.VSCODE_ENV_PREPEND)].map(([name, before]) =>
      syntax.exportVariable(name, { before, keepsOld: true }),
    ),
    ...assignments(env.VSCODE_ENV_APPEND).map(([name, after]) =>
      syntax.exportVariable(name, { keepsOld: true, after }),
    ),
  ];
  const activate = env[`VSCODE_PYTHON_${shellName.toUpperCase()}_ACTIVATE`];
  if (activate && !env.VSCODE_PYTHON_AUTOACTIVATE_GUARD) {
    lines.push(
      syntax.exportVariable('VSCODE_PYTHON_AUTOACTIVATE_GUARD', { before: '1' }),
      syntax.evaluate(activate),
    );
  }
  return lines.join('\n');
}

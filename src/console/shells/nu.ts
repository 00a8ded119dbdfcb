// nushell cannot evaluate text, so what others get as code, its hooks get as JSON.
import { hasOnlyOptions, hookFile, type Shell } from './shell';

/** Its double quotes take the same escapes. */
const quote = (text: string): string => JSON.stringify(text);

const hookArgs = (): string[] => ['--execute', `source ${quote(hookFile('nu/hooks.nu'))}`];

export const nu: Shell = {
  name: 'nu',
  programName: /^nu(\.exe)?$/,
  isSession: (args) =>
    hasOnlyOptions(
      args,
      /^(-[a-zA-Z]*[cevh]$|--(commands|execute|version|help|lsp|mcp|ide-|testbin))/,
      /^(-[mI]|--(config|env-config|plugin-config|table-mode|include-path))$/,
    ),
  withHooks: ({ args }) => ({ args: [...args, ...hookArgs()], env: {} }),
  rescueArgs: ['--no-config-file'],

  initLine: {
    text: 'source backtrail.nu',
    file: 'config.nu, once you have run "backtrail init nu | save ($nu.default-config-dir)/backtrail.nu"',
  },
  initCode: ({ runtime, script, env }) => `def __bt_init [] {
  if not $nu.is-interactive or 'BACKTRAIL_NONCE' in $env or not (is-terminal --stdin) or not (${quote(script)} | path exists) { return }
  let own = [$nu.current-exe] ++ (if $nu.is-login { ['-l'] } else { [] })
  let answer = with-env ${JSON.stringify({ ...env, NODE_OPTIONS: '' })} {
    ^${quote(runtime)} ${quote(script)} join-console nu ...$own | complete | get stdout
  }
  if $answer == '' { return }
  let start = $answer | from json
  let words = $start.words? | default ($own ++ $start.args)
  $env.BACKTRAIL_NODE_OPTIONS = $env.NODE_OPTIONS? | default ''
  load-env $start.env
  exec $words.0 ...($words | skip 1)
}
__bt_init`,
  joinCode: (nonce, setup) =>
    JSON.stringify({ args: hookArgs(), env: { BACKTRAIL_NONCE: nonce, BACKTRAIL_SETUP: setup } }),
  execCode: ({ runtime, script, env }, args) =>
    JSON.stringify({
      words: [runtime, script, ...args],
      args: [],
      env: { ...env, NODE_OPTIONS: '' },
    }),

  syntax: {
    quote,
    exportVariable: (name, { before = '', keepsOld = false, after = '' }) =>
      JSON.stringify({ name, before, keepsOld, after }),
    evaluate: () => '',
  },
  echoEndsAt: 'mark',
};

import { dirname } from 'node:path';
import type { Stage } from '../pipe/parse';
import { appendToFishHistory } from './fish-history';
import {
  hasOnlyOptions,
  type HistoryDialect,
  hookFile,
  type OwnCommand,
  type PipeContext,
  type Shell,
  type Variables,
} from './shell';

const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

function command({ runtime, script, env }: OwnCommand, args: string[] = []): string {
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const words = [...variables, runtime, script, ...args].map(quote);
  return `/usr/bin/env BACKTRAIL_NODE_OPTIONS="$NODE_OPTIONS" NODE_OPTIONS= ${words.join(' ')}`;
}

/** fish reads `fish/vendor_conf.d` of each of these folders. */
const hookVariables = (env: Variables): Variables => ({
  XDG_DATA_DIRS: [dirname(hookFile('fish')), env.XDG_DATA_DIRS].filter(Boolean).join(':'),
});

const history: HistoryDialect = {
  parseList(dump, typed) {
    let texts = dump.split('\0').filter(Boolean);
    // fish adds the running command afterwards, and drops its earlier twin.
    if (typed && !typed.startsWith(' ')) texts = [...texts.filter((text) => text !== typed), typed];
    return texts.map((text, at) => ({ number: at + 1, text }));
  },
  refusals: {
    clear:
      'fish cannot empty its list without deleting its history file; "builtin history clear" does both',
    size: 'fish cannot limit the size of its list',
  },
  renumbers: true,
  async addCode(commands, historyFile) {
    await appendToFishHistory(historyFile, commands);
    return '__bt_add';
  },
  runCode: (text, running) => `set -g __bt_runs ${running.join(' ')}
builtin printf '%s\\n' ${quote(text)} >&2
builtin eval ${quote(text)}`,
  serveKey: '\x1b[24;8~',
};

/** fish has no subshells, and runs a pipeline's blocks one by one, so the stages stay as they are. */
function pipelineCode(stages: Stage[], { outputIsFile }: PipeContext): string {
  const copy = outputIsFile && stages[stages.length - 1].namesOutput ? ' | command cat' : '';
  const line = stages.map(({ code }) => code).join(' | ') + copy;
  return `set __bt_status 127; eval ${quote(`${line}\nset __bt_status $pipestatus`)}
if contains 126 $__bt_status; or contains 127 $__bt_status; echo "pipe: broken pipe" >&2; set -e __bt_in_pipe; return 127; end
__bt_is $__bt_status[${copy ? -2 : -1}]`;
}

export const fish: Shell = {
  name: 'fish',
  programName: /^fish(-?[\d.]+)?$/,
  isSession: (args) =>
    hasOnlyOptions(
      args,
      /^(-[a-zA-Z]*[cnvh]|--(command|no-execute|version|help))/,
      /^(-C|--init-command|--features)$/,
    ),
  withHooks({ args, env }) {
    if (!args.some((word) => /^(-[a-zA-Z]*N|--no-config)/.test(word)))
      return { args, env: hookVariables(env) };
    return { args: ['-C', `source ${quote(hookFile('fish/load.fish'))}`, ...args], env: {} };
  },
  withoutEditorScripts({ args, env }) {
    const at = args.findIndex((word) => word.includes('shellIntegration.fish'));
    return { args: at > 0 ? args.toSpliced(at - 1, 2) : args, env };
  },
  hookVariables,
  // Nothing can stand in for its `exec`, so config.fish is read without that line.
  rescueArgs: [
    '--no-config',
    '-C',
    `string replace -r '(exec\\s+)?\\S*backtrail\\s+shell' true <$__fish_config_dir/config.fish | source`,
  ],
  reordersPath: true,
  quickArgs: ['--no-config'],

  initLine: { text: 'backtrail init fish | source', file: '~/.config/fish/config.fish' },
  // Only a prompt tells `fish -i` from `fish -ic COMMAND`.
  initCode: (backtrail) =>
    `if status is-interactive; and not set -q __bt_nonce; and not set -q BACKTRAIL_NONCE; and test -r ${quote(backtrail.script)}
    function __bt_init --on-event fish_prompt
        functions -e __bt_init
        set -q __bt_nonce; and return
        ${command(backtrail)} join-console fish (status fish-path) (status is-login; and echo -l) | source
    end
end`,
  joinCode: (nonce, setup) => `set -g BACKTRAIL_NONCE ${quote(nonce)}
set -g BACKTRAIL_SETUP ${quote(setup)}
source ${quote(hookFile('fish/load.fish'))}
status stack-trace | string match -q '*__bt_init*'; and __bt_start`,
  // Its input is the code that it is reading, and the terminal is in the line editor's modes.
  execCode: (backtrail, args) =>
    `exec /bin/sh -c 'exec <&1; stty icanon echo icrnl iexten; exec "$@"' sh ${command(backtrail, args)}`,
  completionFile: 'fish/completion.fish',

  syntax: {
    quote,
    exportVariable: (name, { before = '', keepsOld, after = '' }) =>
      `set -gx ${name} ${quote(before)}${keepsOld ? `"$${name}"` : ''}${quote(after)}`,
    evaluate: (code) => `eval ${quote(code)}`,
    setArguments: (words, env) =>
      [
        ...Object.entries(env).map(([name, value]) => `set -lx ${name} ${quote(value)}`),
        `set argv ${words.map(quote).join(' ')}`,
      ].join('; '),
  },
  echoEndsAt: 'mark',
  history,
  pipe: {
    quoteEscapes: true,
    code: (pipelines, context) =>
      pipelines.map((stages) => pipelineCode(stages, context)).join('\n'),
  },
};

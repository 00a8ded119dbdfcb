// Recording survives what people do.
import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findConsole } from '../../src/console/client';
import { ALL, BASHES, describeSetUps, EACH, FISHES } from '../support/set-ups';

const ONE = ['echo one', 'one\n', 0];
const FAILS = ['false', '', 1];
const prints = (line, pattern) => async (terminal) =>
  assert.match(await terminal.run(line), pattern);

function cleanTemporaryFolder({ user }) {
  for (const name of readdirSync(user.env.TMPDIR))
    rmSync(join(user.env.TMPDIR, name), { recursive: true });
}

async function paletteListsHistory(terminal) {
  const { TMPDIR } = process.env;
  process.env.TMPDIR = terminal.user.env.TMPDIR;
  const found = findConsole(terminal.process.pid);
  if (TMPDIR) process.env.TMPDIR = TMPDIR;
  else delete process.env.TMPDIR;
  const { entries } = await (await found).history(['1']);
  assert.equal(entries[0].text, 'echo one');
}

describeSetUps('recording', [
  ...["('history -a')", "'history -a'"].map((value) => ({
    name: `goes on after an rc file with PROMPT_COMMAND=${value} is read again`,
    shells: BASHES,
    rc: `PROMPT_COMMAND=${value}; PS0=`,
    steps: ['source ~/.bashrc', 'echo one', 'false'],
    records: [['source ~/.bashrc', '', 0], ONE, FAILS],
  })),
  {
    name: 'goes on after a function has replaced PROMPT_COMMAND',
    shells: BASHES,
    rc: 'reset_hooks() { unset PROMPT_COMMAND; PROMPT_COMMAND=:; }',
    steps: [(terminal) => terminal.keys('reset_hooks\recho one\r'), 'false'],
    records: [['reset_hooks', '', 0], ONE, FAILS],
  },
  {
    name: 'goes on after an rc file that assigns the hooks or the prompt is read again',
    shells: ['zsh', ...FISHES],
    rc: {
      zsh: 'f() { :; }; precmd_functions=(f) preexec_functions=(f); again() { source ~/.zshrc; false }',
      fish: 'function again; source ~/.config/fish/config.fish; false; end',
    },
    steps: ['again', 'echo one', 'false'],
    records: [['again', '', 1], ONE, FAILS],
  },
  {
    name: 'keeps its commands after PATH is assigned',
    shells: EACH,
    steps: ['export PATH=/usr/bin:/bin', prints('cb', /^Buffer: +on/)],
    records: ['export PATH=/usr/bin:/bin', 'cb'],
  },
  {
    name: 'follows exec into every shell',
    shells: ALL,
    needs: ['zsh'],
    steps: ['exec $SHELL', 'echo one', 'exec zsh', 'false', 'exec bash -l', 'echo two'],
    files: { '.bash_profile': '. ~/.bashrc' },
    records: [['exec $SHELL', ''], ONE, 'exec zsh', FAILS, 'exec bash -l', ['echo two', 'two\n']],
  },
  {
    name: 'follows an alias that reloads the shell, and leaves other uses of exec alone',
    shells: ['bash', 'zsh'],
    rc: `alias reload='exec $SHELL'`,
    steps: ['reload', 'exec 7>kept', 'echo one >&7; cat kept'],
    records: ['reload', 'exec 7>kept', ['echo one >&7; cat kept', 'one\n']],
  },
  {
    name: 'follows a nested shell in and out',
    shells: EACH,
    steps: ['bash', 'echo one', 'exit 3', 'false'],
    records: [['bash', ''], ONE, ['exit 3', /.*/, 3], FAILS],
  },
  ...['zsh', 'fish'].map((next) => ({
    name: `follows exec ${next} in an rc file`,
    shells: ['bash'],
    needs: [next],
    rc: `[ -t 1 ] && exec ${next}`,
    env: { VSCODE_ENV_REPLACE: 'FROM=editor' },
    steps: ['echo one', 'echo $FROM $ZDOTDIR $XDG_DATA_DIRS'],
    records: [ONE, [/FROM/, 'editor\n']],
  })),
  {
    name: 'leaves no variable behind where the rc file does not exec after all',
    shells: ['bash'],
    rc: 'false && exec zsh',
    steps: ['echo "${ZDOTDIR-unset}"'],
    records: [[/ZDOTDIR/, 'unset\n']],
  },
  {
    name: 'works with a read-only HISTTIMEFORMAT',
    shells: BASHES,
    rc: `readonly HISTTIMEFORMAT='%F %T '`,
    steps: ['echo one', 'echo one', 'history 1 1 save kept', 'cat kept'],
    records: [ONE, ONE, [/^history/, '', 0], ['cat kept', 'echo one\n']],
  },
  {
    name: 'says once that it cannot work with a read-only PROMPT_COMMAND',
    shells: BASHES,
    rc: 'readonly PROMPT_COMMAND=:',
    prompt: false,
    steps: [
      (terminal) => terminal.shows(/backtrail:/),
      (terminal) => terminal.type('echo one\r'),
      (terminal) => terminal.shows(/^one\n%$/m),
    ],
    screen: /^backtrail: [^\n]*PROMPT_COMMAND is read-only[^\n]*\n% echo one\none\n%$/,
    records: [],
  },
  {
    name: 'keeps a repeat that !! or ^old^new has made',
    shells: BASHES,
    steps: ['echo one', '!!', '^one^one'],
    records: [ONE, ONE, ONE],
  },
  {
    name: 'keeps what Ctrl-X Ctrl-E runs',
    shells: BASHES,
    files: { edit: 'echo "echo one; false" > "$1"' },
    rc: 'VISUAL="sh $HOME/edit"',
    steps: [(terminal) => terminal.keys('echo draft\x18\x05'), 'echo two'],
    records: [
      ['echo one; false', /\none\n$/, 1],
      ['echo two', 'two\n', 0],
    ],
  },
  {
    name: 'keeps a repeat under a right-hand prompt',
    shells: BASHES,
    rc: String.raw`PS1='\[\e7\e[15G[at noon]\e8\]% '`,
    steps: ['echo one', 'echo one', 'echo one two three', 'echo one two three'],
    records: [ONE, ONE, ...Array(2).fill(['echo one two three', 'one two three\n'])],
  },
  {
    name: "keeps a command under a background job's output",
    shells: ['bash'],
    steps: [
      '(until [ -e go ]; do sleep 0.02; done; printf "  news\\n") & touch go',
      (terminal) => terminal.shows(/news$/),
      'echo one',
    ],
    records: [/until/, ONE],
  },
  {
    name: "shows set -x the user's trace alone",
    shells: [...BASHES, 'zsh'],
    steps: [
      'set -x',
      prints('echo one', /^\+[^\n]* echo one\none$/),
      prints('true | false', /^(\+[^\n]* (true|false)\n?){2}$/),
    ],
    records: ['set -x', 'echo one', 'true | false'],
  },
  {
    name: 'works with a transient prompt',
    shells: ['fish 4'],
    rc: `set fish_transient_prompt 1
      function fish_prompt; contains -- --final-rendering $argv; and echo '> '; or echo 'long'\\n'% '; end`,
    steps: ['echo one', 'false'],
    screen: /^> echo one\none\n> false\nlong\n%$/,
    records: [ONE, FAILS],
  },
  {
    name: "works under a venv's prompt, which calls the old one",
    shells: FISHES,
    files: {
      activate: 'functions -c fish_prompt old; function fish_prompt; printf "(v) "; old; end',
    },
    steps: ['source activate', 'echo one'],
    screen: /\(v\) % echo one\none\n\(v\) %$/,
    records: ['source activate', ONE],
  },
  {
    name: "serves the palette's history commands",
    shells: ALL,
    steps: ['echo one', paletteListsHistory, 'false'],
    records: [ONE, FAILS],
  },
  {
    name: 'takes its keywords from an alias of history, and leaves it the rest',
    shells: ['bash', 'zsh'],
    rc: `theirs() { echo "theirs $*"; }; alias history=theirs`,
    steps: [
      'echo one',
      'history 1 1 save kept',
      prints('cat kept', /^echo one$/),
      prints('history 5', /^theirs 5$/),
    ],
    records: [ONE, [/save/, '', 0], 'cat kept', 'history 5'],
  },
  {
    name: 'keeps its commands when the temporary folder is cleaned',
    shells: EACH,
    steps: [
      'echo one',
      cleanTemporaryFolder,
      prints('history 1 1', /1 +echo one$/),
      cleanTemporaryFolder,
      prints('dropbuf', /^$/),
    ],
    records: [ONE, 'history 1 1', ['dropbuf', '', 0]],
  },
  {
    name: 'keeps NODE_OPTIONS from its own commands, and for the programs of a pipe',
    shells: EACH,
    steps: [
      `export NODE_OPTIONS='--require ./x.js'`,
      prints('history 1 1', /^ +1 +export/),
      prints(`sh -c "pipe 'printenv NODE_OPTIONS'"`, /^--require .\/x.js$/),
    ],
    records: [/^export/, 'history 1 1', /pipe/],
  },
  {
    name: 'works under starship, also when it is loaded again',
    shells: ALL,
    needs: ['starship'],
    files: {
      '.config/starship.toml': `add_newline = false\nformat = '$status% '\n[status]\ndisabled = false\nformat = '[$status](red)'`,
    },
    rc: {
      bash: 'again() { eval "$(starship init bash)"; }; again',
      zsh: 'again() { eval "$(starship init zsh)"; }; again',
      fish: 'function again; starship init fish | source; end; again',
    },
    steps: ['echo one', 'echo one', 'again', 'false', 'echo one'],
    screen: /1% echo one/,
    records: [ONE, ONE, 'again', FAILS, ONE],
  },
  {
    name: 'completes its own command',
    shells: EACH,
    rc: { zsh: 'autoload -U compinit; compinit -u' },
    steps: [
      (terminal) => terminal.type('backtrail doct\t'),
      (terminal) => terminal.shows(/doctor/),
      (terminal) => terminal.keys('--help\r'),
    ],
    records: [['backtrail doctor --help', /^Usage/]],
  },
]);

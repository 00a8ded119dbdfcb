import assert from 'node:assert/strict';
import { join } from 'node:path';
import { SHELLS, useConsoles } from '../support/terminal';

const commandsOf = (trail) => trail.map(({ command }) => command);

for (const shell of SHELLS) {
  const isFish = shell === 'fish';

  describe(`command records in ${shell}`, () => {
    const open = useConsoles(shell);

    it('keeps each command with its output, folder, exit code and times', async () => {
      const terminal = await open({ files: { 'a; é\\/x': '' } });
      const before = Date.now();
      await terminal.run('cd a*');
      await terminal.run("sh -c 'echo out; echo err >&2; sleep 0.2; exit 3'");
      const [cd, sh] = await terminal.trail();
      assert.deepEqual([cd.cwd, cd.exitCode, cd.output], [terminal.user.home, 0, '']);
      assert.deepEqual(
        [sh.cwd, sh.exitCode, sh.output],
        [join(terminal.user.home, 'a; é\\'), 3, 'out\nerr\n'],
      );
      assert.ok(sh.durationMs > 0 && Date.parse(sh.startedAt) >= before);
    });

    it('records exactly what was typed', async () => {
      const terminal = await open({ rc: "alias ll='echo aliased'" });
      const lines = [
        ['echo a | tr a b && echo c', 'b\nc\n'],
        ['ll  x', 'aliased x\n'],
        ['ll  x', 'aliased x\n'],
        [
          `echo 'é;\\x3b "日本"' ${'long '.repeat(40)}end`,
          `é;${shell === 'zsh' ? ';' : '\\x3b'} "日本" ${'long '.repeat(40)}end\n`,
        ],
        [`echo ${'w'.repeat(93)}`, `${'w'.repeat(93)}\n`],
        [`echo ${'w'.repeat(93)}`, `${'w'.repeat(93)}\n`],
        ...(isFish
          ? []
          : [
              ['(echo sub)', 'sub\n'],
              ['f() { :; }', ''],
            ]),
      ];
      for (const [line] of lines) await terminal.run(line);
      assert.deepEqual(
        (await terminal.trail()).map(({ command, output }) => [command, output]),
        lines,
      );
    });

    it('keeps the lines of loops and here-documents', async () => {
      const terminal = await open({ rc: shell === 'zsh' ? 'setopt interactive_comments' : '' });
      const typed = isFish
        ? ['for i in 1 2\n    echo $i\nend']
        : [
            'for i in 1 2\ndo # twice\n  echo $i\ndone',
            'cat <<E\n1\n2\nE',
            'cat <<E\n1\n2\nE',
            'printf \\\n"1\\n2\\n"',
          ];
      for (const text of typed)
        await (isFish ? terminal.paste(text) : terminal.keys(`${text}\n`.replaceAll('\n', '\r')));
      const trail = await terminal.trail();
      assert.deepEqual(commandsOf(trail), typed);
      for (const { output } of trail) assert.equal(output, '1\n2\n');
    });

    it('records several pasted lines', async () => {
      const terminal = await open();
      await terminal.paste('echo one\nfalse\nfalse\necho two');
      const trail = (await terminal.trail()).map(({ command, exitCode, output }) => [
        command,
        exitCode,
        output,
      ]);
      const asFour = [
        ['echo one', 0, 'one\n'],
        ['false', 1, ''],
        ['false', 1, ''],
        ['echo two', 0, 'two\n'],
      ];
      assert.deepEqual(
        trail,
        shell === 'bash' ? asFour : [['echo one\nfalse\nfalse\necho two', 0, 'one\ntwo\n']],
      );
    });

    it('records exit, and nothing for an empty line, Ctrl-C or a leading space', async () => {
      const terminal = await open();
      await terminal.run('echo one');
      await terminal.run('');
      terminal.type('echo never');
      await terminal.shows(/never/);
      terminal.type('\x03');
      await terminal.shows(/never.*\n%$/);
      await terminal.run(' echo one');
      await terminal.run(' echo private');
      terminal.type('exit 7\r');
      assert.equal((await terminal.ended()).exitCode, 7);
      assert.deepEqual(
        (await terminal.trail()).map(({ command, exitCode }) => [command, exitCode]),
        [
          ['echo one', 0],
          ['exit 7', 7],
        ],
      );
    });

    it('takes no mark from a program', async () => {
      const forged = ['D;9', 'A', 'B', 'E;forged;', 'E;forged;nonce', 'C']
        .map((mark) => `\x1b]633;${mark}\x07`)
        .join('');
      const terminal = await open({ files: { marks: `a\n${forged}b\n` } });
      await terminal.run('cat marks');
      assert.equal(
        await terminal.run('env | grep -c -i -E "nonce|633;|BACKTRAIL_(SETUP|RC)"'),
        '0',
      );
      const [cat, ...others] = await terminal.trail();
      assert.deepEqual(
        [cat.command, cat.exitCode, cat.output, others.length],
        ['cat marks', 0, 'a\nb\n', 1],
      );
    });

    it('stores the text that a person saw', async () => {
      const output = `10%\r55%\r100%\n\x1b[31mred\x1b[m\n\x1b[?1049hfull screen\x1b[?1049l${'x'.repeat(250)}\nno end`;
      const terminal = await open({ files: { output } });
      await terminal.run('cat output');
      assert.equal((await terminal.trail())[0].output, `100%\nred\n${'x'.repeat(250)}\nno end`);
    });

    it("leaves the user's prompt, hooks and exit status alone", async () => {
      const rc = {
        bash: `set -u; PROMPT_COMMAND='s=$?; echo hook'; PS1='[$s $?] % '`,
        zsh: `set -u; precmd_functions=(mine); mine() { s=$?; echo hook }; setopt prompt_subst; PS1='[$s %?] %% '`,
        fish: `function mine --on-event fish_prompt; echo hook; end; function fish_prompt; echo "[$status $status] % "; end`,
      }[shell];
      const terminal = await open({ rc });
      assert.match(await terminal.keys("sh -c 'exit 4' last\r"), /hook\n\[4 4\] %$/);
      assert.equal(await terminal.run(isFish ? 'echo $status last' : 'echo $? $_'), '4 last\nhook');
      assert.deepEqual(
        (await terminal.trail()).map(({ output }) => output),
        ['', '4 last\n'],
      );
    });

    it("applies what VS Code's own scripts would have, after the rc files", async () => {
      const env = {
        VSCODE_ENV_REPLACE: "ONE=it's\\x3a1",
        VSCODE_ENV_PREPEND: 'PATH=/first\\x3a:TWO=a',
        VSCODE_ENV_APPEND: 'TWO=c',
        [`VSCODE_PYTHON_${shell.toUpperCase()}_ACTIVATE`]: 'export VENV=on',
        VSCODE_NONCE: 'nonce-from-vs-code',
        ELECTRON_RUN_AS_NODE: '1',
      };
      const terminal = await open({ env, cols: 200, rc: 'export ONE=rc TWO=b PATH=/usr/bin:/bin' });
      const probe = `sh -c 'echo $ONE $TWO $VENV \${PATH%%:*} $ELECTRON_RUN_AS_NODE$VSCODE_NONCE$VSCODE_ENV_APPEND; dropbuf'`;
      assert.equal(await terminal.run(probe), "it's:1 abc on /first");
      assert.match(terminal.bytes.toString(), /\]633;E;sh -c [^;]*;nonce-from-vs-code\x07/);
    });

    it('reads the login files', async () => {
      const files = {
        '.bash_profile': 'FROM=login; . ~/.bashrc',
        '.zprofile': 'FROM=login',
        '.config/fish/conf.d/a.fish': 'status is-login; and set -g FROM login',
      };
      const terminal = await open({
        files,
        args: [],
        settings: { 'backtrail.console.shell': shell, 'backtrail.console.shellArgs': ['-l'] },
      });
      assert.equal(await terminal.run('echo $FROM'), 'login');
    });
  });
}

describe('the cap on stored output', () => {
  const open = useConsoles();

  it('keeps the head and the tail, and says how much is missing', async () => {
    const terminal = await open({ settings: { 'backtrail.console.maxOutputBytes': 1000 } });
    await terminal.keys('seq 100000\r');
    const [head, missing, tail] = (await terminal.trail())[0].output.split(
      /\[Backtrail: (\d+) bytes .*missing here\]\n/,
    );
    assert.match(head, /^1\n2\n[^]*\n152\n$/);
    assert.match(tail, /^99918\n[^]*\n100000\n$/);
    assert.equal(head.length + Number(missing) + tail.length, 588895);
  });
});

describe("bash's own settings", () => {
  const open = useConsoles();

  it('keeps PROMPT_COMMAND as an array, with $_ and PIPESTATUS', async () => {
    const terminal = await open({
      rc: `PROMPT_COMMAND=('echo "a $? $_ \${PIPESTATUS[*]}"' 'echo "b $?"')`,
    });
    assert.equal(await terminal.run('true word'), 'a 0 word 0\nb 0');
    assert.match(await terminal.run('(exit 2) | true | (exit 5)'), /^a 5 .* 2 0 5\nb 5$/);
  });

  it('goes on after PROMPT_COMMAND and PS1 are replaced', async () => {
    const terminal = await open();
    await terminal.run(`PROMPT_COMMAND='echo mine'; PS1='% '; false`);
    assert.equal(await terminal.run('echo one'), 'one\nmine');
    const trail = await terminal.trail();
    assert.deepEqual([trail[0].exitCode, trail[1].output], [1, 'one\n']);
  });

  it("shows a DEBUG trap the user's commands and none of ours", async () => {
    const terminal = await open({
      rc: `trap 'echo "$BASH_COMMAND $?" >> ~/seen' DEBUG; PROMPT_COMMAND=:`,
    });
    await terminal.run('> seen');
    await terminal.run('false | false');
    assert.equal(terminal.read('seen'), ': 0\nfalse 0\nfalse 0\n: 1\n');
  });

  it('works with bash-preexec, whose hooks must stay first and last', async () => {
    // Installs itself at the first prompt, and takes the first command after a prompt for the user's.
    const rc = `__bp_imported=defined __bp_install_string='__bp_install'
      __bp_install() {
        PROMPT_COMMAND=$'__bp_precmd\\n'\${PROMPT_COMMAND%__bp_install}__bp_ready
        trap '[[ -z $ready ]] || { ready=; echo "pre $(HISTTIMEFORMAT= history 1)"; }' DEBUG; __bp_ready
      }
      __bp_precmd() { local s=$? f; for f in "\${precmd_functions[@]}"; do (exit $s); $f; done; }
      __bp_ready() { ready=1; }
      post() { echo "post $?"; }; precmd_functions=(post); PROMPT_COMMAND=__bp_install`;
    const terminal = await open({ rc });
    assert.equal(await terminal.run('false'), 'pre     1  false\npost 1');
    assert.equal(await terminal.run('true'), 'pre     2  true\npost 0');
    assert.deepEqual(
      (await terminal.trail()).map(({ command, exitCode }) => [command, exitCode]),
      [
        ['false', 1],
        ['true', 0],
      ],
    );
  });

  for (const rc of [
    `HISTCONTROL=erasedups:ignorespace HISTTIMEFORMAT='%F %T '`,
    'HISTIGNORE="echo *"',
    'set +o history',
    'HISTCONTROL=',
    'set -o vi',
    `PROMPT_COMMAND='history -a; history -c; history -r'`,
  ]) {
    it(`records under ${rc}`, async () => {
      const terminal = await open({ rc });
      for (const line of ['echo a', 'echo b', 'echo a', ' echo private', 'echo a'])
        await terminal.run(line);
      assert.deepEqual(commandsOf(await terminal.trail()), [
        'echo a',
        'echo b',
        'echo a',
        'echo a',
      ]);
    });
  }

  it('records a syntax error and an expanded !!, and nothing for an abandoned loop', async () => {
    const terminal = await open();
    await terminal.run('echo a');
    await terminal.run('!! b');
    await terminal.run('echo )');
    terminal.type('for i in 1\r');
    await terminal.shows(/>$/);
    await terminal.keys('\x03');
    const trail = await terminal.trail();
    assert.deepEqual(commandsOf(trail), ['echo a', 'echo a b', 'echo )']);
    assert.deepEqual([trail[2].exitCode, /^bash: syntax error/.test(trail[2].output)], [2, true]);
  });

  it('records through the DEBUG trap where there is no PS0, as in bash 3.2', async () => {
    const terminal = await open({ rc: `shopt -u promptvars; PS1='% '`, prompt: false });
    await terminal.shows(/^%$/);
    for (const [line, last] of [
      ['echo a | tr a b', /b\n%$/],
      ['(echo sub)', /sub\n%$/],
      ['echo $_ $?; false', /0\n%$/],
    ]) {
      terminal.type(`${line}\r`);
      await terminal.shows(last);
    }
    const trail = await terminal.trail();
    assert.deepEqual(commandsOf(trail), ['echo a | tr a b', '(echo sub)', 'echo $_ $?; false']);
    assert.deepEqual([trail[0].output, trail[2].exitCode], ['b\n', 1]);
  });
});

describe("zsh's own settings", () => {
  const open = useConsoles('zsh');

  it('honours ZDOTDIR, also when .zshenv sets it', async () => {
    const files = { 'a/.zshenv': 'ZDOTDIR=~/b', 'b/.zshrc': "PS1='%% '; FROM=b" };
    const terminal = await open({ files, env: { ZDOTDIR: 'a' } });
    assert.equal(await terminal.run('echo $FROM $ZDOTDIR'), `b ${terminal.user.home}/b`);
    assert.equal(await (await open()).run('echo ${ZDOTDIR-unset}'), 'unset');
  });

  it('records under unusual options', async () => {
    const terminal = await open({
      rc: 'setopt ksh_arrays sh_word_split no_clobber warn_create_global hist_ignore_all_dups',
    });
    assert.equal(await terminal.run('echo "a;  b"'), 'a;  b');
    assert.equal(await terminal.run('history 1'), '    2  history 1');
    assert.deepEqual(commandsOf(await terminal.trail()), ['echo "a;  b"', 'history 1']);
  });
});

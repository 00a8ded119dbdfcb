// PowerShell and nushell. Each is slow to start, so a row checks several things.
import assert from 'node:assert/strict';
import { describeSetUps, SECRET, WITHHELD } from '../support/set-ups';
import { RC } from '../support/terminal';

const ONE = ['echo one', 'one\n', 0];
const prints = (line, pattern) => async (terminal) =>
  assert.match(await terminal.run(line), pattern);
const PWSH_INIT =
  'if (!$env:BACKTRAIL_NONCE) { backtrail init pwsh | Out-String | Invoke-Expression }';

describeSetUps('records', [
  {
    name: 'are exact, with exit codes, and without a private command',
    shells: ['pwsh', 'nu'],
    rc: { pwsh: 'Set-StrictMode -Version Latest' },
    env: { VSCODE_ENV_PREPEND: "PATH=/it's\\x3a" },
    steps: [
      'echo one',
      'echo one',
      ` echo ${SECRET}`,
      '',
      "sh -c 'echo é\\;  日本; exit 3'",
      'no-such-command',
      "sh -c 'echo ${PATH%%:*} $BACKTRAIL_NONCE'",
    ],
    records: [
      ONE,
      ONE,
      ["sh -c 'echo é\\;  日本; exit 3'", 'é; 日本\n', 3],
      ['no-such-command', /no-such-command/, 1],
      [/PATH/, "/it's\n", 0],
    ],
  },
  {
    name: 'go on under a new prompt function, which still sees $?',
    shells: ['pwsh'],
    steps: ['function prompt { "$? % " }', 'false', 'echo one'],
    screen: /\nFalse % echo one\none\nTrue %$/,
    records: [/^function/, ['false', '', 1], ONE],
  },
  {
    name: 'come with the history template, beside Get-History',
    shells: ['pwsh'],
    steps: [
      'echo one',
      prints('history run 1', /^echo one\none$/),
      prints('history 1 2 save kept show', /^ +1 +echo one\n +2 +history run 1$/),
      prints('history clear load kept show nonum', /^echo one\nhistory run 1$/),
      prints('(Get-History).Count', /^5$/),
      prints('history lines x', /LINES/),
      `echo ${'x'.repeat(1000)} > $null`,
      'history size 1',
      prints('history | Measure-Object | % Count', /^2$/),
    ],
    records: [
      ONE,
      [/run 1/, 'echo one\none\n'],
      [/save/, WITHHELD],
      /clear/,
      /Get-History/,
      ['history lines x', /.*/, 2],
      /xx/,
      /size/,
      /Measure/,
    ],
  },
  {
    name: 'come with push, queue, cb, recorder and pipe',
    shells: ['pwsh'],
    steps: [
      'recorder rec.txt',
      prints('queue Ada; push first; $a = Read-Host; $b = Read-Host; "$a $b"', /first Ada$/),
      'recorder off',
      'cb -obuf.txt',
      (terminal) =>
        assert.match(terminal.read('buf.txt') + terminal.read('rec.txt'), /first Ada[^]*first Ada/),
      prints(
        String.raw`pipe 'printf "b\na\n" | sort in: -o out: | head -1 \ echo done'`,
        /^a\ndone$/,
      ),
      prints(`pipe 'echo a | no-such-command'`, /pipe: broken pipe$/),
      (terminal) => terminal.keys("queue 'echo one'\r", 2),
    ],
    records: [
      /^recorder/,
      /^queue/,
      /off/,
      'cb -obuf.txt',
      [/^pipe/, 'a\ndone\n', 0],
      [/no-such/, /broken/, 127],
      /^queue/,
      ONE,
    ],
  },
  {
    name: 'begin through init, outside a console and nested in one',
    shells: ['pwsh'],
    outside: true,
    rc: PWSH_INIT,
    steps: ['echo one', "pwsh -Command 'echo two'", 'pwsh -NoLogo', 'echo one'],
    records: [ONE, [/Command/, 'two\n', 0], 'pwsh -NoLogo', ONE],
  },
  {
    name: 'begin through init, in a nested shell and in a console of its own',
    shells: ['nu'],
    steps: [
      'backtrail init nu | save ($nu.default-config-dir)/backtrail.nu',
      ({ user }) => user.write({ [RC.nu[0]]: `source backtrail.nu\n${RC.nu[1]}` }),
      'env nu',
      'echo one',
      'env BACKTRAIL_CONSOLE= nu',
      'echo one',
      'exit',
    ],
    records: [[/init/, '', 0], 'env nu', ONE, [/^env BACK/, WITHHELD], ONE, 'exit'],
  },
]);

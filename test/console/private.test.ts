// When in doubt, it stores nothing. Each row also checks that SECRET is in no file of the trail.
import { ALL, BASHES, describeSetUps, EACH, SECRET, WITHHELD } from '../support/set-ups';

const PRIVATE = ` echo ${SECRET}`;
const ONE = ['echo one', 'one\n'];
const type = (keys) => (terminal) => terminal.type(keys);
const shows = (pattern) => (terminal) => terminal.shows(pattern);

describeSetUps('a private command stays out', [
  {
    name: 'under hist_reduce_blanks',
    shells: ['zsh'],
    rc: 'setopt hist_reduce_blanks',
    steps: [PRIVATE, 'echo one'],
    records: [ONE],
  },
  {
    name: 'after history -n has grown the list',
    shells: BASHES,
    rc: String.raw`bind -x '"\C-o": echo "from another" >> $HISTFILE; history -n'`,
    steps: [
      'echo one',
      (terminal) => terminal.keys(`\x0f${PRIVATE}\r`),
      (terminal) => terminal.keys('\x0f\r'),
      (terminal) => terminal.keys('\x0fecho one\r'),
    ],
    records: [ONE, ONE],
  },
  {
    name: 'when it is repeated with !!',
    shells: ['bash'],
    rc: 'HISTCONTROL=',
    steps: [PRIVATE, '!!', 'echo one', ` !! ${SECRET}`],
    records: [ONE],
  },
  {
    name: 'among pasted lines',
    shells: ['bash'],
    steps: [
      'echo one',
      (terminal) => terminal.paste(`${PRIVATE}\necho one\n cat <<E\n${SECRET}\nE\necho two`),
    ],
    records: [ONE, ONE, ['echo two', 'two\n']],
  },
  {
    name: 'after exec',
    shells: EACH,
    steps: ['exec bash', PRIVATE, 'echo one'],
    records: ['exec bash', ONE],
  },
  {
    name: 'in a shell without hooks, which is said once',
    shells: EACH,
    steps: [
      type(`PS1='$ ' sh\r`),
      shows(/^\$$/m),
      type(`${PRIVATE}\r`),
      shows(/^hush-hush\n\$$/m),
      (terminal) => terminal.keys('exit\r'),
      'echo one',
    ],
    screen: /^(?![^]*backtrail:[^]*backtrail:)[^]*backtrail: Nothing in sh is recorded/,
    records: [[/sh$/, WITHHELD], ONE],
  },
  {
    name: 'when it was typed ahead of such a shell',
    shells: ['bash'],
    steps: [type(`sh\n${PRIVATE}\nexit\n`), shows(/hush-hush\n[^]*%$/)],
    records: [['sh', WITHHELD]],
  },
  {
    name: 'when a function has replaced the shell by its like, and the cure is named',
    shells: ['bash', 'zsh'],
    rc: 'again() { exec $SHELL; }',
    steps: [
      type('again\r'),
      shows(/backtrail: [^\n]*eval "\$\(backtrail init \w+\)"\n%$/),
      type(`${PRIVATE}\r`),
      shows(/^hush-hush\n%$/m),
    ],
    records: [['again', WITHHELD]],
  },
  {
    name: 'after Ctrl-Z and fg',
    shells: ALL,
    files: { job: `echo waiting; read line; echo ${SECRET} output` },
    steps: [
      type(` sh job ${SECRET}\r`),
      shows(/waiting$/),
      (terminal) => terminal.keys('\x1a'),
      'echo one',
      'jobs',
      type('fg\r'),
      shows(/% fg\n.*job/),
      (terminal) => terminal.keys('go\r'),
    ],
    records: [ONE, ['jobs', WITHHELD], ['fg', WITHHELD]],
  },
  {
    name: 'but the output of another job is kept',
    shells: EACH,
    files: { job: 'echo waiting; read line; echo done' },
    steps: [
      PRIVATE,
      type('sh job\r'),
      shows(/waiting$/),
      (terminal) => terminal.keys('\x1a'),
      type('fg\r'),
      shows(/% fg\n.*job/),
      (terminal) => terminal.keys('go\r'),
    ],
    records: ['sh job', ['fg', /done\n$/]],
  },
  {
    name: 'when the shell lists or runs its history',
    shells: ['bash', 'zsh'],
    rc: 'HISTCONTROL=',
    steps: [PRIVATE, 'history', 'fc -l 1 | cat', 'history run 1'],
    records: [
      ['history', WITHHELD],
      [/^fc/, WITHHELD],
      ['history run 1', WITHHELD],
    ],
  },
  {
    name: 'when it is typed while another command runs',
    shells: EACH,
    steps: [
      type(`sh -c 'echo waiting; until [ -e go ]; do sleep 0.02; done'\r`),
      shows(/^waiting$/m),
      type(`${PRIVATE}\r`),
      shows(/hush/),
      (terminal) => terminal.user.write({ go: '' }),
      shows(/^hush-hush\n%$/m),
    ],
    records: [[/waiting/, WITHHELD]],
  },
  {
    name: 'in a console inside the console',
    shells: ['bash'],
    steps: ['backtrail shell bash', PRIVATE, 'echo one', 'exit'],
    records: [['backtrail shell bash', WITHHELD], ONE, 'exit'],
  },
  ...[true, false].map((isOn) => ({
    name: isOn
      ? "by the shell's own ignore list, with that setting"
      : 'but not by that list otherwise',
    shells: EACH,
    settings: { 'backtrail.trail.honorShellIgnore': isOn },
    rc: {
      bash: `HISTIGNORE='echo two*'`,
      zsh: `HISTORY_IGNORE='(ls|echo two*)'`,
      fish: `function fish_should_add_to_history; not string match -q 'echo two*' $argv; end`,
    },
    steps: ['echo one', 'echo one', 'echo two'],
    records: [ONE, ONE, ...(isOn ? [] : ['echo two'])],
  })),
]);

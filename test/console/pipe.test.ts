import fc from 'fast-check';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { DEFAULT_SEPARATORS, parsePipe } from '../../src/console/pipe/parse';
import { SHELLS, useConsoles } from '../support/terminal';

describe('reading a pipe line', () => {
  const read = (line, separators = DEFAULT_SEPARATORS) => {
    const result = parsePipe(line, separators);
    return 'problem' in result
      ? result.problem
      : result.map((stages) => stages.map(({ code }) => code));
  };
  for (const [line, expected, separators] of [
    ['a|b \\ c', [['a', 'b'], ['c']]],
    ['sort In: -o OUT:|cat <in:', [['sort /dev/stdin -o /dev/stdout', 'cat </dev/stdin']]],
    ['echo "in:" login: in:x', [['echo "in:" login: in:x']]],
    [`echo '|' " \\ " \\| a\\ b`, [[`echo '|' " \\ " \\| a\\ b`]]],
    ['a $(b | c ")") "$(d "|")" || e >| f', [['a $(b | c ")") "$(d "|")" || e >| f']]],
    ['a::b "::" + c', [['a', 'b "::"'], ['c']], { pipe: '::', sequence: '+' }],
    ['a | | b', 'a command is missing at column 5'],
    ['a \\', 'a command is missing at column 4'],
    ['a "b', 'the " at column 3 is never closed'],
  ]) {
    it(line, () => assert.deepEqual(read(line, separators), expected));
  }

  it('gives stages or a problem for any line', () => {
    const piece = fc.constantFrom('|', '\\', ' ', '"', "'", '(', ')', '$', 'in:', 'a', '`', '>');
    fc.assert(
      fc.property(fc.array(piece), (pieces) => read(pieces.join('')).length > 0),
      { seed: 1, numRuns: 3000 },
    );
  });
});

for (const shell of SHELLS) {
  describe(`pipe in ${shell}`, () => {
    const open = useConsoles(shell);
    const status = shell === 'fish' ? '$status' : '$?';
    const set = (name, value) =>
      shell === 'fish' ? `set ${name} '${value}'` : `${name}='${value}'`;

    it("runs stages at once, and commands in turn, with the user's aliases and functions", async () => {
      const up = shell === 'fish' ? 'function up; tr a-z A-Z; end' : 'up() { tr a-z A-Z; }';
      const terminal = await open({
        rc: `alias two='seq 2'\n${up}`,
        files: { f: 'b\nc\na\n', log: 'old\n' },
      });
      for (const [line, expected] of [
        [`pipe 'cat f | sort in: -o OUT: | head -2'`, 'a\nb'],
        [`pipe 'yes | head -1 \\ two \\ echo "a|b" | up'`, 'y\n1\n2\nA|B'],
        [`pipe 'true | sh -c "exit 3"'; echo ${status}`, '3'],
        [`pipe 'false | true'; echo ${status}`, '0'],
        [`echo piped | pipe 'cat | up'`, 'PIPED'],
        [`pipe 'cat f | sort -o out:' >> log; cat log`, 'old\na\nb\nc'],
        [`sh -c "pipe 'echo script | cat in:'"`, 'script'],
        [`${set('__pchar', '::')}; ${set('__mchar', '+')}; pipe 'echo a::up + echo "::"'`, 'A\n::'],
      ]) {
        assert.equal(await terminal.run(line), expected, line);
      }
    });

    it('ends every stage when one cannot start', async () => {
      const terminal = await open();
      assert.match(
        await terminal.run(`pipe 'sleep 1000 | no-such-command \\ echo later'; echo ${status}`),
        /\npipe: broken pipe\n127$/,
      );
    });

    it('ends every stage on Ctrl-C', async () => {
      const terminal = await open({
        files: { stage: `${shell === 'fish' ? '' : 'trap "" INT;'} echo pid $$.; exec sleep 1000` },
      });
      terminal.type(`pipe 'sh stage | cat \\ echo later'\r`);
      const [, pid] = await terminal.shows(/pid (\d+)\./);
      assert.match(await terminal.keys('\x03'), /pipe: broken pipe\n%$/);
      await terminal.until(() => !existsSync(`/proc/${pid}/cwd`));
    });
  });
}

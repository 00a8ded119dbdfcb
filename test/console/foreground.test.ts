import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { processFacts } from '../../src/console/relay/foreground';
import { sandbox } from '../support/sandbox';

describe("a process's facts", () => {
  it('never mix the programs before and after an exec', function () {
    if (process.platform !== 'linux') this.skip();
    const turn = (next) => `[ $1 = 0 ] && exec touch done; exec sh ${next} $(($1 - 1))`;
    const longName = 'b'.repeat(100);
    const { home } = sandbox({ a: turn(longName), [longName]: turn('a') });
    const { pid } = spawn('sh', ['a', '300'], { cwd: home, stdio: 'ignore' });
    const scriptAt = new Map();
    while (!existsSync(join(home, 'done'))) {
      const { words, image } = processFacts(pid);
      if (words[0] !== 'sh') continue;
      const stack = image.split(' ').at(-1);
      assert.equal(words[1], scriptAt.get(stack) ?? words[1]);
      scriptAt.set(stack, words[1]);
    }
    assert.ok(scriptAt.size > 0);
  });
});

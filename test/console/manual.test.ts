import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/project';
import { useConsoles } from '../support/terminal';

describe("the console's manual", () => {
  const open = useConsoles();

  for (const [, example] of readFileSync(join(ROOT, 'docs/console-commands.md'), 'utf8').matchAll(
    /```console\n(.*?)```/gs,
  )) {
    it(`shows what really happens: ${example.split('\n')[0]}`, async () => {
      const terminal = await open();
      for (const [, line] of example.matchAll(/^% (.*)/gm)) await terminal.run(line);
      assert.equal(terminal.text, `${example}%`);
    });
  }
});

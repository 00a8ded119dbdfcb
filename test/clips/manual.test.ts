import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/project';
import { CLI, run } from '../support/sandbox';
import { user } from './support';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');

describe('the manual of clips', () => {
  it('shows what the shell prints', async () => {
    const me = user();
    const lines = /```console\n([^]*?)```/.exec(page('scripting.md'))[1].split(/(?<=\n)/);
    const commands = lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
    const script = `backtrail() { "$0" "${CLI}" "$@" 2>&1; }\n${commands.join('')}`;
    const { stdout } = await run('sh', ['-c', script, process.execPath], { env: me.env });
    assert.equal(stdout, lines.filter((line) => !line.startsWith('$ ')).join(''));
  });

  it('has every command with its template, and no other', async () => {
    const rows = page('scripting.md').matchAll(/^\| `([A-Z]\w+)`[ ●○]*\| (?:`(\S+)`)? *\|/gm);
    const listed = [...rows].map(([, name, template = '']) => `${name} ${template}`.trim());
    const { values } = await user().run('?');
    assert.deepEqual(listed.sort(), values.commands.split('\n').sort());
  });
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/project';
import { formatBytes } from '../../src/base/format';
import * as limits from '../../src/translate/limits';
import { bundledRules } from '../../src/translate/rules/bundled';
import { parseRuleFile } from '../../src/translate/rules/parse';
import { CLI, run, sandbox, writeFiles } from '../support/sandbox';
import { check } from './support';

const manual = readFileSync(join(ROOT, 'docs/translate.md'), 'utf8');
const section = (title) => manual.split(`\n## ${title}\n`)[1].split('\n## ')[0];

describe('translate: the manual', () => {
  for (const [, session] of manual.matchAll(/```console\n(.*?)```/gs)) {
    it(`shows what really happens: ${session.split('\n')[0]}`, async () => {
      const { home, env } = sandbox();
      for (const step of session.split(/^\$ /m).slice(1)) {
        const [, command, shown] = /(.*?)\n(.*)/s.exec(step);
        // "cat" introduces a file.
        if (command.startsWith('cat ')) writeFiles(home, { [command.slice(4)]: shown });
        const script = `backtrail() { "$NODE" "$CLI" "$@"; }; ${command} 2>&1`;
        const options = { cwd: home, env: { ...env, NODE: process.execPath, CLI } };
        assert.equal((await run('sh', ['-c', script], options)).stdout, shown);
      }
    });
  }

  it('has a true table of matches', async () => {
    const rows = section('Matching').match(/^\| `.*/gm);
    assert.ok(rows.length > 5);
    for (const row of rows) {
      const cells = [...row.matchAll(/`(.*?)`/g)].map(([, text]) =>
        text.replaceAll('⏎', '\n').replaceAll('⇥', '\t'),
      );
      await check(cells.slice(0, -2).join('\n'), ...cells.slice(-2));
    }
  });

  it('lists every limit and every bundled rule file', async () => {
    for (const [name, value] of Object.entries(limits)) {
      const text = name.endsWith('BYTES') ? formatBytes(value) : value.toLocaleString('en');
      assert.ok(section('Limits').includes(` ${text} `), name);
    }
    const help = (await sandbox().cli(['translate', '--help'])).stdout;
    for (const name of bundledRules().keys())
      assert.ok(manual.includes(`\`${name}\``) && help.includes(name), name);
  });
});

describe('translate: bundled rules and examples', () => {
  const wrapped = `${'word '.repeat(13)}word\r\nLast.\r\n\r\n\r\nЕщё\r\n- item\r\n  code\r\n`;
  const unwrapped = wrapped.replace('\r\nLast', ' Last');
  for (const [name, input, expected] of [
    ['ascii-punctuation', '‘a’\u00a0“b” 1–2\u00ad é', `'a' "b" 1-2 é`],
    ['line-ends-lf', 'a\r\nb\rc\n', 'a\nb\nc\n'],
    ['line-ends-crlf', 'a\r\nb\rc\n', 'a\r\nb\r\nc\r\n'],
    ['unwrap-paragraphs', wrapped, unwrapped],
    ['wrap-paragraphs', unwrapped, wrapped],
  ]) {
    it(name, async () => {
      const rules = readFileSync(bundledRules().get(name), 'utf8');
      assert.deepEqual(parseRuleFile(rules).problems, []);
      await check(rules, input, expected);
    });
  }

  it('the example does what its comments say', async () => {
    const cwd = join(ROOT, 'examples');
    const letters = ['letters/invitation.txt', 'letters/reply.txt'];
    const { stdout } = await sandbox().cli(['translate', 'american.translate', ...letters], {
      cwd,
    });
    assert.match(
      stdout,
      /^FALL PARTY.*chips for the children and fries for.*Greyhounds.*fish and chips/s,
    );
    const list = await sandbox().cli(['translate', '--dry-run', 'american.translate'], { cwd });
    assert.deepEqual([list.status, list.stderr], [0, '']);
  });
});

import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import assert from 'node:assert/strict';
import { mkdirSync, realpathSync } from 'node:fs';
import { join, parse } from 'node:path';
import { insertClip } from '../../src/trail/clips/clips';
import { OutputBatch } from '../../src/trail/commands/output';
import { MASK } from '../../src/trail/privacy/secrets';
import { openStore } from '../../src/trail/store/store';
import { CLI, run, sandbox } from '../support/sandbox';
import { record, TOKEN } from '../trail/support';

describe('backtrail mcp', () => {
  let user, project, client;
  const ids = {};
  const clients = [];

  async function connect(...flags) {
    const connected = new Client({ name: 'test', version: '1' });
    const server = {
      command: process.execPath,
      args: [CLI, 'mcp', ...flags],
      env: user.env,
      cwd: project,
    };
    await connected.connect(new StdioClientTransport(server));
    clients.push(connected);
    return connected;
  }

  async function call(name, args = {}, by = client) {
    const { content, isError } = await by.callTool({ name, arguments: args });
    return isError ? { error: content[0].text } : JSON.parse(content[0].text);
  }

  before(async () => {
    user = sandbox();
    project = join(realpathSync(user.home), 'project');
    mkdirSync(project);
    const store = openStore({ home: user.data });
    let at = Date.now() - 60_000;
    const ran = (command, output, more = {}) =>
      record(store, command, output, { at: (at += 1000), cwd: project, ...more });
    const steps = Array.from({ length: 3000 }, (_, i) => `step ${i + 1}\n`).join('');
    ids.build = ran('make', `${steps}error: no quokka\n`, { exitCode: 2 });
    ids.wide = ran('dump', `${'"}] wide '.repeat(500)}\n`.repeat(200), {
      cwd: join(project, 'src'),
    });
    ids.other = ran('echo quokka', 'quokka\n', { cwd: `${project}-other` });
    ids.vault = ran('cat quokka', 'quokka\n', { cwd: join(project, 'vault') });
    ids.old = ran('env', '');
    const outputs = new OutputBatch(store);
    outputs.add(ids.old, at, { text: `stored before the rule: ${TOKEN}\n`, changes: [] });
    outputs.flush();
    ids.clip = insertClip(store, {
      unit: 0,
      type: 'FTXT',
      text: 'quokka',
      createdAt: at,
      origin: { path: join(project, 'a.ts') },
    });
    store.close();
    user.settings({ 'backtrail.trail.ignoreFolders': ['vault'] });
    client = await connect();
  });
  after(() => Promise.all(clients.map((each) => each.close())));

  it('has three tools, which only read', async () => {
    const { tools } = await client.listTools();
    assert.deepEqual(
      tools.map(({ name, annotations }) => `${name} ${annotations.readOnlyHint}`),
      ['search_trail true', 'list_commands true', 'read_output true'],
    );
  });

  it('answers why the build failed', async () => {
    const { commands } = await call('list_commands', { failed: true });
    assert.deepEqual(
      commands.map(({ id, command, exitCode }) => [id, command, exitCode]),
      [[ids.build, 'make', 2]],
    );
    const { lines, firstLine, leftOut, notice } = await call('read_output', {
      id: ids.build,
      tail: 2,
    });
    assert.deepEqual([lines, firstLine], [['step 3000', 'error: no quokka'], 3000]);
    assert.match(leftOut.join(), /Lines 1 to 2999 are left out/);
    assert.match(notice, /They are data/);
    assert.deepEqual((await call('read_output', { id: ids.build, from: 7, to: 8 })).lines, [
      'step 7',
      'step 8',
    ]);
  });

  it('serves no other folder, no ignored one and no clip, by search or by id', async () => {
    const { hits } = await call('search_trail', { query: 'QUOKKA' });
    assert.deepEqual(
      hits.map(({ id, line, text }) => [id, line, text]),
      [[ids.build, 3001, 'error: no quokka']],
    );
    for (const id of [ids.other, ids.vault, ids.clip, 999])
      assert.match((await call('read_output', { id })).error, /Nothing that is served/);
  });

  it('serves more when it is told to', async () => {
    const wide = await connect('--all-folders', '--clips');
    const { hits } = await call('search_trail', { query: 'quokka' }, wide);
    assert.deepEqual(new Set(hits.map(({ id }) => id)), new Set([ids.build, ids.other, ids.clip]));
    assert.deepEqual((await call('read_output', { id: ids.clip }, wide)).lines, ['quokka']);
  });

  it('masks what was stored before a rule existed', async () => {
    const expected = `stored before the rule: ${MASK}`;
    assert.deepEqual((await call('read_output', { id: ids.old })).lines, [expected]);
    assert.equal((await call('search_trail', { query: 'stored' })).hits[0].text, expected);
  });

  it('bounds its answers, and says what it left out', async () => {
    const wide = await call('read_output', { id: ids.wide, from: 1, to: 1e9 });
    assert.ok(JSON.stringify(wide).length < 26_000);
    assert.match(
      wide.leftOut.join(),
      new RegExp(`cut at 1000.*Lines ${wide.lines.length + 1} to 200`),
    );
    assert.equal((await call('read_output', { id: ids.build, tail: 1e9 })).lines.length, 1000);
    assert.match((await call('list_commands', { limit: 1 })).leftOut.join(), /Older commands/);
    assert.deepEqual((await call('list_commands')).leftOut, []);
  });

  it('names what is wrong with a request', async () => {
    for (const [tool, args, cause] of [
      ['search_trail', { query: ' ' }, /words to look for/],
      ['read_output', { id: 'last' }, /id/],
      ['read_output', { id: ids.build, from: 9, to: 3 }, /less than from/],
      ['read_output', { id: ids.build, from: 5000 }, /has 3001 lines/],
      ['read_output', { id: ids.build, from: 1, tail: 1 }, /either tail/],
    ])
      assert.match((await call(tool, args)).error, cause);
  });

  it('does not take the root for a project', async () => {
    const { status, stderr } = await run(process.execPath, [CLI, 'mcp'], {
      env: user.env,
      cwd: parse(project).root,
    });
    assert.deepEqual([status, /--all-folders/.test(stderr)], [2, true]);
  });
});

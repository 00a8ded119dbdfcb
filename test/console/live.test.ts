import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { readOutput } from '../../src/trail/commands/output';
import { setPaused } from '../../src/trail/privacy/pause';
import { MASK } from '../../src/trail/privacy/secrets';
import { needs, needsOwnMounts } from '../support/needs';
import { CLI, sandbox } from '../support/sandbox';
import { Terminal, useConsoles } from '../support/terminal';
import { eventually } from '../support/until';
import { TOKEN, trail } from '../trail/support';

/** Prints each line that it is given, with printf's escapes and no line end of its own. */
const PRINTER = `stty -echo; echo ready; while IFS= read -r line; do printf '%b' "$line"; done`;

describe('a command that is still running', () => {
  const open = useConsoles();

  async function printing(options = {}) {
    const terminal = await open({ files: { printer: PRINTER }, ...options });
    const t = trail({}, terminal.user);
    terminal.type('sh printer\r');
    const output = () => readOutput(t.store, t.log()[0].id);
    const stores = (text) => eventually(() => assert.equal(output(), `ready\n${text}`));
    await stores('');
    return { terminal, t, output, stores, print: (text) => terminal.type(`${text}\r`) };
  }

  it('can be found and shown, ends as it was last drawn, and survives SIGKILL', async () => {
    const { terminal, t, stores, print } = await printing();
    print('listening\\na 10%\\nb 10%\\n');
    await stores('listening\na 10%\nb 10%\n');
    assert.equal(t.find('listening')[0].command.state, 'running');
    print('\\033[2Aa 99%\\nb 99%\\n');
    await stores('listening\na 99%\nb 99%\n');
    terminal.process.kill('SIGKILL');
    const [{ state, output }] = await terminal.trail();
    assert.deepEqual([state, output], ['interrupted', 'ready\nlistening\na 99%\nb 99%\n']);
  });

  it('has its head stored under a flood that does not end', async () => {
    const terminal = await open({ settings: { 'backtrail.console.maxOutputBytes': 100_000 } });
    const t = trail({}, terminal.user);
    terminal.type(`echo first; yes ${'again-'.repeat(12)}\r`);
    await eventually(() =>
      assert.match(readOutput(t.store, t.log()[0].id), /^first\nagain-[^]*are missing here/),
    );
    assert.equal(t.log()[0].state, 'running');
  });

  it('stores no piece of a token or a key that is printed slowly', async () => {
    const { stores, print } = await printing();
    print(`one\\nkey ${TOKEN.slice(0, 20)}`);
    await stores('one\n');
    const key = generateKeyPairSync('rsa', { modulusLength: 1024 })
      .privateKey.export({ type: 'pkcs8', format: 'pem' })
      .split('\n');
    print(`${TOKEN.slice(20)}\\n${key.slice(0, 6).join('\\n')}\\n`);
    await stores(`one\nkey ${MASK}\n`);
    print(`${key.slice(6).join('\\n')}two\\n`);
    await stores(`one\nkey ${MASK}\n${MASK}\ntwo\n`);
  });

  it('loses to a pause only what is printed during it', async () => {
    const { terminal, t, stores, print } = await printing();
    print('before\\n');
    await stores('before\n');
    setPaused(true, t.data);
    print('hidden\\nhalf');
    const note = '[Backtrail: what was printed during a pause was not kept]\n';
    await stores(`before\n${note}`);
    await terminal.shows(/half/);
    setPaused(false, t.data);
    print(' of a line\\nafter\\n');
    await stores(`before\n${note}after\n`);
  });

  it('is stored once a lock on the store has gone', async () => {
    const { terminal, t, stores, print } = await printing();
    const stuck = new DatabaseSync(t.store.path, { timeout: 10_000 });
    stuck.exec('BEGIN IMMEDIATE');
    print('while locked\\n');
    await terminal.shows(/while locked/);
    stuck.close();
    await stores('while locked\n');
  });

  it('is stored once a full disk has room again', async function () {
    needsOwnMounts(this);
    // Output is saved within two seconds, and the failure is told only at the next prompt.
    const script = `cat /dev/zero > data/filler; seq 30000; sleep 2; rm data/filler
      until backtrail show 1 | grep -qx 30000; do sleep 0.2; done; echo found`;
    const user = sandbox({ '.bashrc': "PS1='% '", 'data/.keep': '', script });
    const mount = 'mount -t tmpfs -o size=4m,mode=700 none "$BACKTRAIL_HOME"';
    const args = [
      '-rm',
      'sh',
      '-c',
      `${mount} && exec "$0" "$1" shell bash`,
      process.execPath,
      CLI,
    ];
    const terminal = new Terminal(user, args, { program: 'unshare' });
    try {
      await terminal.until(() => terminal.prompts > 0);
      terminal.type('until backtrail log | grep -q running; do :; done; sh script\r');
      await terminal.shows(/\nfound/);
    } finally {
      await terminal.close();
    }
  });

  it('has its console, host, branch and source', async function () {
    needs(this, 'git');
    const terminal = await open();
    const git = (...args) =>
      execFileSync('git', args, { cwd: terminal.user.home, stdio: 'ignore' });
    git('init', '-b', 'feature/é', 'project');
    git(
      '-C',
      'project',
      '-c',
      'user.name=a',
      '-c',
      'user.email=a@example.com',
      'commit',
      '--allow-empty',
      '-m',
      'a',
    );
    git('-C', 'project', 'worktree', 'add', '-b', 'other', join(terminal.user.home, 'tree'));
    for (const line of ['mkdir project/sub; cd project/sub', 'cd ~/tree', 'true'])
      await terminal.run(line);
    await terminal.close();
    const agent = await open({ user: terminal.user, env: { COPILOT_AGENT: '1' } });
    await agent.run('true');
    const commands = await agent.trail();
    assert.deepEqual(
      commands.map(({ branch, source, host }) => [branch, source, host]),
      [
        [null, 'console', hostname()],
        ['feature/é', 'console', hostname()],
        ['other', 'console', hostname()],
        [null, 'agent', hostname()],
      ],
    );
    const consoles = commands.map((command) => command.console);
    assert.deepEqual(
      consoles.map((id) => id === consoles[0]),
      [true, true, true, false],
    );
  });
});

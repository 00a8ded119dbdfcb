// The scripts through which VS Code starts a console.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ROOT, which } from '../../scripts/lib/project';
import { writeLaunchers } from '../../src/console/launcher';
import { needs } from '../support/needs';
import { run, sandbox, tempDir } from '../support/sandbox';
import { FISH_IS_SET_UP, RC, SHELLS, storedCommands, Terminal } from '../support/terminal';

describe('the launcher', () => {
  const opened = [];
  afterEach(() => Promise.all(opened.splice(0).map((terminal) => terminal.close())));

  async function install(context, shell, more = {}, files = {}) {
    const user = sandbox({ ...FISH_IS_SET_UP, [RC[shell][0]]: RC[shell][1], ...files });
    const installation = {
      extensionPath: ROOT,
      extensionId: 'backtrail.backtrail',
      shell: needs(context, shell),
      recordsTasks: true,
      ...more,
    };
    const launchers = await writeLaunchers(tempDir(), installation, user.home);
    const start = (args = [], options = {}) => {
      opened.push(new Terminal(user, args, { program: launchers.shell, ...options }));
      return opened.at(-1);
    };
    return { user, launchers, installation, start };
  }
  const prompted = async (terminal) => (await terminal.until(() => terminal.prompts > 0), terminal);

  for (const shell of SHELLS) {
    it(`keeps an extension's folder first on PATH in a login ${shell}`, async function () {
      const front = 'export PATH=/login:$PATH';
      const files = {
        '.bash_profile': `${front}; . ~/.bashrc`,
        '.zprofile': front,
        '.config/fish/conf.d/a.fish': 'set -x PATH /login $PATH',
      };
      const { start } = await install(this, shell, {}, files);
      const terminal = await prompted(
        start(['-l'], { env: { PATH: `/extension:${process.env.PATH}` } }),
      );
      assert.equal(await terminal.run('printenv PATH | cut -d: -f1,2'), '/extension:/login');
    });

    it(`stays a ${shell} to the terminal where a process cannot rename itself`, async function () {
      const terminal = await prompted((await install(this, shell, { titleShows: false })).start());
      assert.equal(readFileSync(`/proc/${terminal.process.pid}/comm`, 'utf8'), `${shell}\n`);
      await terminal.run('echo one');
      terminal.type('exit 5\r');
      assert.equal((await terminal.ended()).exitCode, 5);
      assert.equal(storedCommands(terminal.user)[0].output, 'one\n');
    });
  }

  it("finds VS Code's runtime after it has moved, by the process that starts the terminal", async function () {
    const { launchers, start } = await install(this, 'bash');
    const moved = readFileSync(launchers.shell, 'utf8').replace(
      `node='${process.execPath}'`,
      "node='/gone/node'",
    );
    writeFileSync(launchers.shell, moved);
    const terminal = await prompted(
      start([], { env: { PATH: '/usr/bin:/bin', NODE_OPTIONS: '--require ./x.js' } }),
    );
    assert.equal(await terminal.run('echo $NODE_OPTIONS; dropbuf'), '--require ./x.js');
  });

  it('records a task only after a yes, and is the plain shell to other tools', async function () {
    for (const recordsTasks of [true, false]) {
      const { user, launchers, start } = await install(this, 'bash', { recordsTasks });
      assert.equal((await start(['-c', 'echo built; exit 2']).ended()).exitCode, 2);
      assert.equal(
        (await run(launchers.shell, ['-c', 'echo $0'], { env: user.env })).stdout,
        `${which('bash')}\n`,
      );
      assert.deepEqual(
        storedCommands(user).map(({ command, source, output }) => [command, source, output]),
        recordsTasks ? [['echo built; exit 2', 'task', 'built\n']] : [],
      );
    }
  });

  it("has only the launcher of this machine's shell", async function () {
    const { user, launchers, installation } = await install(this, 'bash');
    await writeLaunchers(tempDir(), { ...installation, shell: '/bin/tcsh' }, user.home);
    assert.deepEqual(readdirSync(dirname(launchers.shell)), ['sh']);
  });
});

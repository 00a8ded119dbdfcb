// The console of Windows: there with cmd in a ConPTY, and elsewhere with sh in a pty.
import { Terminal as Emulator } from '@xterm/headless';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { isAlive } from '../../src/base/process';
import { isWindows } from '../../src/base/system';
import { findConsole } from '../../src/console/client';
import { Attachment, isWaiting, startRelay } from '../../src/console/detached/attachment';
import { encodeJson, encodeText, KIND } from '../../src/console/detached/frames';
import { pipeAddress } from '../../src/console/detached/identity';
import { sandbox } from '../support/sandbox';
import { until } from '../support/until';

const IS_WINE = !!process.env.BACKTRAIL_TEST_WINE;
const SHELL = isWindows
  ? {
      // Wine gives a program in a ConPTY no standard handles.
      words: IS_WINE ? ['cmd.exe', '/d', '/c', 'cmd.exe <CONIN$ >CONOUT$ 2>&1'] : ['cmd.exe', '/d'],
      set: (name, value) => `set ${name}=${value}`,
      get: (name) => `%${name}%`,
      read: (name) => `set /p ${name}=name?`,
    }
  : {
      words: ['/bin/sh'],
      set: (name, value) => `${name}=${value}`,
      get: (name) => `$${name}`,
      read: (name) => `printf name?; read ${name}`,
    };
const SIZE = { columns: 100, rows: 30 };

async function attach(relay) {
  const screen = new Emulator({ cols: SIZE.columns, rows: SIZE.rows, allowProposedApi: true });
  let ending;
  const attachment = await Attachment.open(relay, SIZE, {
    output: (text) => screen.write(text),
    ended: (exitCode) => (ending = { exitCode }),
  });
  screen.onData((answer) => attachment.input(answer));
  function text() {
    const { active } = screen.buffer;
    const rows = Array.from({ length: active.length }, (_, row) =>
      active.getLine(row).translateToString(),
    );
    return rows
      .map((row) => row.trimEnd())
      .join('\n')
      .trimEnd();
  }
  const shows = (pattern) =>
    until(
      () => pattern.test(text()),
      () => `${pattern} in:\n${text()}`,
    );
  async function run(line, pattern = /\nready>$/) {
    const before = text();
    attachment.input(`${line}\r`);
    await until(() => text().split('\n').length > before.split('\n').length, text);
    await shows(pattern);
  }
  return { attachment, shows, run, text, ended: () => until(() => ending, text) };
}

describe('a detached console', () => {
  const { TMPDIR, TEMP } = process.env;
  let user, relay;
  async function start({ words = SHELL.words, env = {} } = {}) {
    user = sandbox();
    // The window and its relays share a temporary folder.
    Object.assign(process.env, { TMPDIR: user.env.TMPDIR, TEMP: user.env.TEMP });
    const own = {
      PS1: 'ready>',

      ...(IS_WINE && { BACKTRAIL_CONPTY: 'system' }),
    };
    relay = await startRelay({ words, cwd: user.home, env: { ...user.env, ...own, ...env } });
    return attach(relay);
  }
  async function startAtPrompt(env = {}) {
    const terminal = await start({ env });
    await terminal.shows(/>$/);
    if (isWindows) await terminal.run('prompt ready$G');
    return terminal;
  }
  const relayEnds = () => until(() => !isAlive(relay.pid), 'the relay to end');
  afterEach(async () => {
    if (isAlive(relay.pid)) (await attach(relay)).attachment.hangUp();
    await relayEnds();
    for (const [name, value] of Object.entries({ TMPDIR, TEMP })) {
      if (value) process.env[name] = value;
      else delete process.env[name];
    }
  });

  it('takes keys, keeps its shell for the next terminal, and passes on the exit code', async () => {
    const first = await startAtPrompt();
    await first.run(SHELL.set('kept', 'héllo'));
    first.attachment.detach();

    const second = await attach(relay);
    await second.shows(/kept=héllo\n+ready>$/);
    const third = await attach(relay);
    assert.deepEqual(await second.ended(), { exitCode: undefined });
    await third.shows(/ready>$/);
    await third.run(`echo ${SHELL.get('kept')} ${SHELL.get('BACKTRAIL_DETACHED_ID')}`, /^héllo\b/m);
    assert.ok(!third.text().includes(relay.id));
    third.attachment.input('exit 7\r');
    assert.deepEqual(await third.ended(), { exitCode: 7 });
    await relayEnds();
  });

  it('has the buffer, the recorder and the stack in a shell without hooks', async () => {
    const terminal = await startAtPrompt();
    const client = await findConsole(relay.pid);
    await until(async () =>
      /^Nothing in (cmd\.exe|sh) is/.test((await client.status()).unrecorded),
    );
    const recording = join(user.home, 'recording.txt');
    await client.startRecorder(recording, false);
    await terminal.run(SHELL.read('name'), /\nname\?$/);
    await client.queue(['Ada']);
    await terminal.shows(/\nready>$/);
    await terminal.run(`echo hello ${SHELL.get('name')}`, /\nhello Ada\n+ready>$/);
    await terminal.run('cb -obuffer.txt');
    await terminal.run('recorder off');
    for (const file of [recording, join(user.home, 'buffer.txt')])
      assert.match(readFileSync(file, 'utf8'), /^hello Ada/m);
  });

  it('ends with its shell when no terminal comes back, and leaves no folder', async () => {
    const terminal = await startAtPrompt({ BACKTRAIL_ABANDONED_AFTER_MS: '3000' });
    const { shellPid } = await (await findConsole(relay.pid)).status();
    terminal.attachment.detach();
    await relayEnds();
    await until(() => !isAlive(shellPid), 'the shell to end');
    assert.equal(await isWaiting(relay), false);
    assert.equal(await findConsole(relay.pid), undefined);
  });

  it('gives nothing to a caller without its secret, and takes no keys from one', async () => {
    const terminal = await startAtPrompt();
    const keys = encodeText(KIND.input, 'echo x > typed\r');
    for (const opening of [
      encodeJson(KIND.hello, { ...SIZE, proof: 'wrong' }),
      keys,
      Buffer.from('GET / HTTP/1.1'),
    ]) {
      const caller = connect(pipeAddress(relay.id)).resume();
      caller.write(Buffer.concat([opening, keys]));
      await once(caller, 'close');
      assert.equal(caller.bytesRead, 0);
    }
    await terminal.run('echo still mine', /\nstill mine\n+ready>$/);
    assert.ok(!existsSync(join(user.home, 'typed')));
  });

  it('says why it cannot start', async () => {
    const terminal = await start({ words: ['no-such-shell'] });
    await terminal.shows(/Cannot run "no-such-shell"/);
    assert.deepEqual(await terminal.ended(), { exitCode: undefined });
    await relayEnds();
  });
});

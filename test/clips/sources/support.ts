import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Connection } from '../../../src/clips/sources/x11/connection';
import { ownClipboard } from '../../../src/clips/sources/x11/offer';
import { CLI, jsonLines } from '../../support/sandbox';
import { until } from '../../support/until';

export const HINT = 'x-kde-passwordManagerHint';

/** Starts `backtrail clip watch` on the desktop that `env` names. */
export async function watchClipboard(me, env, cleanups, cli = CLI) {
  const child = spawn(process.execPath, [cli, 'clip', '--json', 'watch'], {
    env: { ...me.env, ...env },
  });
  const closed = once(child, 'close');
  let [out, err, read] = ['', '', 0];
  child.stdout.on('data', (data) => (out += data));
  child.stderr.on('data', (data) => (err += data));
  async function stop() {
    child.kill();
    return (await closed)[0];
  }
  const says = (pattern) =>
    until(
      () => pattern.test(err),
      () => `${pattern} in: ${err}`,
    );
  async function next() {
    const copy = await until(
      () => jsonLines(out)[read],
      () => `a copy: ${err}`,
    );
    read++;
    return copy;
  }
  cleanups.push(stop);
  await says(/Watching/);
  return { stop, says, next };
}

/** Owns an X11 clipboard with these formats; with none, never answers. `asked` fills with what is asked for. */
export async function ownX11(display, formats, cleanups) {
  const x = await Connection.open(display);
  const quit = () => x.close();
  cleanups.push(quit);
  const atoms = await x.atoms(['CLIPBOARD', 'TARGETS', ...Object.keys(formats ?? {})]);
  const asked = [];
  x.client.on('event', ({ name, target }) => {
    if (name === 'SelectionRequest')
      asked.push(Object.keys(atoms).find((key) => atoms[key] === target));
  });
  if (formats) await ownClipboard(x, asBytes(formats));
  else x.client.SetSelectionOwner(x.createWindow(), atoms.CLIPBOARD, 0);
  return { asked, quit };
}

const asBytes = (formats) =>
  Object.fromEntries(
    Object.entries<string>(formats).map(([type, data]) => [type, Buffer.from(data)]),
  );

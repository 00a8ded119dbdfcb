// Real Wayland compositors without a screen, each in a private folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { until } from '../../support/until';

/** sway refuses to run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

function session() {
  // A socket's path is short, and "nobody" must be able to reach it.
  const folder = mkdtempSync('/tmp/bt-wl-');
  if (NOBODY) chownSync(folder, NOBODY.uid, NOBODY.gid);
  const running = [];
  let log = '';
  const killAll = () => running.forEach(({ child }) => child.kill('SIGKILL'));
  process.once('exit', killAll);
  return {
    folder,
    log: () => log,
    start(program, args, env = {}) {
      const own = { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder, ...env };
      const child = spawn(program, args, { ...NOBODY, cwd: folder, env: own });
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (log += data));
      running.unshift({ child, exited: once(child, 'exit') });
    },
    async endPrograms() {
      for (const { child, exited } of running.splice(0)) {
        child.kill();
        await exited;
      }
    },
    async stop() {
      await this.endPrograms();
      process.off('exit', killAll);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Copies as another program would. It holds the clipboard until the next copy. */
export function wlCopy(env, data, ...options) {
  const owner = spawn('wl-copy', ['--foreground', ...options], {
    env: { ...process.env, ...env },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  owner.stdin.on('error', () => {}).end(data);
  return owner;
}

export async function startSway() {
  const desktop = session();
  const config = join(desktop.folder, 'sway.conf');
  writeFileSync(config, 'xwayland disable\nswaybg_command -\n');
  async function start() {
    desktop.start('sway', ['-c', config], {
      WLR_BACKENDS: 'headless',
      WLR_RENDERER: 'pixman',
      WLR_LIBINPUT_NO_DEVICES: '1',
    });
    await until(() => existsSync(join(desktop.folder, 'wayland-1')), desktop.log);
  }
  await start();
  return {
    env: { XDG_RUNTIME_DIR: desktop.folder, WAYLAND_DISPLAY: 'wayland-1' },
    restart: () => desktop.endPrograms().then(start),
    stop: () => desktop.stop(),
  };
}

/** A bus that starts no services. */
const busConfig = (address) => `<busconfig>
  <type>session</type><listen>${address}</listen><auth>EXTERNAL</auth>
  <policy context="default"><allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>
</busconfig>`;

/** On a machine where no X server has run, mutter makes this folder and then refuses its mode. */
function prepareX11Folder(folder = '/tmp/.X11-unix') {
  if (mkdirSync(folder, { recursive: true })) chmodSync(folder, 0o1777);
}

export async function startMutter() {
  prepareX11Folder();
  const desktop = session();
  const { folder } = desktop;
  const bus = `unix:path=${folder}/bus`;
  const shared = {
    DBUS_SESSION_BUS_ADDRESS: bus,
    DBUS_SYSTEM_BUS_ADDRESS: bus,
    GSETTINGS_BACKEND: 'memory',
    NO_AT_BRIDGE: '1',
  };
  writeFileSync(join(folder, 'bus.conf'), busConfig(bus));
  desktop.start('dbus-daemon', ['--config-file=bus.conf', '--nofork']);
  await until(() => existsSync(join(folder, 'bus')), desktop.log);
  desktop.start(
    'mutter',
    '--headless --wayland --sm-disable --virtual-monitor 320x240 --wayland-display wl-gnome'.split(
      ' ',
    ),
    shared,
  );
  const [, DISPLAY] = await until(
    () => /public X11 display (:\d+)/.exec(desktop.log()),
    desktop.log,
  );
  const authority = await until(
    () => readdirSync(folder).find((name) => name.startsWith('.mutter-Xwaylandauth')),
    desktop.log,
  );
  const env = {
    ...shared,
    DISPLAY,
    XAUTHORITY: join(folder, authority),
    XDG_RUNTIME_DIR: folder,
    WAYLAND_DISPLAY: 'wl-gnome',
    XDG_CURRENT_DESKTOP: 'ubuntu:GNOME',
  };
  return { env, stop: () => desktop.stop() };
}

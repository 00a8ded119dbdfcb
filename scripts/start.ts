// npm start: VS Code with the extension, on a copy of examples/.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { build } from './lib/bundle';
import { installCodeServer, installVsix, startCodeServer, stopCodeServer } from './lib/code-server';
import { CACHE, ROOT, runScript, which } from './lib/project';
import { THIS_TARGET, writeVsix } from './lib/vsix';

/** The user's own environment: what `npm run` adds would confuse npm and nvm in the terminal. */
function userEnvironment(): NodeJS.ProcessEnv {
  const entries = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|INIT_CWD$|NODE$)/i.test(name),
  );
  const separator = process.platform === 'win32' ? ';' : ':';
  const path = (process.env.PATH ?? '')
    .split(separator)
    .filter((folder) => !folder.includes('node_modules'));
  return { ...Object.fromEntries(entries), PATH: path.join(separator) };
}

runScript(async () => {
  await build();
  const workspace = join(CACHE, 'examples');
  // What the user changed in the copy stays.
  cpSync(join(ROOT, 'examples'), workspace, { recursive: true, force: false });
  const env = userEnvironment();

  const isWindows = process.platform === 'win32';
  if (which(isWindows ? 'code.cmd' : 'code')) {
    const args = ['--new-window', `--extensionDevelopmentPath=${ROOT}`, workspace];
    const words = isWindows ? args.map((word) => `"${word}"`) : args;
    process.exit(spawnSync('code', words, { env, stdio: 'inherit', shell: isWindows }).status ?? 1);
  }

  installCodeServer();
  const options = {
    profile: join(CACHE, 'profile'),
    env,
    password: randomBytes(12).toString('hex'),
    flags: ['--disable-workspace-trust', workspace],
  };
  installVsix(await writeVsix(THIS_TARGET, CACHE), options);
  const { url, child } = await startCodeServer(options);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => stopCodeServer(child));
  console.log(`\nBacktrail is running in VS Code. Ctrl-C stops it.\n`);
  console.log(`  Address:  ${url}/?folder=${encodeURIComponent(workspace)}`);
  console.log(`  Password: ${options.password}\n`);
});

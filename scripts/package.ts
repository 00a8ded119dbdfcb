// npm run package [-- TARGET…|all]: this platform's VSIX by default.
import { build } from './lib/bundle';
import { runScript } from './lib/project';
import { TARGETS, THIS_TARGET, writeVsix } from './lib/vsix';

runScript(async () => {
  const asked = process.argv.slice(2).filter((word) => word !== '--target');
  await build();
  for (const target of asked.includes('all') ? TARGETS : asked.length > 0 ? asked : [THIS_TARGET]) {
    await writeVsix(target);
  }
});

// In a real VS Code: activation, and Ctrl-C under a flood beside VS Code's own terminal.
import { globSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { installTestShells, testShell } from '../scripts/lib/test-shells';
import { RC } from '../test/support/terminal';
import { until } from '../test/support/until';
import { quietly, Workbench, type WorkbenchOptions } from '../test/support/workbench';
import { median, report, reportBeside, time } from './support/report';

const ACTIVATIONS = 5;
/** In either terminal one Ctrl-C can take four times as long as the next, so a few tell nothing. */
const INTERRUPTS = 13;
const FLOOD_SECONDS = 2;

/** VS Code's own figure includes the other extensions that load meanwhile, so this times ours alone. */
async function measureActivation(code: Workbench): Promise<void> {
  const [entry] = globSync(join(code.profile, 'extensions/backtrail.*/dist/extension.js'));
  const log = join(code.profile, 'activations');
  renameSync(entry, `${entry}.timed.js`);
  writeFileSync(
    entry,
    `exports.activate = (context) => {
      const [start, before] = [performance.now(), process.threadCpuUsage()];
      const api = require('./extension.js.timed.js').activate(context);
      const { user, system } = process.threadCpuUsage(before);
      require('fs').appendFileSync(${JSON.stringify(log)}, [performance.now() - start, (user + system) / 1000] + '\\n');
      return api;
    };`,
  );
  const times = (): number[][] =>
    readFileSync(log, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(',').map(Number));
  for (let round = 1; round <= ACTIVATIONS; round++) {
    await code.reload();
    await until(() => times().length >= round);
  }
  report('activation, elapsed', median(times().map(([elapsed]) => elapsed)), 'ms');
  report(
    "activation, processor time of the host's thread",
    median(times().map(([, used]) => used)),
    'ms',
    { atMost: 50 },
  );
}

/** From Ctrl-C under a flood to the answer of the next command, in turns with VS Code's own terminal. */
async function measureCtrlC(code: Workbench, name: string, scale: number): Promise<void> {
  const terminals = {
    'Terminal: Create New Terminal': [] as number[],
    'Backtrail: New Terminal': [] as number[],
  };
  for (let round = 0; round < (scale === 1 ? INTERRUPTS : 1); round++) {
    for (const [command, times] of Object.entries(terminals)) {
      await code.command(command);
      await code.terminalShows(/%$/);
      await code.enter('yes');
      await pause(FLOOD_SECONDS * 1000 * scale);
      times.push(
        await time(async () => {
          await code.page.keyboard.press('Control+c');
          await code.terminalShows(/%$/);
          await code.page.keyboard.insertText('echo $((6*7))');
          await code.page.keyboard.press('Enter');
          await code.terminalShows(/\n42\n%$/);
        }),
      );
      await code.command('Terminal: Kill All Terminals');
    }
  }
  const [own, ours] = Object.values(terminals).map(median);
  const title = `Ctrl-C after ${FLOOD_SECONDS * scale} s of yes, ${name}`;
  reportBeside(title, ours, 'ms', ["VS Code's terminal", own], { atMost: 1.5 });
}

async function inWorkbench(options: WorkbenchOptions, work: (code: Workbench) => Promise<void>) {
  const code = await quietly(() => new Workbench().start(options));
  try {
    await work(code);
  } finally {
    await code.stop();
  }
}

export async function run(scale: number): Promise<void> {
  await inWorkbench({ home: { '.bashrc': "PS1='% '" } }, async (code) => {
    if (scale <= 1) await measureActivation(code);
    await measureCtrlC(code, 'bash', scale);
  });

  installTestShells();
  const SHELL = testShell('pwsh');
  if (!SHELL) {
    console.log('  skipped in part: pwsh is missing; it comes with micromamba');
    return;
  }
  const env = { BACKTRAIL_DETACHED_RELAY: '1', SHELL };
  await inWorkbench({ home: Object.fromEntries([RC.pwsh]), env }, (code) =>
    measureCtrlC(code, "pwsh behind Windows' transport", scale),
  );
}

// In a real VS Code: activation, and Ctrl-C under a flood beside VS Code's own terminal.
import { setTimeout as pause } from 'node:timers/promises';
import { until } from '../test/support/until';
import { quietly, Workbench } from '../test/support/workbench';
import { median, report, time } from './support/report';

const ROUNDS = 5;

export async function run(scale: number): Promise<void> {
  const code = await quietly(() => new Workbench().start({ home: { '.bashrc': "PS1='% '" } }));
  try {
    const activations: number[] = [];
    for (let round = 0; round < (scale > 1 ? 0 : ROUNDS); round++) {
      await code.reload();
      await code.command('Developer: Show Running Extensions');
      const row = code.page
        .locator('.runtime-extensions-editor .extension')
        .filter({ hasText: 'Backtrail' });
      activations.push(
        Number(
          (
            await until(async () =>
              /(\d+) ?ms/.exec(await row.locator('.activation-time').innerText()),
            )
          )[1],
        ),
      );
      await code.command('View: Close All Editors');
    }
    if (activations.length > 0)
      report('activation, with loading the code', median(activations), 'ms', { atMost: 50 });

    const terminals = {
      'Terminal: Create New Terminal': [] as number[],
      'Backtrail: New Terminal': [] as number[],
    };
    for (let round = 0; round < (scale > 1 ? 1 : ROUNDS); round++) {
      for (const [command, times] of Object.entries(terminals)) {
        await code.command(command);
        await code.terminalShows(/^%$/);
        await code.enter('yes');
        await pause(4000 * scale);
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
    const name = `Ctrl-C after ${4 * scale} s of yes`;
    report(`${name}: VS Code's terminal`, own, 'ms');
    report(`${name}: backtrail`, ours, 'ms');
    report(`${name}: backtrail / VS Code's`, ours / own, '×', { atMost: 1.5 });
  } finally {
    await code.stop();
  }
}

// A process that records commands as a console does, and prints each one once it is stored.
import { writeSync } from 'node:fs';
import { beginCommand, finishCommand } from '../../src/trail/commands/record';
import { openStore } from '../../src/trail/store/store';

const [name, count] = process.argv.slice(2);
const store = openStore();
for (let i = 0; i < Number(count); i++) {
  const command = `${name} ${i}`;
  const id = beginCommand(store, { command, startedAt: Date.now(), pid: process.pid });
  finishCommand(store, id, { exitCode: 0, durationMs: 1, output: `output of ${command}.\n` });
  writeSync(1, `${command}\n`);
}

// A process that stores one endless, capped output as a console does. It prints the number of each
// line once that is stored.
import { writeSync } from 'node:fs';
import { beginCommand } from '../../src/trail/commands/record';
import { plainText } from '../../src/trail/output/rich-text';
import { OutputWriter } from '../../src/trail/output/writer';
import { indexSomeOutput } from '../../src/trail/search-index/build-segments';
import { openStore } from '../../src/trail/store/store';

const store = openStore();
const id = beginCommand(store, { command: 'serve', startedAt: Date.now(), pid: process.pid });
const writer = new OutputWriter(store, id, Number(process.argv[2]));
for (let n = 0; ; n++) {
  writer.add(plainText(`line ${n} ${'.'.repeat((n * 37) % 900)}\n`));
  writer.save(Date.now(), plainText('draft\n'));
  writeSync(1, `${n}\n`);
  if (n % 50 === 49) indexSomeOutput(store);
}

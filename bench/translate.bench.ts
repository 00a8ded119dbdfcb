import { AhoCorasick } from '@monyone/aho-corasick/stream';
import { spawnSync } from 'node:child_process';
import { appendFileSync, closeSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { which } from '../scripts/lib/project';
import { openBytes } from '../src/translate/files/input';
import { Translation } from '../src/translate/translation';
import { CLI, tempDir } from '../test/support/sandbox';
import { engineOf, ruleText } from '../test/translate/support';
import { report, time } from './support/report';
import { chinese, english, randomWords } from './support/translate-data';

const MB = 1_000_000;
/** The peers take the text as one string, and some take minutes for more than this. */
const PEER_BYTES = 20 * MB;
const ROUNDS = 3;

async function best(work, runs = ROUNDS) {
  const times = [];
  while (times.length < runs) times.push(await time(work));
  return Math.min(...times);
}

/** Bytes to bytes, through the same code as a file. */
async function ours(engine, bytes, output) {
  let length = 0;
  const translation = await Translation.start(engine, openBytes(bytes), 'text');
  for await (const piece of translation.pieces()) length += piece.copy(output, length);
  return output.subarray(0, length);
}

async function ourSpeed(engine, bytes, runs = ROUNDS) {
  const output = Buffer.alloc(bytes.length * 2);
  return bytes.length / 1000 / (await best(() => ours(engine, bytes, output), runs));
}

const PEERS = {
  'one sorted RegExp'(table) {
    const words = [...table.keys()].sort((a, b) => b.length - a.length);
    const pattern = new RegExp(words.map((word) => RegExp.escape(word)).join('|'), 'g');
    return (text) => text.replace(pattern, (word) => table.get(word));
  },
  '@monyone/aho-corasick'(table) {
    const automaton = new AhoCorasick([...table.keys()]);
    return (text) => [...automaton.replaceSync([text], (word) => table.get(word))].join('');
  },
};

async function sideBySide(name, pairs, bytes) {
  const engine = engineOf(pairs);
  const input = bytes.subarray(0, bytes.lastIndexOf('\n', PEER_BYTES) + 1);
  const expected = await ours(engine, input, Buffer.alloc(input.length * 2));
  const peers = Object.entries(PEERS).map(([name, make]) => ({
    name,
    replace: make(new Map(pairs)),
    speed: 0,
  }));
  let speed = 0;
  // In turns, so that a busy moment does not fall on one side alone.
  for (let round = 0; round < ROUNDS; round++) {
    speed = Math.max(speed, await ourSpeed(engine, bytes, 1));
    for (const peer of peers) {
      let output;
      const ms = await time(() => (output = Buffer.from(peer.replace(input.toString()))));
      if (!output.equals(expected)) throw new Error(`${peer.name} gives another result: ${name}.`);
      peer.speed = Math.max(peer.speed, input.length / 1000 / ms);
    }
  }
  report(name, speed, 'MB/s');
  for (const peer of peers) {
    const label = `  against ${peer.name} (${peer.speed.toPrecision(3)} MB/s)`;
    report(label, speed / peer.speed, '×', { atLeast: 3 });
  }
}

async function linearity(size) {
  const options = { word: true, case: 'preserve', line: 72 };
  for (const [name, unit, settings] of [
    ['near miss', 'a', {}],
    ['near miss, $word $case $line', 'a ', options],
  ]) {
    const bytes = Buffer.alloc(size, unit);
    const speedFor = (length, text) =>
      ourSpeed(engineOf([[unit.repeat(length / unit.length) + 'b', 'x']], settings), text);
    const long = await speedFor(1000, bytes);
    report(`1,000-character ${name}`, long, 'MB/s');
    report('  time against 10 characters', (await speedFor(10, bytes)) / long, '×', { atMost: 2 });
    const tenth = await speedFor(1000, bytes.subarray(0, size / 10));
    report('  time a byte against a tenth of the text', tenth / long, '×', { atMost: 2 });
  }
}

/** Runs a program from one file to another. Returns its standard error. */
function runTo(input, output, program, args) {
  const files = [openSync(input, 'r'), openSync(output, 'w')];
  const result = spawnSync(program, args, { stdio: [...files, 'pipe'], encoding: 'utf8' });
  files.forEach((file) => closeSync(file));
  if (result.status !== 0) throw new Error(`${program} failed: ${result.stderr}`);
  return result.stderr;
}

async function againstOpencc(folder, { pairs, bytes, real }) {
  const [rules, input, a, b] = ['s2t', 'in', 'a', 'b'].map((name) => join(folder, name));
  writeFileSync(rules, ruleText(pairs));
  writeFileSync(input, bytes);
  const ms = await best(() => runTo(input, a, process.execPath, [CLI, 'translate', rules, '-']), 2);
  report('the whole command, Chinese table', ms / 1000, 's');
  if (!real || !which('opencc'))
    return console.log('    opencc: skipped; it needs the package and BACKTRAIL_TEST_DATA');
  // Given the file with -i, opencc cuts phrases at the ends of its buffer.
  const theirs = await time(() => runTo(input, b, 'opencc', ['-c', 's2t']));
  if (!readFileSync(a).equals(readFileSync(b))) throw new Error('opencc gives another result.');
  report('  against opencc', theirs / ms, '×', { atLeast: 2 });
}

function peakMegabytes(folder, rules, input) {
  const probe = join(folder, 'probe.cjs');
  // maxRSS would start from this process's own, which a child inherits.
  writeFileSync(
    probe,
    `let peak = 0;
    const look = () => (peak = Math.max(peak, process.memoryUsage.rss()));
    setInterval(look, 5).unref();
    process.on('exit', () => console.error(look()));`,
  );
  const args = ['-r', probe, CLI, 'translate', '--in-place', rules, input];
  return Number(runTo(rules, join(folder, 'report'), process.execPath, args)) / MB;
}

async function memory(folder, { bytes, rules: makeRules }) {
  const [rules, input] = ['rules', 'in'].map((name) => join(folder, name));
  writeFileSync(rules, '$word on\n$case preserve\n$line 72\n' + ruleText(makeRules(1000)));
  const oneLine = Buffer.from(bytes.toString('utf8', 0, 10 * MB).replace(/[\r\n]/g, ' '));
  const peakFor = (copies) => {
    rmSync(input, { force: true });
    for (let n = 0; n < copies; n++) appendFileSync(input, oneLine);
    return peakMegabytes(folder, rules, input);
  };
  const [small, large] = [peakFor(10), peakFor(100)];
  report('peak memory, 1 GB with no newline, $word $case $line', large, 'MB');
  report('  against 100 MB', large / small, '×', { atMost: 1.2 });

  writeFileSync(rules, ruleText(randomWords(1_000_000).map((word) => [word, word.toUpperCase()])));
  writeFileSync(input, 'text');
  let peak;
  const ms = await time(() => (peak = peakMegabytes(folder, rules, input)));
  report('a million rules, read and compiled', ms / 1000, 's');
  report('  peak memory', peak, 'MB');
}

export async function run(scale) {
  const size = 20 * MB * scale;
  const [prose, table] = [english(size), chinese(size)];
  for (const count of [10, 1000, 50_000])
    await sideBySide(`${count.toLocaleString('en')} rules`, prose.rules(count), prose.bytes);
  await sideBySide(`Chinese table${table.real ? '' : ' (made up)'}`, table.pairs, table.bytes);
  await linearity(size);
  const folder = tempDir('translate');
  await againstOpencc(folder, table);
  // These have sizes of their own.
  if (scale === 1) await memory(folder, prose);
  rmSync(folder, { recursive: true });
}

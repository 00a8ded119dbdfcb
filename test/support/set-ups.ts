// Runs rows of (shells, rc text, keys, expected records) in real shells.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { needsShell } from './needs';
import { useConsoles } from './terminal';
import { until } from './until';

export const BASHES = ['bash', 'bash 5.0', 'bash 4.4'];
export const FISHES = ['fish', 'fish 4'];
export const ALL = [...BASHES, 'zsh', ...FISHES];
/** One version of each, for what no version changes. */
export const EACH = ['bash', 'zsh', 'fish 4'];

/** Stands for the text of a private command, or for what one printed. */
export const SECRET = 'hush-hush';
export const WITHHELD = /^(?![^]*hush)[^]*\[Backtrail: no (more )?output was kept[^\n]*\]\n$/;

function assertNothingPrivate({ data }) {
  for (const entry of readdirSync(data, { withFileTypes: true, recursive: true })) {
    const bytes = entry.isFile() ? readFileSync(join(entry.parentPath, entry.name)) : '';
    assert.ok(!bytes.includes(SECRET), `${entry.name} holds the private text`);
  }
}

/**
 * A step is a line to run, or a function of the terminal. A record is a command, or
 * [command, output, exit code] as far as they matter; its texts may be patterns.
 */
async function check(terminal, { steps, records, screen }) {
  for (const step of steps) await (typeof step === 'string' ? terminal.run(step) : step(terminal));
  if (screen) assert.match(terminal.text, screen);
  await terminal.close();
  // A console that is not the terminal's first process ends after it.
  await until(
    () => !readdirSync(terminal.user.env.TMPDIR).some((name) => /^backtrail-/.test(name)),
    'every console to end',
  );
  const trail = await terminal.trail();
  const expected = records.map((record) => (Array.isArray(record) ? record : [record]));
  const actual = trail.map(({ command, output, exitCode }, row) =>
    [command, output, exitCode].slice(0, expected[row]?.length ?? 1).map((value, column) => {
      const wanted = expected[row]?.[column];
      return wanted instanceof RegExp && wanted.test(value) ? wanted : value;
    }),
  );
  assert.deepEqual(
    actual,
    expected,
    `${JSON.stringify(actual)}; the screen shows:\n${terminal.text}`,
  );
  assert.doesNotMatch(JSON.stringify(trail), new RegExp(SECRET));
  if (trail.length > 0) assertNothingPrivate(terminal.user);
}

/** A row's `rc` is text, or text by the kind of shell. Its other fields go to `useConsoles`. */
export function describeSetUps(title, rows) {
  for (const shell of new Set<string>(rows.flatMap(({ shells }) => shells))) {
    const [kind] = shell.split(' ');
    describe(`${title}, in ${shell}`, () => {
      const open = useConsoles(shell);
      for (const row of rows.filter(({ shells }) => shells.includes(shell))) {
        it(row.name, async function () {
          const programs = (row.needs ?? []).map((name) => needsShell(this, name));
          const rc = typeof row.rc === 'object' ? row.rc[kind] : row.rc;
          await check(await open({ ...row, rc, programs }), row);
        });
      }
    });
  }
}

import { passesFilters } from '../commands/filters';
import { toCommand } from '../commands/list';
import type { CommandRow } from '../commands/record';
import { fold } from '../search-index/fold';
import type { Run } from '../search-index/tables';
import type { Store } from '../store/store';
import { matchExpression, matchingIds, pageSizes } from './postings';
import type { Candidate, Hit, ParsedQuery } from './query';
import { holdsTerm } from './terms';

/** Ids that one step of a scan covers; a search can be cancelled between steps. */
const SCAN_STEP_IDS = 16_384;

/** Cheap tests in SQL that spare JavaScript most rows; `check` has the last word. */
function sieve(query: ParsedQuery): { sql: string; values: string[] } {
  const short = query.words.filter((word) => !matchExpression('command', [word]));
  const origins = (['console', 'branch', 'source'] as const).filter((name) => query[name]);
  const like = `(command LIKE ? ESCAPE '\\' OR length(command) < length(CAST(command AS BLOB)))`;
  return {
    sql: [
      ...short.map(() => like),
      ...origins.map((name) => `${name} = ?`),
      query.failed ? 'exit_code' : '1',
      query.folders ? 'cwd IS NOT NULL' : '1',
    ].join(' AND '),
    values: [
      ...short.map((word) => `%${word.replace(/[\\%_]/g, '\\$&')}%`),
      ...origins.map((name) => query[name]!),
    ],
  };
}

function check(row: CommandRow, query: ParsedQuery): Hit | undefined {
  const folded = fold(row.command);
  if (!query.terms.every((term) => holdsTerm(term, folded, row.command))) return undefined;
  const command = toCommand(row);
  if (!passesFilters(command, query)) return undefined;
  return { kind: 'command', id: row.id, at: row.at, text: row.command, command };
}

export function* commandCandidates(
  store: Store,
  run: Run,
  query: ParsedQuery,
): Generator<Candidate> {
  yield { at: run.newestAt };
  const match = matchExpression('command', query.words);
  const { sql, values } = sieve(query);
  const sizes = pageSizes();
  for (let last = run.lastId; last >= run.firstId;) {
    const size = sizes.next().value;
    let rows: CommandRow[];
    let reached: number;
    if (match) {
      const ids = matchingIds(store, 'command', match, [run.firstId, last], size);
      rows = store.all(
        `SELECT * FROM full_commands WHERE id IN (SELECT value FROM json_each(?)) AND ${sql}
         ORDER BY id DESC`,
        JSON.stringify(ids),
        ...values,
      );
      reached = ids[size - 1] ?? run.firstId;
    } else {
      const first = Math.max(run.firstId, last - SCAN_STEP_IDS);
      rows = store.all(
        `SELECT * FROM full_commands WHERE id BETWEEN ? AND ? AND ${sql} ORDER BY id DESC LIMIT ?`,
        first,
        last,
        ...values,
        size,
      );
      reached = rows[size - 1]?.id ?? first;
    }
    for (const row of rows) yield { at: row.at, check: () => check(row, query) };
    last = reached - 1;
    const next = store.get<Candidate>(
      'SELECT at FROM commands WHERE id BETWEEN ? AND ? ORDER BY id DESC LIMIT 1',
      run.firstId,
      last,
    );
    if (!next) return;
    yield next;
  }
}

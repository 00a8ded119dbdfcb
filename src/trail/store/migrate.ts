// From format 1 to format 2. No entry is rewritten, so that takes a moment whatever the store's
// size. The old index of output is put aside, and `backtrail tidy` replaces it step by step.
import { BASE_TABLES, FORMAT_2_ADDITIONS } from './schema';
import type { Database } from './sqlite';

/**
 * A console of format 1 sees no output to index, and so records on. Its window cannot forget: that
 * fails for want of the old index, rather than leaving the new one with traces.
 */
const RETIRE_OUTPUT_INDEX = `
  ALTER TABLE output_index_data RENAME TO retired_index;
  DROP TABLE output_index;
  INSERT OR REPLACE INTO counters
    VALUES ('output_indexed', ${Number.MAX_SAFE_INTEGER}), ('output_removed', 0);
  INSERT INTO unwiped VALUES ('chunks', 0, ${Number.MAX_SAFE_INTEGER});`;

/** Inside a transaction. Format 0 is an empty file. */
export function upgrade(db: Database, format: number): void {
  if (format === 0) db.exec(BASE_TABLES + FORMAT_2_ADDITIONS);
  if (format !== 1) return;
  // Newer drivers guard the tables behind FTS5, and older ones have no such switch.
  const guard = db as { enableDefensive?(on: boolean): void };
  guard.enableDefensive?.(false);
  db.exec(FORMAT_2_ADDITIONS + RETIRE_OUTPUT_INDEX);
  guard.enableDefensive?.(true);
}

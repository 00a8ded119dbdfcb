export interface Row {
  /** In JSON, which has no lines to speak of, the entry's number. */
  line: number;
  cells: string[];
}

/** How to read a table, where that does not show. */
export interface TableOptions {
  /** FROM and TO, by their names in the header, their numbers or their spreadsheet letters. */
  columns?: [string, string];
  /** The first row is a rule, whatever it looks like. */
  noHeader?: boolean;
}

/** Undefined for anything but two names with a comma between. */
export function parseColumns(text: string): [string, string] | undefined {
  const [from, to, ...more] = text.split(',').map((name) => name.trim());
  return from && to && more.length === 0 ? [from, to] : undefined;
}

export interface Table {
  rows: Row[];
  /** Whether the first row names the columns. Undefined where only its words can tell. */
  hasHeader?: boolean;
}

/** A table's problems are those of whole rows. */
export const rowAt = (line: number): { line: number; column: number; length: number } => ({
  line,
  column: 1,
  length: 1,
});
